#include "runtime/pruning.hpp"

#include <algorithm>
#include <cassert>

#include "proof/lrat/pruner.hpp"

namespace posse {
namespace {

/// Each import comes out once, so a report is no longer than the round's bulletin and refutations.
void add_report(ProofNeeds& sum, ProofNeeds part) {
  if (std::tie(part.final_round, part.final_log) < std::tie(sum.final_round, sum.final_log)) {
    sum.final_round = part.final_round;
    sum.final_log = part.final_log;
  }
  if (sum.fault.empty()) sum.fault = std::move(part.fault);
  const auto name = [](const ProofNeed& need) { return std::pair(need.origin, need.key); };
  part.needs.insert(part.needs.end(), sum.needs.begin(), sum.needs.end());
  std::ranges::sort(part.needs, {}, name);
  sum.needs.clear();
  for (const ProofNeed& need : part.needs) {
    if (!sum.needs.empty() && name(sum.needs.back()) == name(need))
      sum.needs.back().holders += need.holders;
    else
      sum.needs.push_back(need);
  }
}

}  // namespace

Pruning::Pruning(const Job& job, ProofLog& log, Links& links)
    : job_(job), log_(log), links_(links), pruned_(job.settings.scratch_dir) {
  pruned_.hold_to(log.limit());
}

Pruning::~Pruning() = default;

void Pruning::on_needs(uint32_t from, ProofNeeds needs) {
  if (from < links_.rank()) return take_answer(std::move(needs));
  assert(stage_ <= Stage::Gathering && children_heard_ < links_.children());
  add_report(report_, std::move(needs));
  ++children_heard_;
}

bool Pruning::step() {
  const bool works = stage_ == Stage::Working;
  try {
    if (works && !work()) return true;
  } catch (const std::bad_alloc&) {
    pruner_.reset();
    report_.fault = "out of memory while the proof was pruned";
  } catch (const std::runtime_error& error) {
    report_.fault = error.what();
  }
  if (works) stage_ = Stage::Gathering;
  if (stage_ != Stage::Gathering || children_heard_ < links_.children()) return works;

  stage_ = Stage::Waiting;
  children_heard_ = 0;
  ProofNeeds report = std::exchange(report_, {});
  if (!links_.is_root())
    links_.send_up(std::move(report));
  else if (!report.fault.empty())
    fault_ = report.fault;
  else if (!round_ && report.final_round == ProofNeeds::kNever)
    fault_ = "internal error: no rank has logged the empty clause";
  else
    take_answer(std::move(report));
  return true;
}

bool Pruning::work() {
  for (const ProofLog* log : {&log_, &pruned_}) {
    if (!log->fault().empty()) throw std::runtime_error(log->fault());
  }
  // The formula need not fit on a rank that only passes messages on. But the others import a
  // simplified formula from rank 0, even if all its clauses are the input's.
  if (!log_.has_own_steps() && !(links_.is_root() && log_.premises())) return true;
  if (!pruner_)
    pruner_ =
        std::make_unique<Pruner>(premises(), log_, pruned_, !job_.settings.proof_parts.empty());
  if (!round_) {
    if (!pruner_->read_forwards()) return false;
    add_report(report_, {pruner_->final_round(), links_.rank(), {}, {}});
    return true;
  }
  if (const std::optional<ProofNeeds> answer = std::exchange(answer_, std::nullopt)) {
    if (answer->final_round != ProofNeeds::kNever && answer->final_log == links_.rank())
      pruner_->conclude();
    for (const ProofNeed& need : answer->needs) {
      if (need.origin == links_.rank()) pruner_->lend(need);
    }
  }
  if (!pruner_->undo_from(*round_)) return false;
  add_report(report_, {ProofNeeds::kNever, 0, pruner_->take_needs(), {}});
  return true;
}

void Pruning::take_answer(ProofNeeds answer) {
  assert(stage_ == Stage::Waiting);
  links_.send_down(answer);
  if (round_ == 0) {
    assert(answer.needs.empty());
    pruner_.reset();
    pruned_.skip_to_end();
    stage_ = Stage::Done;
    return;
  }
  round_ = round_ ? *round_ - 1 : answer.final_round;
  answer_ = std::move(answer);
  stage_ = Stage::Working;
}

}  // namespace posse
