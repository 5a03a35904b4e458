#include "searches/structure/narrow_sum_proof.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <map>
#include <optional>
#include <queue>
#include <tuple>

#include "cnf/clause_hash.hpp"
#include "cnf/encode.hpp"

namespace posse {
namespace {

/// The variables of two rows together.
constexpr size_t kWidestPair = 24;
constexpr Ticks kTicksPerNarrowLemma = 400;

ClauseList clauses_of_row(const Parity& row) {
  ClauseList clauses;
  add_parity(clauses, row.vars, row.odd);
  return clauses;
}

std::vector<Var> common_variables(const Parity& first, const Parity& second) {
  std::vector<Var> common;
  std::ranges::set_intersection(first.vars, second.vars, std::back_inserter(common));
  return common;
}

/// Hands out pairs of rows that have a common variable, the one with the shortest sum first.
class Pairing {
 public:
  Pairing(const std::vector<Parity>& rows, Meter& meter) : rows_(rows), meter_(meter) {}

  /// Nothing once it knows of no further pair.
  std::optional<std::pair<uint32_t, uint32_t>> next() {
    while (taken_.size() < rows_.size()) {
      const auto row = static_cast<uint32_t>(taken_.size());
      taken_.push_back(0);
      offer(row);
    }
    for (; !queue_.empty(); queue_.pop()) {
      const auto [length, first, second] = queue_.top();
      if (taken_[first] || taken_[second]) continue;
      taken_[first] = taken_[second] = 1;
      return std::pair(first, second);
    }
    return std::nullopt;
  }

  /// Counted in each row that is in no pair.
  size_t variables_left() const {
    size_t count = 0;
    for (size_t row = 0; row < taken_.size(); ++row)
      count += taken_[row] ? 0 : rows_[row].vars.size();
    return count;
  }

 private:
  using Candidate = std::tuple<size_t, uint32_t, uint32_t>;
  /// For each variable of a row, since one variable may be in all rows.
  static constexpr size_t kMostPartners = 8;

  void offer(uint32_t row) {
    const Parity& parity = rows_[row];
    for (const Var var : parity.vars) {
      std::vector<uint32_t>& others = rows_with_[var];
      std::erase_if(others, [&](uint32_t other) { return taken_[other] != 0; });
      for (const uint32_t other : std::span(others).last(std::min(others.size(), kMostPartners))) {
        const size_t common = common_variables(parity, rows_[other]).size();
        queue_.emplace(parity.vars.size() + rows_[other].vars.size() - 2 * common, other, row);
      }
      others.push_back(row);
      meter_.spend(300 + others.size());
    }
  }

  const std::vector<Parity>& rows_;
  Meter& meter_;
  std::vector<uint8_t> taken_;
  std::map<Var, std::vector<uint32_t>> rows_with_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
};

/// Derives the clauses of a sum from those of its two rows. Once all common variables but one have
/// values, the first row gives that one a value, and the second is false.
class PairAdder {
 public:
  PairAdder(const Parity& first, const Parity& second, ProofLog& log, Meter& meter)
      : first_(first),
        second_(second),
        common_(common_variables(first, second)),
        log_(log),
        meter_(meter) {}

  void derive(Clause clause) {
    lemma_.assign(clause.begin(), clause.end());
    false_ = lemma_;
    split(0);
  }

 private:
  /// Logs `lemma_`, when the first `decided` common variables have values.
  void split(size_t decided) {
    if (decided + 1 == common_.size()) return log_lemma();
    const Lit one_case(common_[decided], true);
    lemma_.push_back(one_case);
    false_.push_back(one_case);
    split(decided + 1);
    // That lemma now chooses the other case.
    chain_.push_back(hash_of(lemma_));
    lemma_.pop_back();
    false_.back() = ~one_case;
    split(decided + 1);
    false_.pop_back();
    chain_.pop_back();
    lemma_.push_back(one_case);
    log_.remove(lemma_);
    lemma_.pop_back();
  }

  void log_lemma() {
    meter_.spend(kTicksPerNarrowLemma);
    // A search for the hints would read the many other clauses on the same variables.
    if (log_.is_annotated()) {
      hints_.assign(1, hash_of(lemma_));
      hints_.insert(hints_.end(), chain_.begin(), chain_.end());
      hints_.push_back(hash_of_unit_clause(first_));
      hints_.push_back(hash_of_unit_clause(second_));
      log_.hint(hints_);
    }
    log_.add(lemma_);
  }

  /// Of the row's clause in which only the last common variable is open.
  uint64_t hash_of_unit_clause(const Parity& row) const {
    uint64_t hash = 0;
    bool open_value = row.odd;
    for (const Lit lit : false_) {
      if (!std::ranges::binary_search(row.vars, lit.var())) continue;
      hash += hash_of(std::array{lit});
      open_value = open_value == lit.positive();
    }
    return hash + hash_of(std::array{Lit(common_.back(), open_value)});
  }

  const Parity& first_;
  const Parity& second_;
  std::vector<Var> common_;
  ProofLog& log_;
  Meter& meter_;
  std::vector<Lit> lemma_;
  /// The literals of the lemma, and those that the lemmas in `chain_` then make false.
  std::vector<Lit> false_;
  std::vector<uint64_t> chain_;
  std::vector<uint64_t> hints_;
};

}  // namespace

NarrowSumProof::NarrowSumProof(std::span<const Parity> parities, std::span<const uint32_t> summands,
                               Meter& meter) {
  for (const uint32_t index : summands) {
    rows_.push_back(parities[index]);
    assert(!rows_.back().vars.empty() && rows_.back().vars.size() <= kWidestPair);
    lemmas_ += uint64_t{1} << (rows_.back().vars.size() - 1);
  }
  Pairing pairing(rows_, meter);
  while (const auto pair = pairing.next()) {
    Parity sum = rows_[pair->first];
    const Parity& other = rows_[pair->second];
    const size_t width = sum.vars.size() + other.vars.size() - common_variables(sum, other).size();
    if (width > kWidestPair) {
      lemmas_ = UINT64_MAX;
      return;
    }
    sum.add(other);
    // Each clause of the sum takes one for each case of all common variables but one.
    lemmas_ += uint64_t{1} << (width - (sum.vars.empty() ? 1 : 2));
    pairs_.push_back(*pair);
    rows_.push_back(std::move(sum));
  }
  if (pairing.variables_left() > 2) lemmas_ = UINT64_MAX;
}

void NarrowSumProof::write(ProofLog& log, Meter& meter) const {
  assert(lemmas_ != UINT64_MAX);
  const size_t summands = rows_.size() - pairs_.size();
  // The formula may have a summand's clauses only with further literals, which units make false.
  for (const Parity& row : std::span(rows_).first(summands)) {
    for (const Clause clause : clauses_of_row(row)) log.add(clause);
    meter.spend(kTicksPerNarrowLemma << (row.vars.size() - 1));
  }
  for (size_t i = 0; i < pairs_.size(); ++i) {
    const auto [first, second] = pairs_[i];
    PairAdder adder(rows_[first], rows_[second], log, meter);
    for (const Clause clause : clauses_of_row(rows_[summands + i])) adder.derive(clause);
    for (const uint32_t spent : {first, second}) {
      for (const Clause clause : clauses_of_row(rows_[spent])) log.remove(clause);
    }
  }
}

}  // namespace posse
