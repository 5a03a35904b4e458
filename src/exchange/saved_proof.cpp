#include "exchange/saved_proof.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "cnf/clause_hash.hpp"
#include "exchange/proof_numbers.hpp"
#include "exchange/subtrees.hpp"
#include "posse/error.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

/// `simplified` is null if the formula is the input.
template <class Visit>
void for_each_shared(const Handover& state, const Formula* simplified, const Visit& visit) {
  if (simplified != nullptr) {
    for (const Clause clause : *simplified) visit(clause);
  }
  for (const Clause clause : state.clauses) visit(clause);
  if (state.search) state.search->for_each_in_proof(visit);
}

[[noreturn]] void refuse_steps(const std::string& name, std::string_view cause) {
  throw UserError(fmt::format("{}: the saved steps of the proof {}", name, cause));
}

/// Counts the copies of the clauses that the steps leave. It may miss some, which only stay in the
/// proof and slow its checker.
class Leftovers {
 public:
  void add(Clause clause) {
    constexpr size_t kMostClauses = 1'000'000;
    if (copies_.size() == kMostClauses) return;
    try {
      Copies& copies = copies_[hash_of(clause)];
      if (copies.count == 0) copies.clause.assign(clause.begin(), clause.end());
      ++copies.count;
    } catch (const std::bad_alloc&) {
      copies_.clear();
    }
  }

  /// False if it knows of no copy.
  bool remove(Clause clause) {
    const auto entry = copies_.find(hash_of(clause));
    if (entry == copies_.end()) return false;
    if (--entry->second.count == 0) copies_.erase(entry);
    return true;
  }

  ClauseList all() const {
    ClauseList clauses;
    for (const auto& [hash, copies] : copies_) {
      for (uint64_t i = 0; i < copies.count; ++i) clauses.add(copies.clause);
    }
    return clauses;
  }

 private:
  struct Copies {
    std::vector<Lit> clause;
    uint64_t count = 0;
  };

  std::unordered_map<uint64_t, Copies> copies_;
};

/// False unless `step`, without its final 0, is as Posse writes one, of variables below
/// `variables`.
bool decode_step(std::string_view step, Var variables, std::vector<Lit>& clause) {
  if (step.size() < 2 || (step[0] != kAddStep && step[0] != kDeleteStep)) return false;
  clause.clear();
  uint64_t code = 0;
  size_t length = 0;
  for (const char next : step.substr(1)) {
    const auto byte = static_cast<unsigned char>(next);
    if (length == kLongestCode) return false;
    code |= uint64_t{byte & 127U} << 7 * length++;
    if (byte > 127) continue;
    if (code < 2 || code / 2 > variables) return false;
    clause.push_back(Lit::from_index(static_cast<uint32_t>(code - 2) ^ 1));
    code = length = 0;
  }
  return length == 0;
}

/// Whole steps, and the checksum by which a second reading is known to give the same.
struct Stretch {
  uint64_t offset;
  size_t size;
  uint32_t crc;
};

std::vector<Stretch> scan_steps(const ProofMark& mark, Var variables, const ReadAt& read,
                                const std::string& name, const ProofNumbers& numbers,
                                Leftovers& leftovers) {
  constexpr uint64_t kStretchBytes = uint64_t{1} << 17;
  std::vector<Stretch> stretches;
  std::vector<Lit> clause;
  std::string bytes;  // begins with a step
  ProofMark seen;
  while (seen.bytes < mark.bytes) {
    const std::string more = read(seen.bytes, std::min(kStretchBytes, mark.bytes - seen.bytes));
    if (more.empty())
      refuse_steps(name, fmt::format("are cut short: {} bytes of {}", seen.bytes, mark.bytes));
    seen.extend(more);
    bytes += more;
    if (more.find('\0') == std::string::npos) continue;
    const uint64_t offset = seen.bytes - bytes.size();
    size_t done = 0;
    for (size_t end = 0; (end = bytes.find('\0', done)) != std::string::npos; done = end + 1) {
      if (!decode_step(std::string_view(bytes).substr(done, end - done), variables, clause))
        refuse_steps(name, fmt::format("are damaged at byte {}", offset + done));
      for (Lit& lit : clause) lit = Lit(numbers.in_epoch(lit.var()), lit.positive());
      if (bytes[done] == kAddStep)
        leftovers.add(clause);
      else
        leftovers.remove(clause);
    }
    stretches.push_back({offset, done, crc_of(std::string_view(bytes).substr(0, done))});
    bytes.erase(0, done);
  }
  if (!bytes.empty() || seen.crc != mark.crc)
    refuse_steps(name, "are damaged, or those of another checkpoint: the checksum does not match");
  return stretches;
}

}  // namespace

SavedProof::SavedProof(const Checkpoint& checkpoint, const Formula& input, ReadAt read,
                       std::string name) {
  const ProofMark& mark = checkpoint.proof.value();
  const ProofNumbers numbers(checkpoint);
  Leftovers leftovers;
  std::vector<Stretch> stretches =
      scan_steps(mark, input.variables() + mark.variables, read, name, numbers, leftovers);
  steps_.segments = stretches.size();
  steps_.read = [stretches = std::move(stretches), read = std::move(read), name = std::move(name),
                 numbers, first_added = input.variables()](size_t index) {
    const Stretch& stretch = stretches[index];
    std::string bytes = read(stretch.offset, stretch.size);
    if (bytes.size() != stretch.size || crc_of(bytes) != stretch.crc)
      refuse_steps(name, "have changed during the run");
    if (numbers.are_the_same()) return bytes;
    std::string buffer;
    const auto rename = [&](Var var) { return numbers.in_epoch(var); };
    return std::string(rename_variables(bytes, first_added, rename, buffer));
  };

  std::vector<uint64_t> inputs;
  for (const Clause clause : input) inputs.push_back(hash_of(clause));
  std::ranges::sort(inputs);
  const auto keep = [&](Clause clause) {
    const bool is_input = !clause.empty() && std::ranges::binary_search(inputs, hash_of(clause));
    if (!is_input && !leftovers.remove(clause)) missing_.add(clause);
  };
  const std::optional<Simplification>& simplification = checkpoint.simplification;
  for_each_shared(state_for_epoch(checkpoint), simplification ? &simplification->formula : nullptr,
                  keep);
  const SubtreePool pool(checkpoint.state.open);
  for (const Cube& cube : pool.cover().cubes()) keep(negation(cube));
  spare_ = leftovers.all();
  if (simplification) input_ = input;
}

void SavedProof::hand_over(ProofLog& log) && {
  if (input_) log.set_premises(std::move(*input_));
  log.begin_after(std::move(steps_));
  for (const Clause clause : std::exchange(missing_, {})) log.add(clause);
  for (const Clause clause : std::exchange(spare_, {})) log.remove(clause);
}

void note_inherited(const Handover& state, const Formula* simplified, const Formula& input,
                    ProofLog& log) {
  if (!log.is_annotated()) return;
  if (simplified != nullptr) log.set_premises(input.widened(simplified->variables()));
  for_each_shared(state, simplified, [&](Clause clause) { log.note_import(clause, 0); });
}

}  // namespace posse
