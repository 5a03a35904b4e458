#include "support/solo.hpp"

namespace posse::testing {

Solo::Solo(const std::string& spec, const Formula& formula, uint64_t seed)
    : Solo(parse_engine(spec), formula, seed) {}

Solo::Solo(const EngineSpec& engine, const Formula& formula, uint64_t seed)
    : runner_(engine.kind->make, normalized(formula), engine.options, seed) {}

Outcome Solo::run(Ticks ticks, bool harass) {
  SubtreePort& port = context().subtrees;
  const Ticks until = context().meter.spent() + ticks;
  while (runner_.outcome() == Outcome::NotYet && context().meter.spent() < until) {
    runner_.run(harass ? 1000 : 100'000);
    if (harass && port.holder != nullptr) port.holder->split();
    exported_.add_all(context().exports.take());
    SubtreeNews news;
    for (Cube& cube : std::exchange(port.refuted, {}))
      news.refuted.push_back({{}, std::move(cube)});
    news.donated = std::exchange(port.donated, {});
    if (port.hungry) news.hungry.emplace_back();
    for (const OwnedCube& grant : pool_.settle(std::move(news)).grants) port.grant(grant.cube, 0);
    if (pool_.closer()) return Outcome::Refuted;
  }
  return runner_.outcome();
}

}  // namespace posse::testing
