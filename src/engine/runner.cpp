#include "engine/runner.hpp"

#include <utility>

namespace posse {

Runner::Runner(EngineFactory make, Formula formula, Options options, uint64_t seed)
    : fiber_([this, make = std::move(make)] { search(make); }),
      context_(std::move(formula), std::move(options), seed, &fiber_) {}

Runner::~Runner() { unwind(); }

void Runner::unwind() {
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
  if (outcome_ == Outcome::Refuted && context_.proof != nullptr) context_.proof->add({});
  return outcome_;
}

std::optional<Assignment> Runner::take_best() {
  return engine_ ? engine_->take_best() : std::exchange(last_best_, std::nullopt);
}

void Runner::abandon() {
  SubtreePort& port = context_.subtrees;
  if (port.holder != nullptr) port.holder->surrender();
  if (port.granted) port.donated.push_back(*std::exchange(port.granted, std::nullopt));
  port.joined = port.hungry = false;
  unwind();
  engine_.reset();
  context_.formula = {};
  context_.elites.clear();
  context_.can_forget = context_.must_forget = false;
  outcome_ = Outcome::Exhausted;
}

}  // namespace posse
