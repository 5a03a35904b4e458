#include <fmt/format.h>

#include <algorithm>

#include "api/cnf_access.hpp"
#include "cnf/dimacs.hpp"

namespace posse {

struct Cnf::Data {
  ClauseList clauses;
  Var highest = 0;
  Var declared = 0;
  std::vector<std::string> warnings;
};

Cnf Cnf::read(const std::string& path) {
  Input input = read_dimacs_file(path);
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
  for (const int64_t number : literals) {
    if (number == 0 || static_cast<uint64_t>(std::abs(number)) > kMaxVariables) {
      throw UserError(
          fmt::format("{} is not a literal: variables are 1 to {}", number, kMaxVariables));
    }
    clause.push_back(Lit::from_dimacs(static_cast<int>(number)));
  }
  if (data_.use_count() != 1) data_ = std::make_shared<Data>(data_ ? *data_ : Data());
  if (clauses() == kMaxClauses || data_->clauses.literals.size() + clause.size() > kMaxLiterals) {
    throw UserError(fmt::format("the formula exceeds the limit of {} clauses or {} literals",
                                kMaxClauses, kMaxLiterals));
  }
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
