#include <algorithm>
#include <array>
#include <cstdio>

#include "base/text.hpp"
#include "trial.hpp"

int main(int argc, char** argv) {
  using namespace posse::papers;
  using Paper = std::pair<std::string_view, void (*)(double)>;
  const std::array<Paper, 5> papers{{{"gensat", gent_walsh},
                                     {"walksatz", habet_et_al},
                                     {"chsat", hao_tetart},
                                     {"gsat", selman_kautz},
                                     {"sun", sun}}};
  std::vector<Paper> chosen;
  double effort = 1;
  for (const std::string_view word : std::span(argv + 1, argv + argc)) {
    const auto* const paper = std::ranges::find(papers, word, &Paper::first);
    if (paper != papers.end()) {
      chosen.push_back(*paper);
    } else if ((effort = posse::parse_number<double>(word).value_or(0)) <= 0) {
      std::fputs("usage: posse_papers [gensat] [walksatz] [chsat] [gsat] [sun] [EFFORT]\n", stderr);
      return 1;
    }
  }
  if (chosen.empty()) chosen.assign(papers.begin(), papers.end());
  for (const Paper& paper : chosen) paper.second(effort);
}
