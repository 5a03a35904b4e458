#include "proof/lrat/writer.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "posse/error.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

/// The holders of an input clause, which is never deleted: the logs do not say who uses it.
constexpr uint64_t kForGood = uint64_t{1} << 62;
/// A sign, 19 digits and a space.
constexpr size_t kLongestNumber = 21;

}  // namespace

LratWriter::LratWriter(const Formula& input, uint32_t ranks, bool text)
    : text_(text), variables_(input.variables(), ranks), last_id_(input.size()) {
  ClauseCleaner cleaner(input.variables());
  std::vector<Lit> clause;
  for (uint32_t i = 0; i < input.size(); ++i) {
    clause.assign(input[i].begin(), input[i].end());
    if (!cleaner.clean(clause)) continue;
    Live& entry = clauses_[key_of(clause)];
    if (entry.id != 0) continue;
    entry = {int64_t{i} + 1, kForGood};
    if (clause.size() == input[i].size()) continue;
    // Checkers differ on whether a clause with a repeated literal can be unit.
    ids_.assign(1, entry.id);
    entry.id = write_addition(clause);
  }
}

std::string_view LratWriter::translate(std::string_view steps) {
  while (!steps.empty()) {
    step_.take_from(steps);
    add(step_);
    if (!step_.clause.empty()) release(step_.released);
  }
  return take_output();
}

LratWriter::Live& LratWriter::live(ClauseKey key) {
  Live* entry = clauses_.find(key);
  if (entry == nullptr) throw UserError("internal error: the proof uses a clause that it lacks");
  return *entry;
}

void LratWriter::number_hints(std::span<const ClauseKey> hints) {
  ids_.clear();
  if (hints.empty() || hints[0] != NeededStep::kPartner) {
    for (const ClauseKey key : hints.first(std::min(kKeysAhead, hints.size())))
      clauses_.prefetch(key);
    for (size_t i = 0; i < hints.size(); ++i) {
      if (i + kKeysAhead < hints.size()) clauses_.prefetch(hints[i + kKeysAhead]);
      ids_.push_back(live(hints[i]).id);
    }
    return;
  }
  // Some checkers want the partners of a RAT step in the order of their numbers.
  std::map<int64_t, std::vector<int64_t>> chains;
  for (auto key = hints.begin(); key != hints.end();) {
    std::vector<int64_t>& chain = chains[live(key[1]).id];
    for (key += 2; key != hints.end() && *key != NeededStep::kPartner; ++key)
      chain.push_back(live(*key).id);
  }
  for (const auto& [partner, chain] : chains) {
    ids_.push_back(-partner);
    ids_.insert(ids_.end(), chain.begin(), chain.end());
  }
}

void LratWriter::add(const NeededStep& step) {
  assert(step.kind == NeededStep::Kind::Derived);
  const ClauseKey key = key_of(step.clause);
  // Several ranks may have derived one clause.
  if (Live* known = clauses_.find(key); known != nullptr && !step.clause.empty()) {
    known->holders += step.holders;
    return;
  }
  number_hints(step.hints);
  clauses_[key] = {write_addition(step.clause), step.holders};
}

bool LratWriter::hold(ClauseKey key) {
  Live* entry = clauses_.find(key);
  if (entry != nullptr) ++entry->holders;
  return entry != nullptr;
}

void LratWriter::release(std::span<const ClauseKey> keys) {
  ids_.clear();
  for (const ClauseKey key : keys) {
    Live& entry = live(key);
    if (--entry.holders > 0) continue;
    ids_.push_back(entry.id);
    clauses_.erase(key);
  }
  if (ids_.empty()) return;
  char* out = make_room(ids_.size() + 2);
  if (text_) out = put(last_id_, out);
  *out++ = kDeleteStep;
  if (text_) *out++ = ' ';
  for (const int64_t id : ids_) out = put(id, out);
  out = put(0, out);
  if (text_) out[-1] = '\n';
  written_ = static_cast<size_t>(out - output_.data());
}

int64_t LratWriter::write_addition(Clause clause) {
  char* out = make_room(clause.size() + ids_.size() + 3);
  if (!text_) *out++ = kAddStep;
  out = put(++last_id_, out);
  for (const Lit lit : clause) out = put(variables_(lit).dimacs(), out);
  out = put(0, out);
  for (const int64_t id : ids_) out = put(id, out);
  out = put(0, out);
  if (text_) out[-1] = '\n';
  written_ = static_cast<size_t>(out - output_.data());
  return last_id_;
}

char* LratWriter::make_room(size_t numbers) {
  const size_t size = written_ + (numbers + 1) * kLongestNumber;
  if (size > output_.size()) output_.resize(2 * size);
  return &output_[written_];
}

char* LratWriter::put(int64_t number, char* out) const {
  if (text_) {
    out = std::to_chars(out, out + kLongestNumber, number).ptr;
    *out++ = ' ';
    return out;
  }
  return encode_number(number, out);
}

}  // namespace posse
