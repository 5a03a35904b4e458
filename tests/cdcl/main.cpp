// The model-based tester of the CDCL solver (after Artho, Biere and Seidl, TAP 2013).

#include <fmt/format.h>

#include <fstream>
#include <iostream>
#include <sstream>

#include "base/text.hpp"
#include "campaign.hpp"
#include "draw.hpp"
#include "posse/error.hpp"

namespace posse::cdcl::tester {
namespace {

constexpr const char* kUsage = R"(Usage: posse_cdcl_tester [OPTION]... [FILE]...
Plays seeded cases on the CDCL solver, or the cases in the files, and checks every answer.
A case that fails is shrunk and printed, in the form that the files have.

  --cases N      how many seeds to play (1000)
  --first SEED   the first of them (0)
  --failures N   stop after so many failures (1)
  --no-shrink    print a failing case as it is
  --coverage     also fail if some counter fired in no case
  --print        print the cases and do not play them
)";

struct Request {
  Campaign campaign{.case_of = draw_case, .cases = 1000};
  std::vector<Case> files;
  bool needs_coverage = false;
  bool prints = false;
};

Case read_case(const std::string& path) {
  std::ostringstream text;
  if (!(text << std::ifstream(path).rdbuf())) throw UserError(path + " is empty or cannot be read");
  try {
    return parse_case(text.str());
  } catch (const UserError& error) {
    throw UserError(path + ": " + error.what());
  }
}

Request parse_request(const std::vector<std::string>& words) {
  Request request;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const auto number = [&] {
      if (const auto value = parse_number<uint64_t>(++i < words.size() ? words[i] : ""))
        return *value;
      throw UserError(word + " takes a whole number");
    };
    if (word == "--cases")
      request.campaign.cases = number();
    else if (word == "--first")
      request.campaign.first = number();
    else if (word == "--failures")
      request.campaign.most_failures = std::max<uint64_t>(number(), 1);
    else if (word == "--no-shrink")
      request.campaign.shrinks = false;
    else if (word == "--coverage")
      request.needs_coverage = true;
    else if (word == "--print")
      request.prints = true;
    else if (word.starts_with("-"))
      throw UserError("no option " + word + "\n" + kUsage);
    else
      request.files.push_back(read_case(word));
  }
  return request;
}

int serve(Request request) {
  Campaign& campaign = request.campaign;
  if (!request.files.empty()) {
    campaign.case_of = [&](uint64_t number) { return request.files[number - 1]; };
    campaign.first = 1;
    campaign.cases = request.files.size();
  }
  if (request.prints) {
    for (uint64_t i = 0; i < campaign.cases; ++i)
      std::cout << to_text(campaign.case_of(campaign.first + i)) << '\n';
    return 0;
  }
  const Findings findings = run_campaign(campaign, std::cout);
  // The table goes to the other stream, so that the output of a failure can be replayed as it is.
  const std::vector<std::string_view> silent = print_coverage(findings.coverage, std::cerr);
  std::cerr << findings.cases << " cases, " << findings.failures << " failed\n";
  const bool has_gaps = request.needs_coverage && !silent.empty();
  if (has_gaps) std::cerr << fmt::format("never fired: {}\n", fmt::join(silent, ", "));
  return findings.failures > 0 || has_gaps ? 1 : 0;
}

}  // namespace
}  // namespace posse::cdcl::tester

int main(int argc, char** argv) {
  using namespace posse::cdcl::tester;
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() != 1 || words[0] != "--help") return serve(parse_request(words));
    std::cout << kUsage;
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "posse_cdcl_tester: " << error.what() << '\n';
    return 2;
  }
}
