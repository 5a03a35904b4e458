#include "runtime/final_report.hpp"

#include "runtime/router.hpp"

namespace posse {

FinalReport report_of_engines(const Job& job, RankEngines& engines, Slicer& slicer,
                              bool wants_best) {
  // An appraisal reads the whole formula, and the time limit may have passed.
  constexpr size_t kMostLiteralsRead = 40'000'000;
  size_t appraisals = wants_best ? kMostLiteralsRead / (job.formula_size() + 1) : 0;
  std::optional<Elite> best = slicer.best();
  FinalReport report;
  for (RankEngine& engine : engines) {
    if (const EngineReport* busy = slicer.busy_engine(); busy != nullptr && busy->id == engine.id) {
      report.engines.push_back(*busy);
      continue;
    }
    report.engines.push_back(engine.report(true));
    report.warnings.merge(engine.task.ports().warnings);
    accumulate(report.falsifications, engine.task.context().recording.falsifications);
    if (job.settings.checkpointing) {
      SubtreeNews news;
      gather_subtrees(engine, true, news);
      add_refuted(report, std::move(news));
    }
    if (appraisals == 0) continue;
    --appraisals;
    engine.appraise();
    keep_better(best, engine.best);
  }
  if (!job.start.elites.empty()) keep_better(best, job.start.elites.front());
  if (wants_best) report.best = std::move(best);
  report.warnings.merge(slicer.take_warnings());
  return report;
}

void salvage(const Job& job, Digest unsent, FinalReport& report) {
  report.warnings.merge(unsent.warnings);
  if (job.settings.checkpointing) add_refuted(report, std::move(unsent.subtrees));
}

}  // namespace posse
