#include "runtime/proof_relay.hpp"

namespace posse {

bool ProofRelay::step() {
  for (size_t child = 0; child < links_.children(); ++child) {
    if (merge_.should_ask(child)) links_.request_proof(child);
  }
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

void ProofRelay::hand_over(const ProofBatch& batch) {
  fault_ = batch.fault;
  ended_ = !fault_.empty();
  for (auto segment = batch.segments.begin(); !ended_ && segment != batch.segments.end();
       ++segment) {
    const bool taken = observer_.on_proof(dense_(segment->steps));
    whole_ = taken && segment->closing;
    ended_ = !taken || segment->closing;
  }
  if (ended_ || !batch.last) return;
  ended_ = true;
  fault_ = "internal error: no rank has logged the empty clause";
}

}  // namespace posse
