// Evaluates gates on all values of their inputs.
//
// Ten inputs take all their values at once, in the 1,024 bits of a row. The others are nested
// loops, and a gate is computed in the loop of its innermost input, which is its *level*. So the
// inputs that reach the fewest gates go inside. A loop is left early when its constraints, with
// those outside it, fail in the whole row.
#pragma once

#include "base/bit_block.hpp"
#include "searches/structure/brute/gates.hpp"

namespace posse::brute {

class Enumeration {
 public:
  Enumeration(Gates gates, Meter& meter);

  /// The inputs of the loops, from the outermost in.
  std::span<const uint32_t> loops() const { return loops_; }
  /// Their values, with the innermost in the lowest bit. `advance` refutes all that it passes, and
  /// stops after the last.
  uint64_t position() const { return position_; }
  void jump_to(uint64_t position) {
    position_ = position;
    level_ = 0;
  }

  /// Works for about so long. If it finds values that meet the constraints, it returns them: bit i
  /// is that of input i.
  std::optional<uint64_t> advance(Ticks ticks);

  using Row = std::array<BitBlock, 4>;
  struct Step {
    enum Kind : uint32_t { And, AndNot, Nor, Xor };
    Kind kind;
    /// Indices of rows.
    uint32_t result;
    uint32_t first;
    uint32_t second;
  };

 private:
  static constexpr size_t kRowInputs = 10;

  struct Level {
    std::vector<Step> steps = {};
    /// The row in which all constraints so far hold, or with a negative sign in which one fails.
    Lit holding = Gates::kTrue;
  };

  void order_inputs(const Gates& gates, const std::vector<uint8_t>& needed);
  uint32_t level_of(const Gates::Node& node) const;
  void join_constraints(Gates& gates);
  std::vector<Var> schedule(const Gates& gates, Var first_join) const;
  void compile(const Gates& gates, const std::vector<Var>& order);
  uint64_t inputs_at(unsigned bit) const;

  Meter& meter_;
  /// Inputs. The loops are from the outermost in; the i-th is that of level i + 1.
  std::vector<uint32_t> in_rows_;
  std::vector<uint32_t> loops_;
  std::vector<Level> levels_;
  /// The constant and the inputs have the rows of their nodes' numbers.
  std::vector<Row> rows_;
  uint64_t position_ = 0;
  /// The next to be computed.
  size_t level_ = 0;
};

}  // namespace posse::brute
