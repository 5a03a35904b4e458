#include "play.hpp"

#include <bitset>

#include "referee.hpp"

namespace posse::cdcl::tester {
namespace {

class Player {
 public:
  explicit Player(const Case& test)
      : settings_(test.settings()),
        variables_(test.variables()),
        referee_(variables_, test.tracing),
        solver_(settings_, referee_, test.tracing == Tracing::None ? nullptr : &referee_) {}

  void play(const std::vector<Step>& steps) {
    try {
      for (const Step& step : add_first_clauses(steps)) {
        take(step);
        if (events_[static_cast<size_t>(Event::Simplified)]) break;
        statistics_ = solver_.statistics();
      }
    } catch (const Interruption&) {
      note(Event::Interruption);
    }
    if (referee_.exports() > 0) note(Event::Export);
    if (referee_.undecided() > 0) note(Event::UndecidedClaim);
  }

  void add_to(Coverage& coverage) const {
    size_t row = 0;
    for (const StatisticField& field : kStatisticFields)
      coverage[row++] += statistics_.*field.member > 0 ? 1 : 0;
    for (size_t event = 0; event < events_.size(); ++event) coverage[row++] += events_[event];
  }

 private:
  void note(Event event) { events_.set(static_cast<size_t>(event)); }

  /// As one formula, which may be trimmed, in a third of the cases. Returns the other steps.
  std::span<const Step> add_first_clauses(std::span<const Step> steps) {
    if (settings_.seed % 3 != 0) return steps;
    ClauseList clauses;
    for (; !steps.empty() && steps.front().action == Action::Add; steps = steps.subspan(1)) {
      referee_.note_added(steps.front().literals);
      clauses.add(steps.front().literals);
    }
    solver_.add(Formula(variables_, std::move(clauses)));
    return steps;
  }

  Assignment seeded_values(uint64_t seed) const {
    Random random(seed);
    return random_assignment(variables_, random);
  }

  void solve(const Step& step) {
    Limits limits;
    if (step.first > 0) limits.conflicts = step.first;
    if (step.second > 0) limits.ticks = step.second;
    const Status status = solver_.solve(step.literals, limits);
    if (status == Status::Satisfiable) {
      referee_.check_model(solver_.model(variables_), step.literals);
      note(Event::Satisfiable);
    } else if (status == Status::Unsatisfiable) {
      const std::vector<Lit> failed = solver_.failed();
      referee_.check_failed(failed, step.literals);
      note(failed.empty() ? Event::Unsatisfiable : Event::FailedAssumptions);
    } else {
      const uint64_t conflicts = solver_.statistics().conflicts - statistics_.conflicts;
      if (step.second == 0 && conflicts < limits.conflicts)
        throw Fault("the solver gave up before its limit");
      note(Event::Unknown);
    }
  }

  void take(const Step& step) {
    switch (step.action) {
      case Action::Add:
        referee_.note_added(step.literals);
        return solver_.add(step.literals);
      case Action::Import:
        if (referee_.admit_import(step.literals) && solver_.import(step.literals, step.first))
          note(Event::Import);
        return;
      case Action::Solve:
        return solve(step);
      case Action::Simplify:
        return solver_.simplify(step.first);
      case Action::SetPhases:
        return solver_.set_phases(seeded_values(step.first));
      case Action::Best:
        return referee_.check_best(solver_.best(variables_));
      case Action::HalveLearned:
        return solver_.halve_learned();
      case Action::Export:
        return referee_.want_exports(step.first);
      case Action::Throw:
        return referee_.interrupt_at(step.first);
      case Action::TakeSimplified:
        if (settings_.factor) return;
        referee_.check_simplified(std::move(solver_).take_simplified(), seeded_values(step.first));
        return note(Event::Simplified);
    }
  }

  Settings settings_;
  Var variables_;
  Referee referee_;
  Solver solver_;
  /// As of the last step that the solver outlived.
  Statistics statistics_;
  std::bitset<kEventNames.size()> events_;
};

}  // namespace

void play(const Case& test, Coverage& coverage) {
  Player player(test);
  player.play(test.steps);
  player.add_to(coverage);
}

}  // namespace posse::cdcl::tester
