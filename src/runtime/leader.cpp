#include "runtime/leader.hpp"

namespace posse {

Leader::Leader(const Job& job, Observer& observer, ProofLog* proof, uint32_t ranks)
    : observer_(observer), proof_(proof), coordinator_(job) {
  if (job.settings.checkpointing) checkpointer_.emplace(job, ranks, observer);
}

std::variant<Bulletin, Verdict> Leader::conclude_round(Digest digest, const Pace& pace) {
  warn(digest.warnings);
  models_ = std::move(digest.models);
  if (proof_ != nullptr) {
    // Joins rest on what other ranks logged in the round that has ended.
    proof_->begin_next_round();
    for (const auto& [engine, cube] : digest.subtrees.refuted) {
      if (engine.rank != 0 && !cube.empty()) proof_->note_import(negation(cube), engine.rank);
    }
  }
  const Tally tally = digest.tally;
  auto conclusion = coordinator_.conclude_round(std::move(digest));
  if (proof_ != nullptr) {
    for (const Cube& cube : coordinator_.subtrees().joins()) proof_->add(negation(cube));
  }
  if (auto* bulletin = std::get_if<Bulletin>(&conclusion)) {
    if (checkpointer_) checkpointer_->on_round(tally, pace, *bulletin);
    bulletin->simulated_seconds = progress().critical_path_seconds;
  }
  return conclusion;
}

Ticks Leader::pass_models_on() {
  constexpr Ticks kTicksPerWord = 60;
  if (models_.empty()) return 0;
  const Ticks work = kTicksPerWord * models_.words.size();
  observer_.on_models(std::exchange(models_, {}));
  return work;
}

std::optional<SaveRequest> Leader::after_round() {
  observer_.on_progress(progress());
  if (!checkpointer_ || !checkpointer_->is_ready()) return std::nullopt;
  return checkpointer_->begin(coordinator_.gains());
}

Verdict Leader::decide(Verdict verdict) const {
  if (coordinator_.held() && !verdict.failed) return *coordinator_.held();
  return verdict;
}

void Leader::on_verdict(const Verdict& verdict) {
  observer_.on_verdict(verdict);
  // A better one follows, unless a rank is lost or the process is killed first. With a proof, none
  // can be made without the other ranks.
  if (ends_with_checkpoint(verdict) && proof_ == nullptr)
    checkpointer_->write(coordinator_.gains());
}

void Leader::on_end(const Verdict& verdict, const FinalReport& all) {
  warn(all.warnings);
  if (ends_with_checkpoint(verdict))
    checkpointer_->write(coordinator_.gains(all.refuted, all.best));
}

void Leader::warn(const std::set<std::string>& warnings) {
  for (const std::string& warning : warnings) observer_.warn_once(warning);
}

bool Leader::ends_with_checkpoint(const Verdict& verdict) const {
  return checkpointer_ && verdict.status == Status::Unknown && !verdict.failed;
}

}  // namespace posse
