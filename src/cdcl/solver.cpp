#include "cdcl/solver.hpp"

#include "cdcl/intake.hpp"
#include "cdcl/saving.hpp"
#include "cdcl/search/search.hpp"

namespace posse::cdcl {
namespace {

/// Gives the fixed and the removed variables their values in `ids`, an assignment by id that
/// satisfies the remaining clauses.
void complete(const Names& names, const RemovedClauses& removed, Assignment& ids) {
  for (Var id = 0; id < names.ids(); ++id) {
    if (const Value value = names.fixed_value(Lit(id, true)); value != kOpen)
      ids[id] = value == kTrue;
  }
  removed.extend(ids);
}

/// Overwrites the variables of `user` that the solver has met.
void copy_to_user(const Names& names, const Assignment& ids, Assignment& user) {
  for (Var id = 0; id < names.ids(); ++id) {
    if (const Lit lit = names.user_of_id(Lit(id, true)); lit.var() < user.size())
      user[lit.var()] = ids[id];
  }
}

}  // namespace

struct Solver::Parts {
  Parts(const Settings& chosen, Callbacks& callbacks, Tracer* tracer)
      : settings(chosen), db(callbacks, tracer, chosen.check) {}

  /// A value for every id. `value_of(var)` gives those of the active variables.
  template <class ValueOf>
  Assignment by_id(const ValueOf& value_of) {
    Assignment ids(db.names.ids());
    for (Var var = 0; var < db.variables(); ++var) {
      if (db.flags[var].removed) continue;
      const Lit lit(var, true);
      const Value fixed = db.trail.root_value(lit);
      ids[db.names.id_of_inner(lit).var()] = fixed == kOpen ? value_of(var) : fixed == kTrue;
    }
    complete(db.names, db.removed, ids);
    db.clock.count(ids.size() + db.removed.literals() / 2);
    return ids;
  }

  Assignment for_user(const Assignment& ids, Var variables) const {
    Assignment values(variables);
    copy_to_user(db.names, ids, values);
    return values;
  }

  /// Restarts the search with the saved phases as `change` leaves them.
  template <class Change>
  void rephase(const Change& change) {
    intake.finish();
    heuristics.backtrack(0);
    search.skip_lucky();
    change(heuristics.phases.saved);
    heuristics.phases.retarget();
    db.clock.spend(db.variables());
  }

