#include "cnf/assignment.hpp"

#include <cassert>

namespace posse {

uint32_t count_falsified(const Formula& formula, const Assignment& values) {
  assert(values.size() >= formula.variables());
  uint32_t count = 0;
  for (const Clause clause : formula) count += satisfies(values, clause) ? 0 : 1;
  return count;
}

Assignment random_assignment(Var variables, Random& random) {
  Assignment values(variables);
  for (uint8_t& value : values) value = random.coin();
  return values;
}

Assignment average(const Assignment& first, const Assignment& second, Random& random) {
  assert(first.size() == second.size());
  Assignment values(first.size());
  for (size_t i = 0; i < values.size(); ++i) values[i] = random.coin() ? first[i] : second[i];
  return values;
}

}  // namespace posse
