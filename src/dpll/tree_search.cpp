#include "dpll/tree_search.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

namespace posse {
namespace {

/// Refutations further below the subtree's root are too small to be worth handing on.
constexpr size_t kLevelsHandedOn = 64;
/// One engine cuts a subtree by at most this many levels, which takes about a round. Those who get
/// the parts cut further, all at once.
constexpr size_t kMostLevelsCut = 3;

}  // namespace

TreeSearch::TreeSearch(Context& context, Formula formula, size_t depth,
                       BrancherFactory make_brancher, Goal goal)
    : context_(context),
      imports_(context),
      make_brancher_(std::move(make_brancher)),
      proof_(context.proof),
      base_(std::move(formula)),
      formula_(base_),
      depth_(depth),
      listing_(goal == Goal::AllModels) {
  // The pool takes a refuted cube for a consequence of the input.
  assert(context.exports.is_open());
  assert(!listing_ || context.proof == nullptr);
  context.subtrees.set_holder(this);
}

Outcome TreeSearch::search() {
  for (;;) {
    if (!has_subtree()) {
      context_.subtrees.wait(context_.meter);
    } else if (const Outcome outcome = step(); outcome != Outcome::NotYet) {
      return outcome;
    }
  }
}

bool TreeSearch::has_subtree() {
  if (busy_) return true;
  std::optional<Grant> grant = context_.grants.take();
  context_.subtrees.set_asking(!grant);
  if (!grant) return false;
  path_ = std::move(grant->cube);
  open_.assign(path_.size(), 0);
  owned_ = path_.size();
  kept_ = 0;
  proof_.leave(1);
  // At the depth of the bit width, the whole tree has a subtree for each engine that waits.
  cut_depth_ = std::min<size_t>(std::bit_width(grant->others_waiting), owned_ + kMostLevelsCut);
  if (path_.empty()) cut_depth_ = std::max(cut_depth_, depth_);
  if (cut_depth_ <= owned_) cut_depth_ = 0;
  if (cut_depth_ == 0) context_.subtrees.list_as_taken(path_);
  return busy_ = true;
}

Outcome TreeSearch::step() {
  assert(busy_ && open_.size() == path_.size() && owned_ <= path_.size());
  // What lies beside the subtree in hand belongs to others.
  assert(std::ranges::count(std::span(open_).first(owned_), 1) == 0);
  if (cut_depth_ > 0 && path_.size() == cut_depth_) {
    context_.subtrees.donate(path_);
    backtrack();
    return Outcome::NotYet;
  }
  if (imports_.refresh()) {
    brancher_.reset();
    formula_ = imports_.added_to(base_);
    // An autarky of the old formula need not be one of the new, and after preprocessing the new
    // one may have fewer models. A conflict below it no longer speaks for the nodes above.
    std::ranges::fill(autarkic_, 0);
  }
  if (!brancher_) {
    brancher_ = make_brancher_(formula_, proof_);
    kept_ = 0;
  }
  ++context_.counters.nodes;
  assert(kept_ <= path_.size());
  const Ticks before = context_.meter.spent();
  proof_.enter(path_);
  const Choice choice = brancher_->visit(path_, kept_);
  context_.subtrees.count_work(context_.meter.spent() - before);
  kept_ = path_.size();
  switch (choice.kind) {
    case Choice::Kind::Model:
      assert(!listing_);
      context_.model = brancher_->model();
      return Outcome::Model;
    case Choice::Kind::Branch:
      path_.push_back(choice.first);
      open_.push_back(1);
      autarkic_.resize(path_.size());
      autarkic_.back() = cut_depth_ == 0 ? choice.autarkic : 0;
      break;
    case Choice::Kind::Conflict:
      if (path_.empty()) return Outcome::Refuted;
      [[fallthrough]];
    case Choice::Kind::Listed:
    case Choice::Kind::NothingToList:
      assert(listing_ == (choice.kind != Choice::Kind::Conflict));
      if (cut_depth_ > 0) report_finished(path_);
      backtrack();
      break;
  }
  return Outcome::NotYet;
}

void TreeSearch::backtrack() {
  assert(busy_ && owned_ <= path_.size());
  while (path_.size() > owned_ && !open_.back()) {
    path_.pop_back();
    open_.pop_back();
    assert(autarkic_[path_.size()] <= open_.size());
    std::fill(open_.end() - static_cast<ptrdiff_t>(autarkic_[path_.size()]), open_.end(), 0);
  }
  // The first sides were refuted before, so propagation leads from here to the last conflict.
  if (cut_depth_ == 0)
    proof_.refute(path_);
  else
    proof_.leave(std::max<size_t>(1, path_.size()));
  if (path_.size() == owned_) {
    if (cut_depth_ == 0) report_finished(path_);
    busy_ = false;
    return;
  }
  assert(path_.size() > owned_ && open_.back());
  path_.back() = ~path_.back();
  open_.back() = 0;
  kept_ = std::min(kept_, path_.size() - 1);
}

void TreeSearch::report_finished(Cube cube) {
  ++context_.counters.subtrees_refuted;
  if (!listing_) {
    const std::vector<Lit> clause = negation(cube);
    // The pool joins this copy with others, so it is never deleted.
    if (context_.proof != nullptr) context_.proof->add(clause);
    if (!clause.empty()) context_.exports.share_logged(clause);
  }
  context_.subtrees.refute(std::move(cube));
}

std::optional<size_t> TreeSearch::split_depth() const {
  const auto open = std::ranges::find(open_, 1);
  // A cut at the depth that the user has chosen is left to its end.
  const bool as_chosen = cut_depth_ > 0 && owned_ < depth_;
  if (!busy_ || as_chosen || open == open_.end()) return std::nullopt;
  return open - open_.begin() + 1;
}

double TreeSearch::partial_cover() const {
  double share = 0;
  for (size_t i = owned_; busy_ && cut_depth_ == 0 && i < open_.size(); ++i) {
    if (!open_[i]) share += std::ldexp(0.5, -static_cast<int>(i));
  }
  return share;
}

std::vector<Cube> TreeSearch::refuted_in_hand() const {
  std::vector<Cube> cubes;
  if (!busy_ || cut_depth_ > 0) return cubes;
  for (size_t i = owned_; i < std::min(open_.size(), owned_ + kLevelsHandedOn); ++i) {
    if (!open_[i]) cubes.push_back(other_side(i));
  }
  return cubes;
}

void TreeSearch::split() {
  if (const auto depth = split_depth()) narrow_to(*depth);
}

void TreeSearch::surrender() {
  // A list hands back a cube for every level, since no model may be listed twice.
  constexpr size_t kMostLiteralsHandedBack = 1 << 22;
  if (!busy_) return;
  if (listing_ && (open_.size() - owned_) * open_.size() / 2 > kMostLiteralsHandedBack)
    throw std::bad_alloc();
  busy_ = false;
  narrow_to(listing_ ? open_.size() : std::min(open_.size(), owned_ + kLevelsHandedOn));
  context_.subtrees.donate(Cube(subtree().begin(), subtree().end()));
}

Cube TreeSearch::other_side(size_t level) const {
  assert(level >= owned_ && level < path_.size());
  Cube cube(path_.begin(), path_.begin() + static_cast<ptrdiff_t>(level) + 1);
  cube.back() = ~cube.back();
  return cube;
}

void TreeSearch::narrow_to(size_t depth) {
  assert(depth >= owned_ && depth <= open_.size());
  for (; owned_ < depth; ++owned_) {
    if (std::exchange(open_[owned_], 0)) {
      context_.subtrees.donate(other_side(owned_));
    } else if (cut_depth_ == 0) {
      report_finished(other_side(owned_));
    }
  }
}

}  // namespace posse
