#include "engine/engine_task.hpp"

#include <cassert>
#include <utility>

namespace posse {

EngineTask::EngineTask(EngineFactory make, Formula formula, Options options, uint64_t seed,
                       ProofLog* proof)
    : fiber_([this, make = std::move(make)] { search(make); }),
      context_(std::move(formula), std::move(options), seed, ports_, proof, &fiber_) {}

EngineTask::~EngineTask() { cancel(); }

void EngineTask::cancel() {
  context_.meter.cancel();
  try {
    while (fiber_.paused()) fiber_.resume();
  } catch (...) {
    // Cancelled, or a fault on the way out of a search whose result nobody wants.
  }
  engine_.reset();
}

void EngineTask::search(const EngineFactory& make) {
  if (context_.formula.has_empty_clause()) {
    outcome_ = Outcome::Refuted;
    return;
  }
  engine_ = make(context_);
  outcome_ = engine_->search();
  assert(outcome_ != Outcome::NotYet);
  if (outcome_ == Outcome::Exhausted) {
    last_best_ = engine_->take_best();
    engine_.reset();
  }
}

Outcome EngineTask::run(Ticks slice) {
  if (outcome_ != Outcome::NotYet) return outcome_;
  context_.meter.grant(slice);
  fiber_.resume();
  if (outcome_ == Outcome::Refuted && context_.proof != nullptr) context_.proof->add({});
  return outcome_;
}

std::optional<Assignment> EngineTask::take_best() {
  return engine_ ? engine_->take_best() : std::exchange(last_best_, std::nullopt);
}

void EngineTask::abandon() {
  SubtreeOutbox& subtrees = ports_.subtrees;
  if (subtrees.holder != nullptr) subtrees.holder->surrender();
  if (auto grant = context_.grants.take()) subtrees.donated.push_back(std::move(grant->cube));
  subtrees.joined = subtrees.asking = false;
  cancel();
  ports_.elites.clear();
  outcome_ = Outcome::Exhausted;
}

void EngineTask::restart() {
  assert(outcome_ == Outcome::Exhausted && !fiber_.paused() && !engine_);
  assert(ports_.subtrees.holder == nullptr && !ports_.grants.grant);
  ports_.subtrees.idle = false;
  ports_.forget_requests = context_.counters.clause_sheddings;
  context_.rating = {};
  context_.recording.is_simplifying = false;
  context_.meter.reopen();
  outcome_ = Outcome::NotYet;
}

void EngineTask::begin_anew() {
  const SelfRating rating = context_.rating;
  SharedAssignments elites = std::move(ports_.elites);
  abandon();
  restart();
  context_.rating = rating;
  ports_.elites = std::move(elites);
}

}  // namespace posse
