#include "support/solo.hpp"

#include "session/preprocess.hpp"

namespace posse::testing {
namespace {

EngineFactory factory_of(const EngineKind& kind, bool preprocess) {
  if (!preprocess) return kind.make;
  return [&kind](Context& context) { return make_preprocessed(context, kind.make); };
}

}  // namespace

Solo::Solo(const std::string& spec, const Formula& formula, uint64_t seed, bool preprocess,
           ProofLog* proof)
    : Solo(parse_engine(spec), formula, seed, preprocess, proof) {}

Solo::Solo(const EngineSpec& engine, const Formula& formula, uint64_t seed, bool preprocess,
           ProofLog* proof)
    : task_(factory_of(*engine.kind, preprocess), normalized(formula), engine.options, seed,
            proof) {}

Outcome Solo::run(Ticks ticks, bool harass) {
  const Ticks until = context().meter.spent() + ticks;
  Outcome outcome = task_.outcome();
  while (outcome == Outcome::NotYet && context().meter.spent() < until)
    outcome = step(harass ? 1000 : 100'000, harass);
  return outcome;
}

Outcome Solo::step(Ticks slice, bool split) {
  SubtreeOutbox& port = ports().subtrees;
  task_.run(slice);
  if (split && port.holder != nullptr) port.holder->split();
  exported_.add_all(ports().exports.take());
  SubtreeNews news;
  for (Cube& cube : std::exchange(port.refuted, {})) news.refuted.push_back({{}, std::move(cube)});
  news.donated = std::exchange(port.donated, {});
  if (ports().hungry()) news.hungry.emplace_back();
  for (const OwnedCube& grant : pool_.settle(std::move(news)).grants)
    ports().grants.grant = Grant{grant.cube};
  return pool_.closer() ? Outcome::Refuted : task_.outcome();
}

void Solo::deliver(Clause clause) {
  ports().imports.add(clause);
  // Engines space their imports by work or by age, which a small formula would not reach.
  Meter& meter = context().meter;
  const Ticks wait = meter.spent() / 4 + 2000 * context().formula.literals().size();
  meter.grant(wait + 1);
  meter.spend(wait);
  ports().age += 1;
}

}  // namespace posse::testing
