#include <algorithm>

#include "api/arguments.hpp"

namespace posse {

struct Cnf::Data {
  ClauseList clauses;
  Var highest = 0;
  Var declared = 0;
  std::vector<std::string> warnings;
};

Cnf Cnf::read(const std::string& path) {
  Input input = read_dimacs_file(path);
  // The variables of an encoding would collide with those of the clauses that are added later.
  if (!input.constraints.empty() || !input.queries.empty()) {
    throw UserError(path + (input.queries.empty()
                                ? ": a Cnf holds no XOR or cardinality lines; `posse gen copy` "
                                  "writes them as clauses"
                                : ": a Cnf holds no queries"));
  }
  const Formula& formula = input.formula;
  ClauseList clauses{{formula.literals().begin(), formula.literals().end()},
                     {formula.starts().begin(), formula.starts().end()}};
  Cnf cnf;
  cnf.data_ = std::make_shared<Data>(
      Data{std::move(clauses), formula.variables(), input.variables, std::move(input.warnings)});
  return cnf;
}

void Cnf::add_clause(std::span<const int> literals) {
  std::vector<Lit> clause;
  translate_literals(literals, clause);
  if (data_.use_count() != 1) data_ = std::make_shared<Data>(data_ ? *data_ : Data());
  check_room(data_->clauses, clause.size());
  data_->clauses.add(clause);
  for (const Lit lit : clause) data_->highest = std::max(data_->highest, lit.var() + 1);
}

int Cnf::variables() const {
  return data_ ? static_cast<int>(std::max(data_->highest, data_->declared)) : 0;
}

size_t Cnf::clauses() const { return data_ ? data_->clauses.size() : 0; }

std::vector<std::string> Cnf::warnings() const {
  return data_ ? data_->warnings : std::vector<std::string>();
}

Formula CnfAccess::formula(const Cnf& cnf) {
  if (!cnf.data_) return {};
  const ClauseList& clauses = cnf.data_->clauses;
  return {cnf.data_->highest, clauses.literals, clauses.starts, cnf.data_};
}

}  // namespace posse
