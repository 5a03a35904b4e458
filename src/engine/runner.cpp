#include "engine/runner.hpp"

#include <utility>

namespace posse {

Runner::Runner(EngineFactory make, Formula formula, Options options, uint64_t seed)
    : fiber_([this, make = std::move(make)] { search(make); }),
      context_(std::move(formula), std::move(options), seed, &fiber_) {}

Runner::~Runner() {
  context_.meter.cancel();
  try {
    while (fiber_.paused()) fiber_.resume();
  } catch (...) {
    // Cancelled, or a fault on the way out of a search whose result nobody wants.
  }
}

void Runner::search(const EngineFactory& make) {
  if (context_.formula.has_empty_clause()) {
    outcome_ = Outcome::Refuted;
    return;
  }
  engine_ = make(context_);
  outcome_ = engine_->search();
  if (outcome_ == Outcome::Exhausted) {
    last_best_ = engine_->take_best();
    engine_.reset();
  }
}

Outcome Runner::run(Ticks slice) {
  if (outcome_ != Outcome::NotYet) return outcome_;
  context_.meter.grant(slice);
  fiber_.resume();
  return outcome_;
}

std::optional<Assignment> Runner::take_best() {
  return engine_ ? engine_->take_best() : std::exchange(last_best_, std::nullopt);
}

std::optional<size_t> Runner::split_depth() const {
  return engine_ ? engine_->split_depth() : std::nullopt;
}

void Runner::split() {
  if (engine_) engine_->split();
}

}  // namespace posse
