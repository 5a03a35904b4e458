// Hao and Tétart, Tables 1 to 4, on the files that still exist in the paper's encodings.
#include <fmt/format.h>

#include <algorithm>

#include "trial.hpp"

namespace posse::papers {
namespace {

struct ChSatRow {
  const char* file;
  const char* clause_rule;
  const char* iterations;  // where two tables differ, both
};

std::vector<ChSatRow> chsat_tables() {
  return {
      {"aim/aim-100-2_0-yes1-1", "c1", "65561"},
      {"aim/aim-100-2_0-yes1-1", "c2", "42593"},
      {"aim/aim-200-2_0-yes1-2", "c1", "unsolved"},
      {"aim/aim-200-2_0-yes1-2", "c2", "294883"},
      {"aim/aim-200-2_0-yes1-3", "c2", "244117"},
      {"aim/aim-200-2_0-yes1-4", "c2", "334586"},
      {"ii/ii16a1", "c1", "741"},
      {"ii/ii16a1", "c2", "624, 744"},
      {"ii/ii16b1", "c2", "25989"},
      {"ii/ii16c1", "c2", "809"},
      {"ii/ii16d1", "c2", "883"},
      {"ii/ii16e1", "c2", "2208"},
      {"ii/ii32b3", "c1", "1262"},
      {"ii/ii32b3", "c2", "1753, 532"},
      {"parity/par8-2-c", "c1", "737"},
      {"parity/par8-2-c", "c2", "9907"},
      {"parity/par8-4-c", "c1", "592"},
      {"parity/par8-4-c", "c2", "1842"},
      {"ssa/ssa7552-038", "c1", "407518"},
      {"ssa/ssa7552-038", "c2", "131231"},
      {"ssa/ssa7552-158", "c1", "351809"},
      {"ssa/ssa7552-158", "c2", "34429, 51170"},
      {"ssa/ssa7552-159", "c2", "18738"},
      {"ssa/ssa7552-160", "c2", "27824"},
      {"aim/aim-100-2_0-no-1", "c1", "9122"},
      {"aim/aim-100-2_0-no-1", "c2", "5559"},
      {"aim/aim-200-2_0-no-1", "c2", "133570"},
      {"aim/aim-200-2_0-no-2", "c1", "815086"},
      {"aim/aim-200-2_0-no-2", "c2", "87234, 99318"},
      {"aim/aim-200-2_0-no-3", "c2", "28804"},
      {"aim/aim-200-2_0-no-4", "c2", "63233"},
      {"jnh/jnh2", "c2", "448147"},
      {"jnh/jnh202", "c1", "368601"},
      {"jnh/jnh202", "c2", "421106, 284043"},
      {"jnh/jnh302", "c1", "43801"},
      {"jnh/jnh302", "c2", "36165, 12402"},
      {"dubois/dubois20", "c1", "unsolved"},
      {"dubois/dubois20", "c2", "1262335, 792941"},
      {"dubois/dubois21", "c2", "845671"},
      {"bf/bf2670-001", "c1", "unsolved"},
      {"bf/bf2670-001", "c2", "unsolved, 966774"},
  };
}

/// The paper's limit.
constexpr int kMostIterations = 1'500'000;

/// "solved/runs | iterations"
std::string chsat_cells(const std::string& options, const Formula& formula, double effort) {
  return repeat(fmt::format("chsat:{}:max-iterations={}", options, kMostIterations), formula, 1, 10,
                effort)
      .cells(&Counters::iterations);
}

std::string row(const ChSatRow& published, double effort) {
  const std::string name = published.file;
  const auto formula = corpus_file(name);
  if (!formula) return name + " | skipped: not in POSSE_CORPUS";
  const std::string rule = published.clause_rule;
  return fmt::format("{} | {} | {} | {} | {}", name.substr(name.find('/') + 1), rule,
                     chsat_cells("clause=" + rule, *formula, effort),
                     rule == "c2" ? chsat_cells("clause=c2:ties=newest", *formula, effort) : " | ",
                     published.iterations);
}

}  // namespace

void hao_tetart(double effort) {
  std::vector<Row> rows;
  for (const ChSatRow& published : chsat_tables())
    rows.emplace_back([=] { return row(published, effort); });
  print_table("Tables 1-4: means over the runs solved, with rule v.2",
              "file | clause rule | solved | iterations | solved, `ties=newest` | iterations | "
              "paper's iterations",
              rows);
}

}  // namespace posse::papers