  Settings settings;
  Database db;
  Heuristics heuristics{db, settings.score_memory};
  Intake intake{db, heuristics, settings.phase};
  Search search{db, heuristics, settings};
  SnapshotMemory snapshot_memory;
  /// By id.
  std::vector<uint8_t> projected;
};

Solver::Solver(const Settings& settings, Callbacks& callbacks, Tracer* tracer)
    : parts_(std::make_unique<Parts>(settings, callbacks, tracer)) {}

Solver::~Solver() = default;

void Solver::add(Clause clause) { parts_->intake.add(clause); }

void Solver::add(const Formula& formula) {
  const Settings& settings = parts_->settings;
  if (settings.eliminate && formula.literals().size() >= settings.large_literals &&
      parts_->db.names.ids() == 0)
    return parts_->intake.add_trimmed(formula);
  for (const Clause clause : formula) add(clause);
}

void Solver::expect(std::span<const Lit> literals) { parts_->intake.expect(literals); }

bool Solver::import(Clause clause, uint32_t glue) {
  parts_->intake.finish();
  return parts_->intake.import(clause, glue);
}

Status Solver::solve(std::span<const Lit> assumptions, Limits limits) {
  Database& db = parts_->db;
  std::vector<Lit> ids = parts_->intake.freeze(assumptions);
  parts_->intake.finish();
  parts_->search.assume(std::move(ids));
  const Status status =
      parts_->search.run(Budget(db.clock, db.clock.steps_in(limits.ticks)),
                         db.statistics.conflicts + std::min(limits.conflicts, Limits().conflicts));
  db.statistics.steps = db.clock.now();
  db.clock.pay();
  return status;
}

Assignment Solver::model(Var variables) {
  const Database& db = parts_->db;
  assert(db.trail.size + db.removed_variables == db.variables());
  const Assignment ids = parts_->by_id([&](Var var) { return db.trail[Lit(var, true)] == kTrue; });
  if (const Audit* audit = db.proof.audit()) audit->verify_model(ids);
  return parts_->for_user(ids, variables);
}

std::vector<Lit> Solver::failed() const {
  std::vector<Lit> failed = parts_->search.failed();
  for (Lit& lit : failed) lit = parts_->db.names.user_of_id(lit);
  return failed;
}

void Solver::project(std::span<const Var> variables) {
  std::vector<Lit> literals;
  for (const Var var : variables) literals.emplace_back(var, true);
  const std::vector<Lit> ids = parts_->intake.freeze(literals);
  parts_->projected.resize(parts_->db.names.ids());
  for (const Lit id : ids) parts_->projected[id.var()] = 1;
  // A lucky model has no decisions to tell.
  parts_->search.skip_lucky();
}

std::vector<Lit> Solver::pin() {
  std::vector<Lit> decisions = parts_->search.pin(parts_->projected);
  for (Lit& lit : decisions) lit = parts_->db.names.user_of_id(lit);
  return decisions;
}

Assignment Solver::best(Var variables) {
  parts_->intake.finish();
  const Assignment& phases = parts_->heuristics.phases.best;
  return parts_->for_user(parts_->by_id([&](Var var) { return phases[var] != 0; }), variables);
}

uint64_t Solver::best_version() const { return parts_->heuristics.phases.improvements; }

void Solver::set_phases(const Assignment& values) {
  const Names& names = parts_->db.names;
  parts_->rephase([&](Assignment& saved) {
    for (Var var = 0; var < saved.size(); ++var) {
      const Lit user = names.user_of_id(names.id_of_inner(Lit(var, true)));
      if (user.var() < values.size()) saved[var] = values[user.var()];
    }
  });
}

void Solver::set_phases(std::span<const Lit> literals) {
  const Names& names = parts_->db.names;
  parts_->rephase([&](Assignment& saved) {
    for (const Lit user : literals) {
      const Lit id = names.id_of_user(user);
      if (id != kNoLit && names.inner_of_id(id) != kNoLit) make_true(saved, names.inner_of_id(id));
    }
  });
}

void Solver::simplify(uint64_t rounds) {
  parts_->intake.finish();
  for (uint64_t round = 0; round < rounds; ++round) parts_->search.simplify();
  parts_->db.clock.pay();
}

void Solver::scale_rewriting(double factor) {
  parts_->settings = with_rewriting(parts_->settings, factor);
  parts_->search.hasten_simplification();
}

Simplified Solver::take_simplified() && {
  assert(!parts_->settings.factor);
  Database& db = parts_->db;
  parts_->intake.finish();
  parts_->search.compact_variables();
  ClauseList clauses;
  const auto add = [&](Clause clause) {
    for (const Lit lit : clause)
      clauses.literals.push_back(db.names.user_of_id(db.names.id_of_inner(lit)));
    clauses.close();
  };
  if (db.refuted) {
    add({});
  } else {
    db.for_each_binary([&](Lit first, Lit second) { add(std::array{first, second}); });
    db.for_each_irredundant([&](Ref, const StoredClause& clause) { add(clause.literals()); });
  }
  const auto kept = std::make_shared<std::pair<Names, RemovedClauses>>(std::move(db.names),
                                                                       std::move(db.removed));
  parts_.reset();
  return {std::move(clauses), [kept](Assignment& values) {
            const auto& [names, removed] = *kept;
            Assignment ids(names.ids());
            for (Var id = 0; id < ids.size(); ++id)
              ids[id] = values[names.user_of_id(Lit(id, true)).var()];
            complete(names, removed, ids);
            copy_to_user(names, ids, values);
          }};
}

void Solver::halve_learned() {
  parts_->intake.finish();
  parts_->snapshot_memory = {};
  parts_->search.halve_learned();
}

void Solver::widen_learned(double factor) { parts_->search.widen_learned(factor); }

Snapshot Solver::save(Var variables, const std::function<void()>& pause) {
  parts_->intake.finish();
  Snapshot snapshot =
      save_formula(parts_->db, parts_->heuristics, variables, parts_->snapshot_memory, pause);
  snapshot.schedule = parts_->search.schedule();
  return snapshot;
}

void Solver::load(const Snapshot& snapshot, const Formula& formula) {
  load_formula(snapshot, formula, parts_->db, parts_->heuristics, parts_->intake);
  parts_->search.resume(snapshot.schedule);
  parts_->db.clock.pay();
}

const Statistics& Solver::statistics() const { return parts_->db.statistics; }

bool Solver::is_simplifying() const { return parts_->search.is_simplifying(); }

Var Solver::open_variables(Var end) const {
  const Database& db = parts_->db;
  Var count = 0;
  for (Var var = 0; var < db.variables(); ++var) {
    const Lit id = db.names.id_of_inner(Lit(var, true));
    count += db.is_active(var) && db.names.user_of_id(id).var() < end ? 1 : 0;
  }
  return count;
}

}  // namespace posse::cdcl
