// Colour refinement. Two vertices keep one colour only while they have equally many neighbours of
// each colour, so a symmetry never maps a vertex to one of another colour.
//
// It works in waves: only the neighbours of the vertices that have just changed are looked at. The
// numbers of new colours depend on nothing but the graph's structure. So if a symmetry maps one
// vertex to another, then singling out either gives the same trace, and colourings that the
// symmetry maps to each other.
#pragma once

#include "searches/structure/symmetry/graph.hpp"

namespace posse::symmetry {

class Colouring {
 public:
  struct Change {
    Vertex vertex;
    uint32_t old_colour;
  };

  /// The coarsest one in which literals and clauses differ. It has no changes yet.
  Colouring(const Graph& graph, Meter& meter);

  uint32_t operator[](Vertex vertex) const { return colours_[vertex]; }
  /// How many vertices have its colour.
  uint32_t likes_of(Vertex vertex) const { return sizes_[colours_[vertex]]; }
  uint32_t colours() const { return static_cast<uint32_t>(sizes_.size()); }

  /// Gives `vertex` a colour of its own, and refines. Returns a hash of all that followed.
  uint64_t single_out(Vertex vertex);
  const std::vector<Change>& changes() const { return changes_; }
  /// Back to a moment between two calls of `single_out`, when there were so many `changes`.
  void undo(size_t changes);

 private:
  /// The vertices of one colour that a wave has reached alike.
  struct Part {
    uint32_t colour;
    uint64_t sum;
    uint32_t size = 0;
    uint32_t new_colour = colour;
  };

  uint64_t refine(size_t from);
  void spread(Vertex vertex);
  void sort_into_parts();
  /// For the parts of one colour, as indices.
  void name_parts(std::span<const uint32_t> parts);
  void recolour(Vertex vertex, uint32_t colour);

  const Graph& graph_;
  Meter& meter_;
  std::vector<uint32_t> colours_;
  std::vector<uint32_t> sizes_;
  std::vector<Change> changes_;

  // For a wave.
  /// By vertex: a hash of its neighbours' new colours, and below that their number. Once the parts
  /// are known, the index of its own. 0 between two waves.
  std::vector<uint64_t> sums_;
  std::vector<Vertex> reached_;
  std::vector<Part> parts_;
  std::vector<uint32_t> order_;
  std::vector<uint32_t> slots_;
};

}  // namespace posse::symmetry
