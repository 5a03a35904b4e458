#pragma once

// The last stage of a single file: gives the merged steps their numbers, and writes them as LRAT.
// It remembers the input's clauses and the live ones.

#include "cnf/formula.hpp"
#include "proof/dense_variables.hpp"
#include "proof/lrat/needed_step.hpp"

namespace posse {

class LratWriter {
 public:
  /// `input` is the formula as it was read, since LRAT numbers every clause of the file.
  LratWriter(const Formula& input, uint32_t ranks, bool text);

  /// Takes whole NeededSteps. The result is valid until the next call.
  std::string_view translate(std::string_view steps);

  // The same, a step at a time.

  /// Releases nothing.
  void add(const NeededStep& step);
  /// Adds a holder. False if the clause is not live.
  bool hold(ClauseKey key);
  void release(std::span<const ClauseKey> keys);
  size_t output_size() const { return written_; }
  /// Valid until the next call.
  std::string_view take_output() { return {output_.data(), std::exchange(written_, 0)}; }

 private:
  struct Live {
    int64_t id = 0;
    /// The releases that are still to come.
    uint64_t holders = 0;
  };

  Live& live(ClauseKey key);
  void number_hints(std::span<const ClauseKey> hints);
  /// With `ids_` as its hints. Returns its number.
  int64_t write_addition(Clause clause);
  /// Returns where to write a step of so many numbers.
  char* make_room(size_t numbers);
  char* put(int64_t number, char* out) const;

  bool text_;
  DenseVariables variables_;
  KeyTable<Live> clauses_;
  int64_t last_id_;
  NeededStep step_;
  std::vector<int64_t> ids_;
  std::string output_;
  size_t written_ = 0;
};

}  // namespace posse
