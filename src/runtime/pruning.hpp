#pragma once

// A rank's part in pruning the logs for LRAT.
//
// The ranks first agree on the earliest contradiction in any log. From its round they go back
// together, one round at a time. After each, the imports that turned out to be needed go up the
// tree, and come down to the ranks that they came from. Those derived them in an earlier round, so
// every rank knows all that is needed of a round before it undoes it.
//
// An edge has at most one of these messages in flight, so their order cannot matter.

#include <memory>

#include "planning/job.hpp"
#include "runtime/links.hpp"

namespace posse {

class Pruner;

class Pruning {
 public:
  Pruning(const Job& job, ProofLog& log, Links& links);
  ~Pruning();

  void on_needs(uint32_t from, ProofNeeds needs);
  /// Does a little of what is due, and tells whether anything was.
  bool step();

  bool done() const { return stage_ == Stage::Done; }
  /// Once it is done: the needed steps, to be read in reverse.
  ProofLog& pruned() { return pruned_; }
  /// The clauses that the log takes for granted.
  const Formula& premises() const { return log_.premises() ? *log_.premises() : job_.formula; }
  /// On rank 0: why there will be no proof, if so.
  const std::string& fault() const { return fault_; }

 private:
  enum class Stage {
    Working,
    Gathering,  // waits for its children's reports
    Waiting,    // for the answer to its own
    Done,
  };

  /// True once this rank's part of the report is made.
  bool work();
  void take_answer(ProofNeeds answer);

  const Job& job_;
  ProofLog& log_;
  Links& links_;
  ProofLog pruned_;
  std::unique_ptr<Pruner> pruner_;  // none on a rank that has derived nothing
  Stage stage_ = Stage::Working;
  /// The round that is being undone; none while the log is read forwards.
  std::optional<uint64_t> round_;
  std::optional<ProofNeeds> answer_;  // until the pruner has it
  ProofNeeds report_;
  size_t children_heard_ = 0;
  std::string fault_;
};

}  // namespace posse
