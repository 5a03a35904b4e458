#include "dpll/lookahead.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <deque>
#include <numeric>

#include "cnf/reduction.hpp"
#include "dpll/bulk_search.hpp"
#include "dpll/lanes.hpp"
#include "dpll/literal_weights.hpp"
#include "dpll/path_brancher.hpp"

namespace posse {
namespace {

// Sweeps without a failed literal after which probing ends: at first, and once under way.
constexpr int kFirstSweeps = 5;
constexpr int kFurtherSweeps = 2;
constexpr float kTriggerDecay = 0.9F;

/// A bulk search takes the nodes with at most so many free variables. That reach starts small, and
/// moves by this much after each search until half of them take the wanted number of steps. Before
/// the first search it grows at every node, since the look-ahead's leaves may all lie beyond it.
constexpr double kFirstBulkReach = 32;
constexpr double kBulkReachStep = 0.25;
/// One that takes this many times the wanted steps gives up, so that no node takes long.
constexpr uint64_t kBulkPatience = 32;

class LookaheadBrancher final : public PathBrancher {
 public:
  LookaheadBrancher(const Formula& formula, const Options& options, Meter& meter, PathProof& proof)
      : PathBrancher(formula, meter),
        proof_(proof),
        double_looks_(options.count("double-looks")),
        bulk_steps_(proof.is_on() ? 0 : options.count("bulk-steps")),
        room_(4'000'000 + 4 * formula.literals().size()),
        weights_(formula.variables(), static_cast<float>(options.real("gamma"))),
        lanes_(formula.variables()),
        inner_lanes_(formula.variables()) {
    nodes_.push_back({Residual(formula), occurring_variables(formula)});
  }

 private:
  struct Node {
    Residual residual;
    std::vector<Var> vars;  // those that were free when the residual was sifted
    size_t depth = 0;
    size_t stored = 0;  // literals in this node and those above
  };

  Node& node() { return nodes_[top_]; }

  Choice examine(size_t depth, size_t kept) override {
    // A node that would take too much memory is dropped, and its children sift its parent.
    while (top_ > 0 && (node().depth > kept || node().depth == depth || node().stored > room_))
      --top_;
    assert(top_ < nodes_.size() && (top_ == 0 || node().depth < depth));
    if (++top_ == nodes_.size()) nodes_.emplace_back();
    node().depth = depth;
    for (const Node* source = &nodes_[top_ - 1];; source = &previous_) {
      if (!sift(*source)) return Choice::conflict();
      if (implied_.empty()) {
        if (node().residual.literals() == 0) return Choice::model();
        if (const auto choice = look()) return *choice;
      }
      std::swap(previous_.residual, node().residual);
      std::swap(previous_.vars, node().vars);
    }
  }

  /// False on a conflict. It leaves in implied_ what local clauses forced meanwhile.
  bool sift(const Node& source) {
    assert(top_ > 0);
    Node& here = node();
    here.residual.sift(source.residual, propagator_, implied_);
    here.stored = nodes_[top_ - 1].stored + here.residual.literals() + source.vars.size();
    keep_free(source.vars, here.vars);
    meter_.spend(source.residual.literals() + source.vars.size());
    return std::ranges::all_of(implied_, [&](Lit lit) { return propagator_.assign(lit); });
  }

  void keep_free(const std::vector<Var>& from, std::vector<Var>& to) const {
    to.resize(from.size());
    size_t count = 0;
    for (const Var var : from) {
      to[count] = var;
      count += propagator_.is_free(Lit(var, true)) ? 1 : 0;
    }
    to.resize(count);
  }

  /// Nothing if every scored variable was fixed, so that the node must be weighed again.
  std::optional<Choice> look() {
    Node& here = node();
    if (here.residual.literals() == here.residual.wide().size()) return branch_in_wide_clause();
    // Among wide clauses few literals fail, and a deeper look costs more than it prunes.
    const bool narrow = 2 * here.residual.short_literals() > here.residual.literals();
    for (int step = narrow ? 2 : 1; step > 0; --step) {
      weights_.update(here.residual, here.vars);
      meter_.spend(here.residual.literals() + 12 * here.vars.size());
    }
    if (!narrow) {
      if (const auto choice = search_in_bulk()) return choice;
    }
    preselect();
    lanes_.reset(probed_, here.vars);

    if (!probe(lanes_, kFirstSweeps)) return Choice::conflict();

    keep_free(here.vars, free_);
    const Lanes::Scores scores = lanes_.score(free_, weights_.gains());
    if (narrow && !look_twice(scores)) return Choice::conflict();

    return best_branch(scores);
  }

