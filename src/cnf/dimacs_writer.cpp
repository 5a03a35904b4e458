#include <ostream>

#include "cnf/dimacs.hpp"

namespace posse {

void write_dimacs(std::ostream& out, const Formula& formula) {
  constexpr size_t kChunk = size_t{1} << 16;
  std::string text =
      "p cnf " + std::to_string(formula.variables()) + " " + std::to_string(formula.size()) + "\n";
  for (const Clause clause : formula) {
    for (const Lit lit : clause) text.append(std::to_string(lit.dimacs())).push_back(' ');
    text += "0\n";
    if (text.size() < kChunk) continue;
    out << text;
    text.clear();
  }
  out << text;
}

}  // namespace posse
