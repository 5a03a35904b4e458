// Which query of a series gives its status, its winner and its best assignment.
//
// Queries about the same clauses count as the cubes of one formula: one model settles the matter,
// and only the refutation of all does otherwise.
#pragma once

#include "driver/series.hpp"

namespace posse {

class SeriesStatus {
 public:
  explicit SeriesStatus(const Series& series) : series_(series) {}

  /// After each query, and before the next.
  void add(Verdict verdict, bool has_new_clauses);
  /// For an end that no answer outweighs: a fault, or an input that was not read to its end.
  void end_with(Verdict verdict);
  const Verdict& latest() const { return latest_.verdict; }

  /// The work of all queries, with the verdict of the one that decides.
  RunResult conclude(bool clauses_follow) &&;

 private:
  struct Reply {
    Verdict verdict;
    Totals::Credit credit;
  };

  const Series& series_;
  bool has_replies_ = false;
  Reply latest_;
  /// One since the last clause that outweighs the latest.
  std::optional<Reply> decisive_;
};

}  // namespace posse
