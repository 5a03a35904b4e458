#include "fuzz/properties.hpp"

#include <sstream>

#include "cdcl/solver.hpp"
#include "check/checker.hpp"
#include "cnf/dimacs.hpp"
#include "cnf/encode.hpp"
#include "exchange/saved_proof.hpp"
#include "exchange/subtrees.hpp"
#include "planning/plan.hpp"
#include "posse/error.hpp"
#include "proof/drat.hpp"
#include "proof/lrat/pruner.hpp"
#include "support/checkpoints.hpp"

namespace posse::testing {
namespace {

void require(bool holds, const char* property) {
  if (!holds) throw std::logic_error(property);
}

template <class Read>
auto unless_refused(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const UserError& error) {
    require(*error.what() != 0, "a refusal has a message");
    return std::nullopt;
  }
}

std::optional<Input> read_formula(std::string_view bytes, Strictness strictness) {
  return unless_refused(
      [&] { return read_dimacs(open_memory(std::string(bytes)), "f", strictness); });
}

void require_extras_in_range(const Input& input) {
  const auto are_listed = [](std::span<const Lit> literals, Var variables) {
    return std::ranges::all_of(literals, [&](Lit lit) { return lit.var() < variables; });
  };
  const Constraints& constraints = input.constraints;
  const Formula written = input.written();
  for (const Clause literals : {written.literals(), Clause(constraints.parities.literals),
                                Clause(constraints.cardinalities.literals.literals)}) {
    require(are_listed(literals, std::min(input.variables, input.formula.variables())),
            "a model lists every variable that is written");
  }
  require(constraints.cardinalities.literals.size() == constraints.cardinalities.least.size(),
          "each cardinality constraint has a bound");
  uint32_t clauses = 0;
  for (const InputQuery& query : input.queries) {
    require(
        std::exchange(clauses, query.clauses) <= query.clauses && clauses <= input.formula.size(),
        "queries stand between the clauses");
    require(query.variables <= input.variables && are_listed(query.assumptions, query.variables),
            "a query's model lists its assumptions");
  }
}

/// Parities on a ring of three variables: unsatisfiable if `odd`, but not by propagation.
Formula ring(bool odd) {
  ClauseList clauses;
  for (Var var = 0; var < 3; ++var)
    add_parity(clauses, std::array{var, (var + 1) % 3}, odd && var == 0);
  add_parity(clauses, std::array<Var, 3>{2, 3, 4}, true);
  return {5, std::move(clauses)};
}

void search_from(const Snapshot& snapshot, const Formula& formula) {
  struct : cdcl::Callbacks {
    void spend(Ticks /*ticks*/) override {}
  } host;
  cdcl::Solver solver({.check = false}, host);
  solver.load(snapshot, formula);
  for (Var var = 1; var < snapshot.user_variables; var += 2)
    solver.import(std::array{Lit(var - 1, true), Lit(var, false)}, 1);
  solver.simplify(1);
  const Status status = solver.solve({}, {.conflicts = 100});
  if (status == Status::Unsatisfiable) return;
  if (status == Status::Satisfiable) solver.model(snapshot.user_variables);
  require(!solver.save(snapshot.user_variables).flaw(), "a snapshot leads to one without a flaw");
}

/// The steps need not add up.
void prune(const Formula& formula, ProofLog& log) {
  ProofLog pruned("");
  Pruner pruner(formula, log, pruned);
  try {
    while (!pruner.read_forwards()) continue;
    if (pruner.final_round() == ProofNeeds::kNever) return;
    pruner.conclude();
    while (!pruner.undo_from(0)) continue;
  } catch (const std::runtime_error& error) {
    require(*error.what() != 0, "a refusal has a message");
  }
}

}  // namespace

