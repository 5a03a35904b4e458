// Depth-first search of subtrees from the shared pool, with any Brancher.
//
// The engine owns the subtree at `path[0, owned)`. Below that, each decision either still has its
// other side to come (it is open), or is the second side of one whose first was refuted. Work is
// given away at the shallowest open decision, so every part of a granted subtree leaves as a
// refuted cube or a donated one, and the pool can tell when the refuted ones cover everything.
#pragma once

#include "dpll/brancher.hpp"
#include "dpll/path_proof.hpp"
#include "engine/engine.hpp"
#include "engine/short_imports.hpp"

namespace posse {

class TreeSearch : public Engine, private SubtreeHolder {
 public:
  enum class Goal {
    OneModel,
    /// The brancher lists the models, and a finished subtree may have had some. So no clause
    /// follows from it, and it must not be searched again.
    AllModels,
  };
  /// It is called anew whenever imports have changed the formula.
  using BrancherFactory = std::function<std::unique_ptr<Brancher>(const Formula&, PathProof&)>;

  /// Whoever is granted the whole space cuts it at `depth`, or deeper if engines wait.
  TreeSearch(Context& context, Formula formula, size_t depth, BrancherFactory make_brancher,
             Goal goal = Goal::OneModel);
  ~TreeSearch() override { context_.subtrees.set_holder(nullptr); }

  Outcome search() override;

 protected:
  /// Takes a subtree if the pool has granted one, and else asks for one.
  bool has_subtree();
  /// Visits one node of the subtree in hand.
  Outcome step();

  /// The subtree in hand.
  std::span<const Lit> subtree() const { return std::span(path_).first(owned_); }
  /// The formula with what has been imported.
  const Formula& formula() const { return formula_; }

  Context& context_;
  ShortImports imports_;

 private:
  std::optional<size_t> split_depth() const final;
  void split() final;
  void surrender() final;
  double partial_cover() const final;
  std::vector<Cube> refuted_in_hand() const final;

  /// The other side of the decision at `level`.
  Cube other_side(size_t level) const;
  /// Gives up the other sides of all decisions down to `depth`.
  void narrow_to(size_t depth);
  void backtrack();
  /// For a subtree that is refuted, or whose models are all listed.
  void report_finished(Cube cube);

  BrancherFactory make_brancher_;
  PathProof proof_;
  Formula base_;
  Formula formula_;
  size_t depth_;
  bool listing_;
  std::unique_ptr<Brancher> brancher_;
  bool busy_ = false;
  Cube path_;
  std::vector<uint8_t> open_;     // by decision
  std::vector<size_t> autarkic_;  // Choice::autarkic of the node before each decision
  size_t owned_ = 0;
  size_t kept_ = 0;       // how much of the path the brancher has seen
  size_t cut_depth_ = 0;  // while cutting a subtree up for engines that wait; else 0
};

}  // namespace posse
