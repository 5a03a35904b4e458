#include "searches/tree/node_clauses.hpp"

#include <cassert>

namespace posse {

NodeClauses::NodeClauses(const Propagator& node, Meter& meter)
    : node_(node),
      meter_(meter),
      occurrences_(occurrences_of(node.formula())),
      length_(node.formula().size()),
      presence_(node.formula().variables()),
      ticks_(10 * node.formula().literals().size()) {}

void NodeClauses::load() {
  const Formula& formula = node_.formula();
  presence_.fill({});
  pure_.clear();
  open_ = 0;
  seen_ = node_.trail().size();
  for (uint32_t index = 0; index < formula.size(); ++index) {
    const Clause clause = formula[index];
    uint32_t length = 0;
    uint8_t states = 0;
    for (const Lit lit : clause) {
      length += node_.is_free(lit) ? 1 : 0;
      states |= node_.states()[lit.index()];
    }
    length_[index] = (states & Propagator::kTrue) != 0 ? 0 : length;
    if (!is_open(index)) continue;
    assert(length >= 2);
    ++open_;
    for (const Lit lit : clause) {
      Presence& presence = presence_[lit];
      ++presence.clauses;
      presence.binaries += length == 2 ? 1 : 0;
      presence.weight += weight_of(length);
    }
    ticks_ += 4 * clause.size();
  }
  for (uint32_t i = 0; i < 2 * formula.variables(); ++i) {
    const Lit lit = Lit::from_index(i);
    if (presence_[lit].clauses > 0 && presence_[~lit].clauses == 0) unopposed_.push_back(lit);
  }
  ticks_ += 6 * size_t{formula.size()} + 8 * size_t{formula.variables()};
  fix_pure_literals();
}

void NodeClauses::update() {
  assert(seen_ <= node_.trail().size());
  const auto gained = std::span(node_.trail()).subspan(std::exchange(seen_, node_.trail().size()));
  for (const Lit lit : gained) close_clauses_of(lit);
  for (const Lit lit : gained) shorten_clauses_of(~lit);
  fix_pure_literals();
}

void NodeClauses::close_clauses_of(Lit lit) {
  ticks_ += 4 * occurrences_[lit].size();
  for (const uint32_t index : occurrences_[lit]) {
    const uint32_t length = std::exchange(length_[index], 0);
    if (length == 0) continue;
    assert(open_ > 0);
    --open_;
    const Clause clause = node_.formula()[index];
    for (const Lit member : clause) {
      Presence& presence = presence_[member];
      assert(presence.clauses > 0 && presence.weight >= weight_of(length));
      presence.binaries -= length == 2 ? 1 : 0;
      presence.weight -= weight_of(length);
      if (--presence.clauses == 0) unopposed_.push_back(~member);
    }
    ticks_ += 6 * clause.size();
  }
}

void NodeClauses::shorten_clauses_of(Lit lit) {
  ticks_ += 4 * occurrences_[lit].size();
  for (const uint32_t index : occurrences_[lit]) {
    if (!is_open(index)) continue;
    const uint32_t length = --length_[index];
    assert(length >= 2);
    if (length >= kLongest) continue;
    const Clause clause = node_.formula()[index];
    for (const Lit member : clause) {
      presence_[member].binaries += length == 2 ? 1 : 0;
      presence_[member].weight += weight_of(length) - weight_of(length + 1);
    }
    ticks_ += 6 * clause.size();
  }
}

void NodeClauses::fix_pure_literals() {
  while (!unopposed_.empty()) {
    const Lit lit = unopposed_.back();
    unopposed_.pop_back();
    if (!node_.is_free(lit) || presence_[lit].clauses == 0) continue;
    assert(presence_[~lit].clauses == 0);
    pure_.push_back(lit);
    close_clauses_of(lit);
  }
  meter_.spend(std::exchange(ticks_, 0));
}

}  // namespace posse