  /// Nothing if the node's subtree is too large for that.
  std::optional<Choice> search_in_bulk() {
    const Node& here = node();
    if (bulk_steps_ == 0 || !here.residual.wide().empty()) return std::nullopt;
    if (static_cast<double>(here.vars.size()) > bulk_reach_) {
      if (!has_searched_in_bulk_) move_bulk_reach(kBulkReachStep);
      return std::nullopt;
    }
    has_searched_in_bulk_ = true;
    free_ = here.vars;
    std::ranges::sort(free_, std::greater(),
                      [&](Var var) { return std::pair(weights_.product(var), var); });
    const auto result = bulk_.search(here.residual, free_, kBulkPatience * bulk_steps_, meter_);
    move_bulk_reach(bulk_.steps() < bulk_steps_ ? kBulkReachStep : -kBulkReachStep);
    if (result == BulkSearch::Result::GaveUp) return std::nullopt;
    if (result == BulkSearch::Result::Refuted) return Choice::conflict();
    for (size_t place = 0; place < free_.size(); ++place) {
      [[maybe_unused]] const bool consistent =
          propagator_.assign(Lit(free_[place], bulk_.value(place)));
      assert(consistent);
    }
    return Choice::model();
  }

  void move_bulk_reach(double step) {
    bulk_reach_ = std::min<double>(bulk_reach_ + step, BulkSearch::kMostVariables);
  }

  Choice branch_in_wide_clause() {
    const Clause clause = propagator_.formula()[node().residual.wide().front()];
    assert(!propagator_.is_satisfied(clause));
    return Choice::branch(
        *std::ranges::find_if(clause, [&](Lit lit) { return propagator_.is_free(lit); }));
  }

