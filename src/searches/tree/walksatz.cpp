// WalkSatz (Habet, Li, Devendeville and Vasquez): WalkSAT at the nodes of a shallow Satz tree.
//
// The paper walks at all 15 nodes of the depth-3 tree and then gives up; `complete=false` does
// that, and with `implied=follow` it is the published procedure. Otherwise an engine takes one
// subtree from the shared pool, and alternates between a walk at one of the nodes on the way to it
// and an equal amount of Satz search inside it; more, once the end of the tree is in sight.
#include <cassert>

#include "dpll/tree_search.hpp"
#include "searches/local/seeding.hpp"
#include "searches/tree/kinds.hpp"
#include "searches/tree/node_walk.hpp"
#include "searches/tree/satz.hpp"

namespace posse {
namespace {

class WalkSatz final : public TreeSearch {
 public:
  explicit WalkSatz(Context& context)
      : TreeSearch(context, satz_formula(context), context.options.count("depth"),
                   satz_brancher(context.meter)),
        depth_(context.options.count("depth")),
        max_flips_(context.options.count("max-flips")),
        max_tries_(context.options.count("max-tries")) {}

  Outcome search() override {
    return context_.options.flag("complete") ? alternate() : walk_only();
  }

  std::optional<Assignment> take_best() override {
    keep_best();
    return record_.take();
  }

 private:
  /// Work that the walk and the tree search do before the other has its turn.
  static constexpr Ticks kTurn = 2'000'000;

  /// The paper's Algorithm 5.
  Outcome walk_only() {
    PathProof unproved(nullptr);
    SatzBrancher satz(formula(), context_.meter, unproved);
    for (std::vector<Cube> pending(1); !pending.empty();) {
      const Cube node = std::move(pending.back());
      pending.pop_back();
      ++context_.counters.nodes;
      const Choice choice = satz.visit(node, node.empty() ? 0 : node.size() - 1);
      if (choice.kind == Choice::Kind::Conflict) continue;
      if (choice.kind == Choice::Kind::Model) return found(satz.model());
      Propagator& propagator = satz.propagator();
      const size_t mark = propagator.trail().size();
      for (const Lit pure : satz.pure_literals()) propagator.assign(pure);
      assert(propagator.trail().size() <= mark + satz.pure_literals().size());
      walk_ = NodeWalk::at(propagator, context_);
      propagator.undo(mark);
      if (!walk_) continue;
      for (uint64_t tries = 0; tries < std::max<uint64_t>(1, max_tries_); ++tries) {
        begin_try();
        if (continue_try(UINT64_MAX)) return found(walk_->best());
        keep_best();
      }
      if (node.size() == depth_) continue;
      for (const Lit side : {~choice.first, choice.first}) {
        pending.push_back(node);
        pending.back().push_back(side);
      }
    }
    return Outcome::Exhausted;
  }

  Outcome alternate() {
    Meter& meter = context_.meter;
    for (double walked = 0, searched = 0;;) {
      const Ticks before = meter.spent();
      const bool may_walk =
          flips_left_ > 0 || max_tries_ == 0 || context_.counters.tries < max_tries_;
      if (has_subtree() && (searched <= walked || !may_walk)) {
        while (has_subtree() && meter.spent() < before + kTurn) {
          if (const Outcome outcome = step(); outcome != Outcome::NotYet) return outcome;
        }
        searched +=
            static_cast<double>(meter.spent() - before) / std::max(1.0, context_.grants.urgency());
      } else if (may_walk) {
        if (flips_left_ == 0) begin_try_at_next_node();
        if (walk_ && continue_try(before + kTurn)) return found(walk_->best());
        if (has_subtree()) walked += static_cast<double>(meter.spent() - before);
      } else {
        context_.subtrees.wait(meter);
      }
    }
  }

