#include "searches/structure/symmetry/fixing.hpp"

#include <cmath>

#include "searches/structure/symmetry/generators.hpp"
#include "searches/structure/symmetry/leaders.hpp"

namespace posse::symmetry {
namespace {

class Fixer {
 public:
  Fixer(Remainder& rest, const FixingLimits& limits, Meter& meter)
      : rest_(rest), limits_(limits), meter_(meter) {}

  Fixing run(const std::function<void(double)>& on_symmetry) && {
    for (size_t earlier = SIZE_MAX;
         std::exchange(earlier, cuts_.size()) != cuts_.size() && goes_on();) {
      std::vector<Permutation> generators = detect(on_symmetry);
      if (generators.empty()) break;
      Group group(rest_.variables(), meter_);
      Leaders leaders(rest_, group, meter_);
      meter_.spend(50 * size_t{rest_.variables()});
      // The cuts for one set move no literal of another, whose symmetries therefore stay.
      for (std::vector<Permutation>& set :
           independent_sets(std::move(generators), rest_.variables()))
        use_up(std::move(set), group, leaders);
    }
    return {std::move(cuts_), unproved_worth_, lacked_time_ || meter_.spent() >= limits_.deadline};
  }

 private:
  bool has_room() const { return lemmas_ <= limits_.lemmas.value_or(0); }
  bool goes_on() const {
    return !rest_.is_refuted() && has_room() && meter_.spent() < limits_.deadline;
  }

  /// It leaves half of the time for the cuts.
  std::vector<Permutation> detect(const std::function<void(double)>& on_symmetry) {
    const Ticks deadline = std::midpoint(meter_.spent(), limits_.deadline);
    const Remainder::Compact compact = rest_.compact();
    const std::vector<Var>& outer = compact.outer;
    first_variables_ = std::max(first_variables_, outer.size());
    std::vector<Permutation> generators;
    std::vector<uint8_t> is_moved(outer.size());
    size_t moved = 0;
    const auto take = [&](Permutation symmetry) {
      for (auto& [var, image] : symmetry) {
        moved += std::exchange(is_moved[var], 1) == 0 ? 1 : 0;
        var = outer[var];
        image = Lit(outer[image.var()], image.positive());
      }
      generators.push_back(std::move(symmetry));
      on_symmetry(share_of(moved));
    };
    find_generators(static_cast<Var>(outer.size()), compact.clauses, meter_, deadline, take);
    lacked_time_ = lacked_time_ || meter_.spent() >= deadline;
    return generators;
  }

  double share_of(size_t variables) const {
    return static_cast<double>(variables) / static_cast<double>(first_variables_);
  }

  void use_up(std::vector<Permutation> generators, Group& group, Leaders& leaders) {
    for (std::optional<Choice::Grade> first_grade; goes_on();) {
      group.reset(std::move(generators), [this](Var var) { return rest_.matters(var); });
      if (!first_grade) leaders.plan();
      const std::optional<Choice> choice = leaders.next();
      // The symmetries for a better cut may only have been lost, so the next round looks first.
      if (!choice || choice->grade > first_grade.value_or(choice->grade)) return;
      if (!first_grade) first_grade = choice->grade;
      cut(*choice, group, leaders);
      generators = group.take_stabilizer(choice->leader);
    }
  }

  void cut(const Choice& choice, Group& group, const Leaders& leaders) {
    const Lit leader = choice.leader;
    const std::vector<Lit> orbit = group.explore(leader);
    const bool fixes_leader = !choice.alternatives.empty();
    // Unless the leader satisfies the new clauses, they must be closed under its stabilizer.
    Cut made{.time = rest_.now(),
             .clauses = rest_.clauses(),
             .own_until = 0,
             .leader = leader,
             .fixes_leader = fixes_leader,
             .followers =
                 fixes_leader ? choice.alternatives : std::vector(orbit.begin() + 1, orbit.end()),
             .worth = std::log2(orbit.size()) * share_of(group.moved_variables())};
    if (limits_.lemmas && !justify(made, group)) return;
    if (fixes_leader)
      rest_.fix(leader, Remainder::Cause::Implied);
    else
      subordinate(made, leaders);
    made.own_until = rest_.now();
    rest_.settle();
    made.own_until = std::min(made.own_until, rest_.now());
    cuts_.push_back(std::move(made));
  }

  /// All followers are judged before any changes the formula, so that symmetric ones fare alike.
  void subordinate(const Cut& made, const Leaders& leaders) {
    const auto falsities = leaders.falsities_of(made.followers, made.leader);
    for (size_t i = 0; i < falsities.size(); ++i) {
      if (falsities[i])
        rest_.fix(~made.followers[i], *falsities[i]);
      else
        rest_.add(made.leader, ~made.followers[i]);
    }
  }

  /// False if that goes beyond a limit.
  bool justify(Cut& made, const Group& group) {
    constexpr uint64_t kLemmasPerDefinition = 4;
    // So the limit also bounds the memory for the symmetries.
    constexpr uint64_t kLemmasPerStoredMove = 30;
    for (const Lit follower : made.followers) {
      const Permutation& symmetry = made.symmetries.emplace_back(group.from_root(follower));
      assert(mapped_by(symmetry, made.leader) == follower);
      uint64_t lemmas = made.symmetries.size();
      // A clause takes two lemmas, and most are counted for two of their literals.
      for (const auto& [var, image] : symmetry)
        lemmas +=
            kLemmasPerDefinition + rest_.live_clauses_with(image) + rest_.live_clauses_with(~image);
      made.lemmas += lemmas;
      lemmas_ += std::max(lemmas, kLemmasPerStoredMove * symmetry.size());
      if (!has_room()) unproved_worth_ = made.worth;
      if (!goes_on()) return false;
    }
    return true;
  }

  Remainder& rest_;
  const FixingLimits& limits_;
  Meter& meter_;
  std::vector<Cut> cuts_;
  /// Those that mattered in the first round.
  size_t first_variables_ = 0;
  uint64_t lemmas_ = 0;
  double unproved_worth_ = 0;
  bool lacked_time_ = false;
};

}  // namespace

Fixing fix_symmetries(Remainder& rest, const FixingLimits& limits, Meter& meter,
                      const std::function<void(double)>& on_symmetry) {
  return Fixer(rest, limits, meter).run(on_symmetry);
}

}  // namespace posse::symmetry
