// Habet, Li, Devendeville and Vasquez, Tables 1 to 4, 6 and 7.
#include <fmt/format.h>

#include "trial.hpp"

namespace posse::papers {
namespace {

struct WalkSatzRow {
  const char* file;
  int walksatz_percent;
  int walksatz_flips;
  int walksat_percent;
  int walksat_flips;
};

std::vector<WalkSatzRow> walksatz_tables() {
  return {
      {"qg/qg1-08", 6, 1307271, 0, 0},
      {"qg/qg2-07", 100, 39719, 25, 693660},
      {"qg/qg3-08", 100, 238622, 9, 628604},
      {"qg/qg4-09", 83, 701706, 1, 328792},
      {"qg/qg5-11", 8, 277167, 0, 0},
      {"qg/qg6-09", 100, 368, 0, 0},
      {"qg/qg7-09", 100, 81, 0, 0},
      {"aim/aim-50-1_6-yes1-1", 100, 1, 6, 920684},
      {"aim/aim-50-1_6-yes1-2", 100, 1, 1, 64016},
      {"aim/aim-50-1_6-yes1-3", 100, 1, 34, 685077},
      {"aim/aim-50-1_6-yes1-4", 100, 1, 0, 0},
      {"aim/aim-50-2_0-yes1-1", 100, 1, 2, 702},
      {"aim/aim-50-2_0-yes1-2", 100, 1, 97, 22170},
      {"aim/aim-50-2_0-yes1-3", 100, 1, 100, 151431},
      {"aim/aim-50-2_0-yes1-4", 100, 1, 100, 137124},
      {"aim/aim-100-1_6-yes1-1", 100, 1, 0, 0},
      {"aim/aim-100-1_6-yes1-2", 100, 1, 0, 0},
      {"aim/aim-100-1_6-yes1-3", 100, 1, 0, 0},
      {"aim/aim-100-1_6-yes1-4", 100, 1, 0, 0},
      {"aim/aim-100-2_0-yes1-1", 100, 1, 0, 0},
      {"aim/aim-100-2_0-yes1-2", 100, 1, 0, 0},
      {"aim/aim-100-2_0-yes1-3", 100, 1, 0, 0},
      {"aim/aim-100-2_0-yes1-4", 100, 1, 0, 0},
      {"aim/aim-200-1_6-yes1-1", 100, 1, 0, 0},
      {"aim/aim-200-1_6-yes1-2", 100, 1, 0, 0},
      {"aim/aim-200-1_6-yes1-3", 100, 1, 0, 0},
      {"aim/aim-200-1_6-yes1-4", 100, 1, 0, 0},
      {"aim/aim-200-2_0-yes1-1", 100, 1, 0, 0},
      {"aim/aim-200-2_0-yes1-2", 100, 1, 0, 0},
      {"aim/aim-200-2_0-yes1-3", 100, 1, 0, 0},
      {"aim/aim-200-2_0-yes1-4", 100, 1, 0, 0},
      {"ssa/ssa7552-160", 100, 385, 100, 30875},
      {"ssa/ssa7552-159", 100, 344, 100, 22006},
      {"ssa/ssa7552-158", 100, 255, 100, 26738},
      {"ssa/ssa7552-038", 100, 991, 100, 80673},
      {"parity/par8-1-c", 100, 12062, 100, 10628},
      {"parity/par8-1", 100, 68175, 4, 977367},
      {"parity/par8-2-c", 100, 1, 100, 15504},
      {"parity/par8-2", 100, 120942, 2, 483886},
      {"parity/par8-3-c", 100, 35293, 100, 37213},
      {"parity/par8-3", 100, 96110, 3, 538312},
      {"parity/par8-4-c", 100, 1, 100, 41423},
      {"parity/par8-4", 100, 22966, 0, 0},
      {"parity/par8-5-c", 100, 12843, 100, 34534},
      {"parity/par8-5", 100, 77604, 1, 304169},
      {"beijing/3blocks", 100, 26768, 100, 49960},
      {"beijing/4blocks", 34, 519608, 0, 0},
      {"beijing/4blocksb", 100, 264532, 19, 694517},
      {"beijing/e0ddr2-10-by-5-1", 100, 246496, 0, 0},
      {"beijing/e0ddr2-10-by-5-4", 98, 463371, 18, 1202849},
      {"beijing/enddr2-10-by-5-1", 97, 292415, 0, 0},
      {"beijing/enddr2-10-by-5-8", 100, 261973, 2, 1329010},
      {"beijing/ewddr2-10-by-5-1", 97, 252841, 0, 0},
      {"beijing/ewddr2-10-by-5-8", 100, 205542, 1, 1456023},
      {"logistics/logistics.a", 100, 21508, 100, 133275},
      {"logistics/logistics.b", 100, 36783, 100, 249287},
      {"logistics/logistics.c", 100, 77653, 87, 490317},
      {"logistics/logistics.d", 100, 286041, 74, 624500},
      {"blocksworld/bw_large.a", 100, 5146, 100, 14359},
      {"blocksworld/bw_large.b", 100, 96838, 86, 564590},
      {"blocksworld/bw_large.c", 100, 198672, 0, 0},
  };
}

std::string paper_cells(int percent, int flips) {
  return fmt::format("{} % | {}", percent, percent > 0 ? std::to_string(flips) : "-");
}

std::string row(const WalkSatzRow& published, double effort) {
  const std::string name = published.file;
  const auto formula = corpus_file(name);
  if (!formula) return name + " | skipped: not in POSSE_CORPUS";
  // Rows on which WalkSAT is quick get enough runs to compare their means.
  const bool quick = published.walksat_percent == 100 && published.walksat_flips < 150'000;
  const auto walksatz = [&](const std::string& implied) {
    return repeat("walksatz:complete=false:implied=" + implied, *formula, 2, 100, effort)
        .cells(&Counters::flips);
  };
  const Sample walksat =
      repeat("walksat:max-flips=1500000:max-tries=1", *formula, quick ? 100 : 2, 100, effort / 2);
  return fmt::format("{} | {} | {} | {} | {} | {} | {}", name.substr(name.find('/') + 1),
                     walksatz("follow"), walksatz("weigh"), walksatz("ignore"),
                     paper_cells(published.walksatz_percent, published.walksatz_flips),
                     walksat.cells(&Counters::flips),
                     paper_cells(published.walksat_percent, published.walksat_flips));
}

}  // namespace

void habet_et_al(double effort) {
  std::vector<Row> rows;
  for (const WalkSatzRow& published : walksatz_tables())
    rows.emplace_back([=] { return row(published, effort); });
  print_table("Tables 1-4, 6 and 7: runs solved, and their mean flips",
              "file | `follow` | flips | `weigh` | flips | `ignore` | flips | paper | flips | "
              "WalkSAT | flips | paper | flips",
              rows);
}

}  // namespace posse::papers
