#include "runtime/chair.hpp"

namespace posse {

std::variant<Bulletin, Verdict> Chair::conclude_round(Digest digest, const Pace& pace) {
  warn(digest.warnings);
  if (proof_ != nullptr) {
    // Joins rest on what other ranks logged in the round that has ended.
    proof_->begin_next_round();
    for (const auto& [engine, cube] : digest.subtrees.refuted) {
      if (engine.rank != 0 && !cube.empty()) proof_->note_import(negation(cube), engine.rank);
    }
  }
  auto conclusion = coordinator_.conclude_round(std::move(digest));
  if (proof_ != nullptr) {
    for (const Cube& cube : coordinator_.subtrees().joins()) proof_->add(negation(cube));
  }
  if (auto* bulletin = std::get_if<Bulletin>(&conclusion)) {
    surveyed_ = pace.survey;
    bulletin->pace.survey = settings_.checkpointing && !surveyed_ && observer_.checkpoint_due();
    bulletin->simulated_seconds = progress().critical_path_seconds;
  }
  return conclusion;
}

void Chair::after_round() {
  if (surveyed_) observer_.on_checkpoint(coordinator_.checkpoint());
  observer_.on_progress(progress());
}

Verdict Chair::decide(Verdict verdict) const {
  if (coordinator_.held() && !verdict.failed) return *coordinator_.held();
  return verdict;
}

void Chair::on_verdict(const Verdict& verdict) {
  observer_.on_verdict(verdict);
  // A better one follows, unless a rank is lost or the process is killed first.
  if (ends_with_checkpoint(verdict)) observer_.on_checkpoint(coordinator_.checkpoint());
}

void Chair::on_end(const Verdict& verdict, const Farewell& all) {
  warn(all.warnings);
  if (ends_with_checkpoint(verdict))
    observer_.on_checkpoint(coordinator_.checkpoint(all.refuted, all.best));
}

void Chair::warn(const std::set<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (warned_.insert(warning).second) observer_.on_warning(warning);
  }
}

bool Chair::ends_with_checkpoint(const Verdict& verdict) const {
  return settings_.checkpointing && verdict.status == Status::Unknown && !verdict.failed;
}

}  // namespace posse
