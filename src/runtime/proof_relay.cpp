#include "runtime/proof_relay.hpp"

namespace posse {

ProofRelay::ProofRelay(const Job& job, ProofLog& log, Links& links, Observer& observer)
    : links_(links),
      observer_(observer),
      pruning_(log.is_annotated() ? std::make_unique<Pruning>(job, log, links) : nullptr),
      merge_(pruning_ ? pruning_->pruned() : log, links.children(),
             pruning_ ? ProofMerge::Order::Reversed : ProofMerge::Order::AsWritten),
      dense_(job.formula.variables(), links.ranks()),
      asked_(links.is_root()) {}

bool ProofRelay::step() {
  for (size_t child = 0; child < links_.children(); ++child) {
    if (merge_.should_ask(child)) links_.request_proof(child);
  }
  if (pruning_ && !pruning_->done()) return prune();
  std::optional<ProofBatch> batch = asked_ ? merge_.next() : std::nullopt;
  if (!batch) return false;
  if (links_.is_root()) {
    hand_over(*batch);
  } else {
    asked_ = false;
    links_.send_up(std::move(*batch));
  }
  return true;
}

bool ProofRelay::prune() {
  const bool worked = pruning_->step();
  fault_ = pruning_->fault();
  // The observer gets no steps yet, but may give the proof up.
  ended_ = links_.is_root() && (!fault_.empty() || !observer_.on_proof({}));
  return worked;
}

void ProofRelay::hand_over(const ProofBatch& batch) {
  fault_ = batch.fault;
  ended_ = !fault_.empty();
  for (auto segment = batch.segments.begin(); !ended_ && segment != batch.segments.end();
       ++segment) {
    const bool taken = observer_.on_proof(pruning_ ? segment->steps : dense_(segment->steps));
    whole_ = taken && segment->closing;
    ended_ = !taken || segment->closing;
  }
  if (ended_ || !batch.last) return;
  ended_ = true;
  fault_ = "internal error: no rank has logged the empty clause";
}

}  // namespace posse
