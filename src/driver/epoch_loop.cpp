#include "driver/epoch_loop.hpp"

#include <cassert>

namespace posse {

void EpochLoop::run(std::optional<Job> next, Observer& observer, Epochs* epochs) {
  const Transport& transport = world_.transport();
  assert((transport.rank() == 0) == (epochs != nullptr));
  while (next) {
    assert(!loop_);
    next->complete_from(job_);
    job_ = std::move(*next);
    const uint32_t ranks = job_.epoch.ranks.value_or(transport.size());
    if (transport.rank() < ranks && search(observer, epochs)) {
      loop_.reset();
      job_.start = {};
      if (epochs != nullptr) epochs->prepare_next();
    } else if (ranks == transport.size()) {
      return;  // all know that the run has ended
    }
    next = epochs != nullptr
               ? world_.share(epochs->take_job(), [&] { return epochs->is_interrupted(); })
               : world_.share(std::nullopt);
  }
}

bool EpochLoop::search(Observer& observer, Epochs* epochs) {
  Borrowed borrowed = epochs != nullptr ? epochs->begin(job_) : Borrowed();
  // They must take no clause that follows only under the assumptions, and idle they would hold
  // memory that no plan counts.
  if (!job_.epoch.is_simplified)
    borrowed.residents = residents_;
  else if (residents_ != nullptr)
    residents_->keep_first(0);
  loop_.emplace(job_, world_.transport(), observer, host_, borrowed).run();
  const bool goes_on = loop_->result().verdict.end == Verdict::End::OfEpoch;
  if (epochs != nullptr) epochs->end(std::move(loop_->result()));
  return goes_on;
}

}  // namespace posse