  /// Every other try is at the subtree's own root, the others at the nodes above it in turn. An
  /// engine that is waiting for a subtree walks at the root of the tree.
  void begin_try_at_next_node() {
    keep_best();
    // Preparing a node must not outweigh the walks there.
    if (context_.meter.spent() >= move_on_at_) {
      const Ticks before = context_.meter.spent();
      const auto cube = has_subtree() ? subtree() : std::span<const Lit>();
      const size_t above = std::min(cube.size(), depth_);
      const size_t length = ++visits_ % 2 == 1 || above == 0 ? cube.size() : visits_ / 2 % above;
      prepare(Cube(cube.begin(), cube.begin() + static_cast<ptrdiff_t>(length)));
      if (walk_) move_on_at_ = before + 5 * (context_.meter.spent() - before);
    }
    if (walk_) begin_try();
  }

  void prepare(const Cube& node) {
    walk_.reset();
    Propagator propagator(formula());
    const bool open = !propagator.refuted() &&
                      std::ranges::all_of(node, [&](Lit lit) { return propagator.assign(lit); });
    context_.meter.spend(1000 + propagator.take_ticks());
    if (!open) return;
    const bool shares = node.empty() && !std::exchange(has_shared_root_, true);
    walk_ = NodeWalk::at(propagator, context_, shares ? &context_.exports : nullptr);
  }

  void begin_try() {
    Random& random = context_.random;
    const bool averaging = context_.options.flag("averaging") && !last_.empty() &&
                           random.below(30) > 0 && seeding_.allows(random);
    const Assignment* elite = averaging ? context_.elites.pick(context_.random) : nullptr;
    seeded_ = elite != nullptr;
    if (seeded_) ++context_.counters.seeded_restarts;
    ++context_.counters.tries;
    flips_left_ = max_flips_;
    walk_->start(elite != nullptr ? average(last_, *elite, random)
                                  : random_assignment(context_.formula.variables(), random));
  }

  /// Walks until the try or the turn is over. True at a model.
  bool continue_try(Ticks until) {
    do {
      flips_left_ -= walk_->walk(flips_left_);
    } while (flips_left_ > 0 && walk_->fewest_falsified() > 0 && context_.meter.spent() < until);
    if (flips_left_ == 0) {
      last_ = walk_->best();
      seeding_.record(seeded_, walk_->fewest_falsified());
    }
    return walk_->fewest_falsified() == 0;
  }

  Outcome found(Assignment model) {
    context_.model = std::move(model);
    return Outcome::Model;
  }

  void keep_best() {
    if (walk_ && record_.beaten_by(walk_->fewest_falsified())) {
      record_.set(walk_->best(), walk_->fewest_falsified());
    }
  }

  size_t depth_;
  uint64_t max_flips_;
  uint64_t max_tries_;
  std::unique_ptr<NodeWalk> walk_;
  uint64_t flips_left_ = 0;
  uint64_t visits_ = 0;
  Ticks move_on_at_ = 0;
  Assignment last_;  // the best of the last try
  Seeding seeding_;
  bool seeded_ = false;  // whether this try began from an elite
  bool has_shared_root_ = false;
  Record record_;
};

}  // namespace

EngineKind walksatz_kind() {
  const OptionTable walk = {
      real_option("noise", 0.5, 0, 1, "probability of the random move when no flip is free"),
      choice_option("implied", {"weigh", "follow", "ignore"}, "weigh",
                    "what a greedy flip implies: scored and flipped with it; only flipped, as "
                    "published; or neither"),
      count_option("max-flips", 100'000, 1, kMaxCount, "flips in a try"),
      count_option("max-tries", 0, 0, kMaxCount,
                   "tries in all, 0 for no limit; with complete=false, tries at each node"),
      flag_option("averaging", false, "begin tries from averages with other engines' assignments"),
      flag_option("complete", true,
                  "search the subtrees to the end; false: only walk, as published"),
  };
  return {"walksatz",
          "WalkSatz: WalkSAT with implications at the nodes of a Satz tree",
          Family::Tree,
          satz_options(3) + walk,
          make_engine<WalkSatz>,
          {.complete = [](const Options& options) { return options.flag("complete"); },
           .footprint = takes<Footprint{.per_literal = 16, .per_clause = 72, .per_variable = 16}>}};
}

}  // namespace posse