  /// The variables with the greatest products, roughly in order: a counting sort on the leading
  /// bits of the product has no branch to mispredict.
  void preselect() {
    constexpr int kClasses = 128;
    constexpr int kTop = (std::bit_cast<int32_t>(128.0F) >> 20);
    const std::vector<Var>& vars = node().vars;
    std::array<uint32_t, kClasses + 1> starts{};
    classes_.resize(vars.size());
    for (size_t i = 0; i < vars.size(); ++i) {
      const float product = weights_.product(vars[i]);
      classes_[i] = static_cast<uint8_t>(
          std::clamp(kTop - (std::bit_cast<int32_t>(product) >> 20), 0, kClasses - 1));
      ++starts[classes_[i] + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    assert(starts.back() == vars.size());
    probed_.resize(vars.size());
    for (size_t i = 0; i < vars.size(); ++i) probed_[starts[classes_[i]]++] = vars[i];
    probed_.resize(std::min(probed_.size(), Lanes::kVariables));
  }

  /// Sweeps until `patience` sweeps in a row have fixed nothing. False on a conflict. In a
  /// second look, under `supposed`, failed_ collects what was fixed other than by propagation.
  bool probe(Lanes& lanes, int patience, std::optional<Lit> supposed = std::nullopt) {
    const Node& here = node();
    for (int quiet = 0; quiet < patience; ++quiet) {
      lanes.sweep(here.residual);
      meter_.spend(5 * here.residual.short_literals() / 4 + 3 * here.vars.size());
      implied_.clear();
      if (!lanes.collect_failed(here.vars, implied_)) quiet = patience;
      const size_t failures = implied_.size();
      if (quiet + 1 >= patience) {
        keep_free(here.vars, free_);
        lanes.find_necessary(free_, implied_);
      }
      for (size_t i = 0; i < implied_.size(); ++i) {
        const Lit lit = implied_[i];
        if (propagator_.is_true(lit)) continue;
        if (proof_.is_on()) prove(lit, i < failures ? nullptr : &lanes, supposed);
        if (!fix(lit, lanes)) return false;
        if (supposed) failed_.push_back(lit);
        quiet = std::min(quiet, patience - kFurtherSweeps - 1);
      }
    }
    return true;
  }

  /// The opposite of `lit` has failed, or it is necessary by both lanes of a variable in `lanes`.
  void prove(Lit lit, const Lanes* lanes, std::optional<Lit> supposed) {
    if (!supposed || lit == ~*supposed) {
      if (lanes != nullptr) proof_.note({~lanes->cause_of(lit), lit});
      return proof_.note({lit});
    }
    if (lanes != nullptr) proof_.note({~*supposed, ~lanes->cause_of(lit), lit});
    proof_.note({~*supposed, lit});
  }

  bool fix(Lit lit, Lanes& lanes) {
    const size_t mark = propagator_.trail().size();
    if (!propagator_.assign(lit)) return false;
    for (const Lit fixed : std::span(propagator_.trail()).subspan(mark))
      lanes.assert_everywhere(fixed);
    return true;
  }

  /// Double look-ahead on the literals whose score passes a trigger. The trigger sinks at every
  /// node and rises to the score of each look that fails to refute, so it settles where they pay.
  bool look_twice(Lanes::Scores scores) {
    trigger_ *= kTriggerDecay;
    for (uint64_t looks = 0; looks < double_looks_; ++looks) {
      const auto lanes = std::span(scores).first(std::min(scores.size(), 2 * probed_.size()));
      const auto top = std::ranges::max_element(lanes);
      const float score = std::exchange(*top, -1);
      if (score <= trigger_) break;
      const Lit lit = lanes_.literal(static_cast<size_t>(top - lanes.begin()));
      if (!propagator_.is_free(lit)) continue;
      if (survives_second_look(lit)) {
        trigger_ = score;
        continue;
      }
      proof_.note({~lit});
      if (!fix(~lit, lanes_) || !probe(lanes_, kFurtherSweeps)) return false;
    }
    return true;
  }

  bool survives_second_look(Lit lit) {
    assert(propagator_.is_free(lit));
    const size_t mark = propagator_.trail().size();
    inner_lanes_.copy_from(lanes_, node().vars);
    failed_.clear();
    const bool survives = fix(lit, inner_lanes_) && probe(inner_lanes_, kFurtherSweeps, lit);
    propagator_.undo(mark);
    if (survives) {
      for (const Lit implied : failed_) node().residual.add_local(~lit, implied);
    }
    return survives;
  }

  std::optional<Choice> best_branch(const Lanes::Scores& scores) const {
    std::optional<Choice> choice;
    float best = -1;
    for (size_t lane = 0; lane < std::min(scores.size(), 2 * probed_.size()); lane += 2) {
      const float product = (scores[lane] + 1e-4F) * (scores[lane + 1] + 1e-4F);
      if (product <= best || !propagator_.is_free(lanes_.literal(lane))) continue;
      best = product;
      choice = Choice::branch(lanes_.literal(scores[lane] <= scores[lane + 1] ? lane : lane + 1));
    }
    return choice;
  }

  PathProof& proof_;
  uint64_t double_looks_;
  uint64_t bulk_steps_;
  size_t room_;
  std::deque<Node> nodes_;  // the whole formula, and then nodes on the path
  size_t top_ = 0;
  Node previous_;
  LiteralWeights weights_;
  Lanes lanes_;
  Lanes inner_lanes_;
  float trigger_ = 0;
  BulkSearch bulk_;
  double bulk_reach_ = kFirstBulkReach;
  bool has_searched_in_bulk_ = false;
  std::vector<Var> probed_;
  std::vector<Var> free_;
  std::vector<uint8_t> classes_;
  std::vector<Lit> implied_;
  std::vector<Lit> failed_;
};

}  // namespace

OptionTable lookahead_options() {
  return {real_option("gamma", 3.3, 1, 100, "the weight of a clause over one a literal longer"),
          count_option("double-looks", 8, 0, 64, "the most double look-aheads at a node"),
          count_option("bulk-steps", 40, 0, 1e6,
                       "among wide clauses, subtrees of about so many times 256 nodes are searched "
                       "without look-ahead; 0: none")};
}

std::unique_ptr<Brancher> make_lookahead_brancher(const Formula& formula, const Options& options,
                                                  Meter& meter, PathProof& proof) {
  return std::make_unique<LookaheadBrancher>(formula, options, meter, proof);
}

}  // namespace posse
