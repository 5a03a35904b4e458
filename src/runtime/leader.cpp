#include "runtime/leader.hpp"

namespace posse {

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
  if (checkpointer_ != nullptr && pace.report_partial_cubes)
    checkpointer_->on_partial_cubes(std::move(digest.subtrees.partial_cubes));
  if (checkpointer_ != nullptr && digest.restriction)
    checkpointer_->on_restriction(std::move(*digest.restriction));
  auto conclusion = coordinator_.conclude_round(std::move(digest));
  if (proof_ != nullptr) {
    for (const Cube& cube : coordinator_.subtrees().joins()) proof_->add(negation(cube));
  }
  auto* bulletin = std::get_if<Bulletin>(&conclusion);
  if (bulletin == nullptr) return conclusion;
  bulletin->simulated_seconds = progress().critical_path_seconds;
  if (checkpointer_ != nullptr) checkpointer_->on_round(tally, pace, coordinator_, *bulletin);
  if (pace.closing) return Verdict::at(Verdict::End::OfEpoch);
  return conclusion;
}

Ticks Leader::pass_models_on() {
  constexpr Ticks kTicksPerWord = 60;
  if (models_.empty()) return 0;
  const Ticks work = kTicksPerWord * models_.words.size();
  observer_.on_models(std::exchange(models_, {}));
  return work;
}

Verdict Leader::decide(Verdict verdict) const {
  if (coordinator_.held() && !verdict.failed) return *coordinator_.held();
  return verdict;
}

void Leader::on_verdict(const Verdict& verdict) {
  observer_.on_verdict(verdict);
  // A better one follows, unless a rank is lost or the process is killed first.
  if (checkpointer_ != nullptr && checkpointer_->saves_after(verdict) &&
      verdict.end == Verdict::End::OfRun)
    checkpointer_->write_at_once(coordinator_);
}

void Leader::on_end(const Verdict& verdict, const FinalReport& all) {
  warn(all.warnings);
  if (checkpointer_ != nullptr) checkpointer_->on_end(verdict, coordinator_, all);
}

void Leader::warn(const std::set<std::string>& warnings) {
  for (const std::string& warning : warnings) observer_.warn_once(warning);
}

}  // namespace posse
