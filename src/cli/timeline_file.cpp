// The timeline in the Trace Event format, which Perfetto and Chrome open. A rank is a thread there.

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/clock.hpp"
#include "cli/result_files.hpp"

namespace posse {
namespace {

int64_t microseconds(double seconds) { return std::llround(1e6 * seconds); }

}  // namespace

std::string timeline_json(const RunSummary& summary) {
  const bool is_simulated = summary.command.settings.deterministic;
  const double run_began_at = unix_seconds() - summary.driver.elapsed();
  std::string events;
  const auto add = [&](const nlohmann::ordered_json& event) {
    events += (events.empty() ? "\n" : ",\n") + event.dump();
  };
  for (const Timeline& timeline : summary.driver.result().ranks.timelines) {
    const uint32_t rank = timeline.rank;
    add({{"ph", "M"},
         {"name", "thread_name"},
         {"pid", 0},
         {"tid", rank},
         {"args", {{"name", "rank " + std::to_string(rank)}}}});
    const double offset = std::max(0.0, timeline.began_at.value_or(0) - run_began_at);
    // Each begins where the last has ended, since Perfetto drops a span that overlaps another.
    int64_t now = microseconds(offset);
    for (const Timeline::Span& span : timeline.spans()) {
      const int64_t end = microseconds(offset + span.begin + span.seconds);
      if (end <= now) continue;
      add({{"ph", "X"},
           {"name", span.activity},
           {"pid", 0},
           {"tid", rank},
           {"ts", now},
           {"dur", end - now}});
      now = end;
    }
  }
  const nlohmann::ordered_json about{{"posse_timeline", 1},
                                     {"clock", is_simulated ? "simulated" : "wall"},
                                     {"ranks", summary.ranks}};
  return R"({"otherData":)" + about.dump() + R"(,"traceEvents":[)" + events + "\n]}\n";
}

}  // namespace posse
