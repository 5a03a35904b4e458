#include "runtime/proof_relay.hpp"

#include "proof/lrat/part_writer.hpp"

namespace posse {

ProofRelay::ProofRelay(const Job& job, ProofLog& log, Links& links, Observer& observer)
    : settings_(job.settings),
      links_(links),
      observer_(observer),
      pruning_(log.is_annotated() ? std::make_unique<Pruning>(job, log, links) : nullptr),
      merge_(make_merge(log)),
      dense_(job.formula.variables(), links.ranks()),
      asked_(links.is_root()) {}

ProofRelay::~ProofRelay() = default;

ProofMerge ProofRelay::make_merge(ProofLog& log) {
  if (!pruning_) return {log, links_.children()};
  if (settings_.proof_parts.empty())
    return {pruning_->pruned(), links_.children(), ProofMerge::Order::Reversed};
  return {[this] { return std::exchange(*receipt_, ProofBatch{{}, true, {}}); }, links_.children()};
}

bool ProofRelay::step() {
  for (size_t child = 0; child < links_.children(); ++child) {
    if (merge_.should_ask(child)) links_.request_proof(child);
  }
  if (pruning_ && !pruning_->done()) return prune();
  if (!settings_.proof_parts.empty()) {
    ended_ = is_given_up();
    if (ended_) return true;
    if (!receipt_) {
      write_part();
      return true;
    }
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

bool ProofRelay::prune() {
  const bool worked = pruning_->step();
  fault_ = pruning_->fault();
  ended_ = !fault_.empty() || is_given_up();
  return worked;
}

void ProofRelay::write_part() {
  const PartPlace place{settings_.proof_parts, settings_.proof_run, links_.rank(), links_.ranks()};
  ProofBatch receipt{{}, true, {}};
  try {
    if (!part_) part_ = std::make_unique<PartWriter>(pruning_->premises(), place);
    ProofLog& pruned = pruning_->pruned();
    if (const auto segment = pruned.previous_segment()) return part_->write(*segment);
    receipt.fault = pruned.fault();
    // With the rank as their round, the lines merge in order.
    if (receipt.fault.empty())
      receipt.segments.push_back({place.rank, place.rank + 1 == place.ranks, part_->commit()});
  } catch (const std::bad_alloc&) {
    receipt.fault = "out of memory while a part of the proof was written";
  } catch (const UserError& error) {
    receipt.fault = error.what();
  }
  part_.reset();
  receipt_ = std::move(receipt);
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
