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
  void add(Verdict verdict, bool has_new_clauses, bool has_woken);
  /// For an end that no answer outweighs: a fault, or an input that was not read to its end.
  void end_with(Verdict verdict);
  const Verdict& latest() const { return latest_.verdict; }

  /// The work of all queries, with the verdict of the one that decides.
  RunResult conclude(bool clauses_follow) &&;

 private:
  /// An engine among the totals, whose ids shift as later runs bring more engines: its rank, its
  /// name, and its place among that rank's engines of the name.
  using Key = std::tuple<uint32_t, std::string, size_t>;
  /// What the totals say only of the latest query.
  struct Credit {
    std::optional<Key> winner;
    std::optional<Elite> best;
  };
  struct Reply {
    Verdict verdict;
    Credit credit;
  };

  static Key key_of(const EngineReport& engine, const RunResult& totals);
  Credit latest_credit(bool has_woken);

  const Series& series_;
  bool has_replies_ = false;
  Reply latest_;
  /// One since the last clause that outweighs the latest.
  std::optional<Reply> decisive_;
  /// That of every query which rank 0 answers alone. To sum up takes longer than an easy one.
  std::optional<Credit> solo_credit_;
};

}  // namespace posse
