// Which orbit to cut next, and by which of its literals. Any choice is sound, but a symmetry can be
// spent only once, and is best spent where it fixes literals that propagate.
#pragma once

#include <optional>

#include "searches/structure/symmetry/group.hpp"
#include "searches/structure/symmetry/remainder.hpp"

namespace posse::symmetry {

struct Choice {
  /// From the best.
  enum class Grade {
    Propagates,  ///< the leader becomes true, and implies others or needs no clause for that
    Falsifies,   ///< some followers become false
    Orders,      ///< anything less
  };

  Lit leader;
  Grade grade = Grade::Orders;
  /// If it is not empty, these literals are in the leader's orbit, and one of them or the leader is
  /// true in every model.
  std::vector<Lit> alternatives = {};
};

class Leaders {
 public:
  Leaders(const Remainder& rest, const Group& group, Meter& meter)
      : rest_(rest),
        group_(group),
        meter_(meter),
        marks_(rest.variables()),
        homes_(rest.variables()) {}

  /// For a group that has just been found. It looks for many clauses that each lie in one orbit,
  /// and whose literals exclude each other's, like the vertices of a clique in a colouring. Each
  /// of them can be given a leader in turn.
  void plan();
  /// Nothing if no cut would add anything.
  std::optional<Choice> next();

  /// For each follower: if it becomes false once it implies `leader`, why.
  std::vector<std::optional<Remainder::Cause>> falsities_of(Clause followers, Lit leader) const;

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  /// The clause of a literal that has others of its orbit, and the fewest from outside.
  struct Home {
    uint32_t clause = kNone;
    uint32_t outsiders = 0;
    /// Another member of the orbit in it.
    Lit mate = {};
    uint64_t found_in = 0;
  };

  const Home& home_of(Lit lit);
  bool is_covered(Lit lit) { return home_of(lit).clause != kNone && home_of(lit).outsiders == 0; }
  /// How much making `lit` true shortens the clauses, as Jeroslow and Wang count.
  double weight_of(Lit lit) const;
  /// Whether another literal of its orbit implies it already. Then they are equivalent.
  bool is_led_already(Lit lit) const;
  Choice::Grade grade_of(Lit lit);
  std::vector<Lit> rivals_of(Lit lit);
  std::optional<Choice> next_of_clique();
  std::vector<Lit> others_in(uint32_t clause, Lit lit) const;

  const Remainder& rest_;
  const Group& group_;
  Meter& meter_;
  /// The clauses that are still to get a leader, the next one last.
  std::vector<uint32_t> clique_;
  LitMap<uint8_t> marks_;
  LitMap<Home> homes_;
  /// Rises whenever the group or the clauses may have changed.
  uint64_t look_ = 0;
};

}  // namespace posse::symmetry
