#include "campaign.hpp"

#include <fmt/format.h>
#include <sys/mman.h>

#include <memory>

#include "base/text.hpp"
#include "isolate.hpp"
#include "shrink.hpp"

namespace posse::cdcl::tester {
namespace {

/// Findings that a child process can add to, and that outlast its crash.
std::shared_ptr<Findings> shared_findings() {
  void* const memory =
      mmap(nullptr, sizeof(Findings), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {new (memory) Findings, [](Findings* findings) { munmap(findings, sizeof(Findings)); }};
}

void print_ending(const std::string& title, const Ending& ending, std::ostream& out) {
  out << "# " << title << '\n';
  for (const std::string_view line : split(trim(ending.message), '\n')) out << "# " << line << '\n';
}

void report_failure(const Campaign& campaign, uint64_t number, Ending ending, std::ostream& out) {
  Case test = campaign.case_of(number);
  if (campaign.shrinks && !ending.timed_out()) {
    test = shrink(test, [&](const Case& smaller) {
      Coverage unused{};
      Ending other = isolated([&] { campaign.player(smaller, unused); });
      if (other.status != ending.status) return false;
      ending = std::move(other);
      return true;
    });
  }
  print_ending(fmt::format("Case {} fails.", number), ending, out);
  out << to_text(test) << '\n' << std::flush;
}

}  // namespace

Findings run_campaign(const Campaign& campaign, std::ostream& out) {
  const std::shared_ptr<Findings> findings = shared_findings();
  while (findings->cases < campaign.cases && findings->failures < campaign.most_failures) {
    const Ending ending = isolated([&] {
      for (; findings->cases < campaign.cases; ++findings->cases) {
        restart_watchdog();
        campaign.player(campaign.case_of(campaign.first + findings->cases), findings->coverage);
      }
    });
    if (!ending.failed()) break;
    ++findings->failures;
    if (findings->cases == campaign.cases)
      print_ending("The process fails after its last case.", ending, out);
    else
      report_failure(campaign, campaign.first + findings->cases++, ending, out);
  }
  return *findings;
}

std::vector<std::string_view> print_coverage(const Coverage& coverage, std::ostream& out) {
  constexpr size_t kCounters = kStatisticFields.size();
  std::vector<std::string_view> silent;
  out << fmt::format("{:<28}{:>10}\n", "counter", "cases");
  for (size_t row = 0; row < coverage.size(); ++row) {
    const std::string_view name =
        row < kCounters ? kStatisticFields[row].name : kEventNames[row - kCounters];
    out << fmt::format("{:<28}{:>10}\n", name, coverage[row]);
    if (coverage[row] == 0 && row != kCounters + static_cast<size_t>(Event::UndecidedClaim))
      silent.push_back(name);
  }
  return silent;
}

}  // namespace posse::cdcl::tester
