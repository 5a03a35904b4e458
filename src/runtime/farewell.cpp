#include "runtime/farewell.hpp"

#include "runtime/mailroom.hpp"

namespace posse {

Farewell farewell_of_engines(const Job& job, Seats& seats, Slicer& slicer, bool wants_best) {
  // An appraisal reads the whole formula, and the time limit may have passed.
  constexpr size_t kMostLiteralsRead = 40'000'000;
  size_t appraisals = wants_best ? kMostLiteralsRead / (job.formula.literals().size() + 1) : 0;
  std::optional<Elite> best = slicer.best();
  Farewell farewell;
  for (Seat& seat : seats) {
    if (const EngineReport* busy = slicer.busy_engine(); busy != nullptr && busy->id == seat.id) {
      farewell.engines.push_back(*busy);
      continue;
    }
    farewell.engines.push_back(seat.report(true));
    accumulate(farewell.falsifications, seat.task.context().recording.falsifications);
    if (job.settings.checkpointing) {
      SubtreeNews news;
      gather_subtrees(seat, true, news);
      add_refuted(farewell, std::move(news));
    }
    if (appraisals == 0) continue;
    --appraisals;
    seat.appraise(job.formula);
    keep_better(best, seat.best);
  }
  if (!job.start.elites.empty()) keep_better(best, job.start.elites.front());
  if (wants_best) farewell.best = std::move(best);
  farewell.warnings = slicer.take_warnings();
  return farewell;
}

void salvage(const Job& job, Digest unsent, Farewell& farewell) {
  farewell.warnings.merge(unsent.warnings);
  if (job.settings.checkpointing) add_refuted(farewell, std::move(unsent.subtrees));
}

}  // namespace posse