bool dimacs_property(std::string_view bytes) {
  const auto relaxed = read_formula(bytes, Strictness::Relaxed);
  for (const Strictness strictness : {Strictness::Usual, Strictness::Strict}) {
    const auto input = read_formula(bytes, strictness);
    require(!input || (relaxed && input->formula.hash() == relaxed->formula.hash()),
            "strictness changes no reading");
  }
  if (!relaxed) return false;
  const Formula& formula = relaxed->formula;
  require_extras_in_range(*relaxed);
  for (const Lit lit : formula.literals())
    require(lit.var() < formula.variables(), "literals are in range");
  std::ostringstream text;
  write_dimacs(text, formula);
  const auto again = read_formula(text.view(), Strictness::Strict);
  require(again && again->formula.hash() == formula.hash(), "a formula survives writing");
  return true;
}

bool portfolio_property(std::string_view bytes) {
  Settings settings;
  settings.portfolio = bytes;
  settings.proving = bytes.size() % 2 == 0;
  const auto plan = unless_refused([&] { return Plan(make_job(settings, {}), 40); });
  if (!plan) return false;
  const std::vector<Slot> slots = plan->slots(bytes.size() % 40);
  require(!slots.empty(), "every rank has an engine");
  for (const Slot& slot : slots) {
    require(parse_engine(slot.engine.text()).options.entries() == slot.engine.options.entries(),
            "an engine survives writing");
  }
  return true;
}

bool checkpoint_property(std::string_view bytes) {
  const FormulaStamp stamp{1, 9, 20};
  auto checkpoint = unless_refused([&] { return parse_checkpoint(bytes, stamp); });
  for (const std::string version : {"1", "2", "3"}) {
    if (checkpoint) break;
    const std::string body =
        "posse-checkpoint " + version + "\nformula 0000000000000001 9 20\n" + std::string(bytes);
    checkpoint =
        unless_refused([&] { return parse_checkpoint(body + checksum_line(crc_of(body)), stamp); });
  }
  if (!checkpoint) return false;
  const auto& [state, simplification, proof] = *checkpoint;
  const Formula formula = simplification ? simplification->formula : Formula(stamp.variables, {});
  for (const Lit lit : state.clauses.literals)
    require(lit.var() < formula.variables(), "literals are in range");
  require(SubtreePool(state.open).cover().complete() == state.open.empty(),
          "what is open is not refuted");
  require(through_a_file(*checkpoint, stamp) == checkpoint, "a checkpoint survives writing");
  if (simplification) {
    require(simplification->to_input(Assignment(formula.variables())).size() == stamp.variables,
            "assignments lead back to the input");
  }
  if (state.search) search_from(*state.search, formula);
  return true;
}

bool steps_property(std::string_view bytes) {
  const Formula formula = ring(true);
  Checkpoint checkpoint{.proof = ProofMark{.variables = 100}};
  checkpoint.proof->extend(bytes);
  // Short reads put the ends of segments inside steps.
  const auto read = [&, first_pass = true](uint64_t offset, size_t size) mutable {
    const std::string_view piece =
        bytes.substr(offset, first_pass ? std::min<size_t>(size, 7) : size);
    first_pass = first_pass && offset + piece.size() < bytes.size();
    return std::string(piece);
  };
  auto saved = unless_refused([&] { return SavedProof(checkpoint, formula, read, "s"); });
  if (!saved) return false;
  ProofLog log("", {}, true);
  std::move(*saved).hand_over(log);
  std::string steps;
  while (const auto segment = log.next_segment()) steps += segment->steps;
  require(steps.starts_with(bytes), "the saved steps come first");
  require(std::ranges::count(steps_as_text(steps), '\n') == std::ranges::count(steps, '\0'),
          "each step is a line of text");
  while (log.previous_segment()) continue;
  prune(formula, log);
  return true;
}

bool proof_property(std::string_view bytes) {
  const auto passes = [&](const Formula& formula) {
    return unless_refused(
               [&] { return check_proof(formula, open_memory(std::string(bytes)), "p"); })
        .has_value();
  };
  require(!passes(ring(false)), "a satisfiable formula has no refutation");
  return passes(ring(true));
}

}  // namespace posse::testing
