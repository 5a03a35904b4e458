#include "runtime/router.hpp"

#include <cassert>

#include "planning/mix_policy.hpp"
#include "session/solver_counts.hpp"

namespace posse {
namespace {

void count_in(const RankEngine& engine, Tally& tally) {
  const Counters& counters = engine.task.context().counters;
  tally.flips += counters.flips;
  tally.conflicts += counters.conflicts;
  const cdcl::Statistics solver = solver_counts(counters);
  if (solver.decisions > 0 && engine.task.alive() &&
      engine.slot.engine.kind->family == Family::Learning)
    tally.fewest_variables = std::min(tally.fewest_variables, solver.remaining_variables);
  if (solver.decisions > 0) {
    tally.imported += counters.clauses_imported;
    tally.used += counters.imports_used;
  }
  if (engine.saves && engine.task.alive()) {
    const SnapshotOutbox& outbox = engine.task.ports().snapshots;
    tally.offer({engine.id, counters.conflicts, solver.remaining_variables, outbox.open_variables,
                 solver.added_variables, outbox.follows});
    if (outbox.follows && counters.conflicts > 0)
      tally.followers_variables = std::min(tally.followers_variables, solver.remaining_variables);
  }
  tally.saving += engine.is_saving() ? 1 : 0;
  tally.live_engines += engine.task.alive() ? 1 : 0;
  tally.shed_engines += engine.shed ? 1 : 0;
  if (engine.best) tally.best_falsified = std::min(tally.best_falsified, engine.best->falsified);
}

Evidence evidence_of(const RankEngine& engine) {
  const EngineHistory history = engine.history();
  if (history.age == 0) return {};
  const bool alive = engine.task.alive();
  const cdcl::Statistics statistics = solver_counts(engine.task.context().counters);
  return {.running = alive ? 1U : 0U,
          .stopped = alive ? 0U : 1U,
          .seconds = history.age,
          .falsified = engine.best ? engine.best->falsified : UINT32_MAX,
          .rating = alive && history.part > 0 ? rating_of(history) : 0,
          .conflicts = statistics.conflicts,
          .glue_sum = statistics.glue_sum};
}

/// The length of the cube that a tree search could split off its subtree.
uint32_t branch_depth(const Ports& ports) {
  return static_cast<uint32_t>(ports.subtrees.holder->split_depth().value_or(Offer::kNothing));
}

/// The length of the cube that waits for an engine which is busy with another.
uint32_t spare_depth(const Ports& ports) {
  const std::optional<Grant>& grant = ports.grants.grant;
  return grant && !ports.subtrees.asking ? static_cast<uint32_t>(grant->cube.size())
                                         : Offer::kNothing;
}

uint32_t offered_depth(const Ports& ports) {
  // A spare passes for smaller than it is, or the engine would lose it and ask again every round.
  constexpr uint32_t kSpareHandicapLevels = 3;
  const uint32_t spare = spare_depth(ports);
  if (spare == Offer::kNothing) return branch_depth(ports);
  return std::min(branch_depth(ports), spare + kSpareHandicapLevels);
}

/// Has a tree search donate its spare or a branch, whichever is larger.
void give_away(Ports& ports) {
  if (spare_depth(ports) < branch_depth(ports))
    ports.subtrees.donated.push_back(std::exchange(ports.grants.grant, std::nullopt)->cube);
  else
    ports.subtrees.holder->split();
}

}  // namespace

void gather_subtrees(RankEngine& engine, bool with_partial_cubes, SubtreeNews& news) {
  Ports& ports = engine.task.ports();
  SubtreeOutbox& outbox = ports.subtrees;
  for (Cube& cube : std::exchange(outbox.refuted, {}))
    news.refuted.push_back({engine.id, std::move(cube)});
  for (Cube& cube : std::exchange(outbox.donated, {})) news.donated.push_back(std::move(cube));
  if (ports.hungry()) news.hungry.push_back(engine.id);
  news.searchers += outbox.joined ? 1 : 0;
  news.ticks += outbox.ticks;
  const SubtreeHolder* holder = outbox.holder;
  if (holder == nullptr) return;
  const Offer offer{offered_depth(ports), engine.id};
  if (offer.depth != Offer::kNothing) news.offers.push_back(offer);
  if (outbox.joined && !outbox.asking && !ports.grants.grant) news.spareless.push_back(offer);
  news.partial_cover += holder->partial_cover();
  if (with_partial_cubes)
    std::ranges::move(holder->refuted_in_hand(), std::back_inserter(news.partial_cubes));
}

void log_partial_cubes(const RankEngine& engine) {
  ProofLog* proof = engine.task.context().proof;
  const SubtreeHolder* holder = engine.task.ports().subtrees.holder;
  if (proof == nullptr || holder == nullptr) return;
  for (const Cube& cube : holder->refuted_in_hand()) proof->add(negation(cube));
}

Router::Router(const Job& job, RankEngines& engines)
    : settings_(job.settings),
      formula_(job.formula),
      engines_(engines),
      assumed_(job.question.assumptions, job.formula.variables()) {
  Bulletin inherited;
  for (const Clause clause : job.start.clauses)
    inherited.clauses.add(clause, {EngineId::kEarlierRun, 0});
  inherited.elites = job.start.elites;
  deliver(inherited);
}

Digest Router::gather(const Pace& pace) {
  Digest digest;
  digest.tally.ranks = 1;
  digest.tally.volume = pace.volume;
  digest.subtrees.donated = std::exchange(undeliverable_, {});
  for (RankEngine& engine : engines_) gather_from(engine, pace, digest);
  return digest;
}

ClauseList Router::without_removed_variables(const ClauseList& clauses) {
  if (occurs_.empty()) {
    occurs_.resize(formula_.variables());
    for (const Lit lit : formula_.literals()) occurs_[lit.var()] = true;
  }
  ClauseList kept;
  for (const Clause clause : clauses) {
    if (std::ranges::all_of(clause, [&](Lit lit) -> bool { return occurs_[lit.var()]; }))
      kept.add(clause);
  }
  return kept;
}

void Router::gather_from(RankEngine& engine, const Pace& pace, Digest& digest) {
  SubtreeHolder* const holder = engine.task.ports().subtrees.holder;
  if (pace.closing && holder != nullptr) holder->surrender();
  ClauseTray& exports = engine.task.ports().exports;
  if (pace.share && settings_.share_clauses && !exports.empty()) {
    SharedClauses own{exports.take(), {}};
    if (has_assumptions_as_clauses(engine)) own.clauses = assumed_.discharge(own.clauses);
    if (engine.has_input) own.clauses = without_removed_variables(own.clauses);
    own.origins.assign(own.clauses.size(), engine.id);
    engine.exported += own.clauses.size();
    digest.clauses = merge(digest.clauses, own, literal_budget(1, pace.volume));
  }
  if (pace.share && settings_.share_assignments && engine.unshared)
    digest.elites =
        merge(std::move(digest.elites), {*std::exchange(engine.unshared, std::nullopt)});
  if (pace.report_partial_cubes) log_partial_cubes(engine);
  gather_subtrees(engine, pace.report_partial_cubes, digest.subtrees);
  digest.cases.take_in(std::exchange(engine.task.ports().cases.found, {}));
  digest.models.append(std::exchange(engine.task.ports().models, {}));
  digest.warnings.merge(std::exchange(engine.task.ports().warnings, {}));
  if (!digest.restriction)
    digest.restriction = std::exchange(engine.task.ports().restrictions.offered, std::nullopt);
  count_in(engine, digest.tally);
  if (const auto& pooled = engine.slot.time.pooled) {
    ByApproach<Evidence>& all = digest.evidence ? *digest.evidence : digest.evidence.emplace();
    all[pooled->approach] = merge(all[pooled->approach], evidence_of(engine));
  }
}

void Router::deliver(const Bulletin& bulletin) {
  if (bulletin.snapshot_engine) ++snapshots_asked_;
  if (engines_.empty()) return;
  if (bulletin.mix) deliver_mix(*bulletin.mix);
  for (RankEngine& engine : engines_) deliver_to(engine, bulletin);
  if (!bulletin.elites.empty()) deliver_elites(bulletin.elites);
}

void Router::deliver_mix(const Mix& mix) {
  const ByApproach<double> parts = parts_of(mix, engines_.front().id.rank);
  for (RankEngine& engine : engines_) {
    engine.urgent_part = urgent_part_of(parts);
    if (const auto& pooled = engine.slot.time.pooled) engine.part = parts[pooled->approach];
  }
}

void Router::deliver_to(RankEngine& engine, const Bulletin& bulletin) {
  Ports& ports = engine.task.ports();
  ports.grants.urgency = bulletin.subtrees.urgency;
  ports.exports.set_volume(bulletin.pace.volume);
  if (bulletin.snapshot_engine)
    ports.checkpoints.request = bulletin.snapshot_engine == engine.id ? snapshots_asked_ : 0;
  const bool searching = engine.task.outcome() == Outcome::NotYet;
  // Splits come first, so that a spare is not given back as it arrives.
  for (const EngineId giver : bulletin.subtrees.splits) {
    if (giver == engine.id && searching && ports.subtrees.holder != nullptr) give_away(ports);
  }
  for (const OwnedCube& grant : bulletin.subtrees.grants) {
    if (grant.engine != engine.id) continue;
    // A grant that replaced another would lose a subtree, and the run would never end.
    assert(!ports.grants.grant);
    if (engine.task.alive())
      ports.grants.grant = Grant{grant.cube, bulletin.subtrees.unserved};
    else
      undeliverable_.push_back(grant.cube);
  }
  if (searching && engine.slot.engine.kind->abilities.divides_cases)
    ports.cases.heard.take_in(bulletin.cases);
  if (searching && !engine.is_apart) deliver_clauses(engine, bulletin.clauses);
}

bool Router::has_assumptions_as_clauses(const RankEngine& engine) const {
  return !assumed_.empty() && engine.task.context().resident == nullptr;
}

void Router::deliver_clauses(RankEngine& engine, const SharedClauses& shared) const {
  assert(shared.origins.size() == shared.clauses.size());
  // Most reserves never start, so they are not worth the copying of more than the best clauses.
  constexpr size_t kLongestForDormant = 3;
  const size_t longest = engine.is_dormant() ? kLongestForDormant : SIZE_MAX;
  const bool shortens = has_assumptions_as_clauses(engine);
  std::vector<Lit> rest;
  for (uint32_t i = 0; i < shared.clauses.size(); ++i) {
    if (shared.origins[i] == engine.id || (shortens && !assumed_.apply(shared.clauses[i], rest)))
      continue;
    const Clause clause = shortens ? Clause(rest) : shared.clauses[i];
    if (clause.size() <= longest) engine.task.ports().imports.add(clause);
  }
}

void Router::deliver_elites(const std::vector<Elite>& fresh) {
  elites_ = merge(std::move(elites_), fresh);
  SharedAssignments unpacked;
  for (const Elite& elite : elites_)
    unpacked.push_back(std::make_shared<const Assignment>(elite.unpack()));
  for (RankEngine& engine : engines_) {
    SharedAssignments& others = engine.task.ports().elites;
    others.clear();
    for (size_t i = 0; engine.task.alive() && i < elites_.size(); ++i) {
      if (elites_[i].origin != engine.id) others.push_back(unpacked[i]);
    }
  }
}

}  // namespace posse
