// The model-based tester of series and epochs. A *dialogue* is a small input in any dialect, with
// the options to run it by. It goes through the reader and the driver on several ranks, and every
// answer, list of failed assumptions and list of models is held against brute force. Proofs go to
// the checker.
#pragma once

#include <functional>
#include <map>

#include "driver/request.hpp"

namespace posse::testing {

struct Dialogue {
  struct Line {
    enum class Kind { Clause, Xor, AtLeast, AtMost, Query };

    Kind kind = Kind::Clause;
    std::vector<int> literals = {};
    int bound = 0;
  };

  static Dialogue draw(uint64_t seed);
  /// One that lasts for many short rounds, and has boundaries between epochs at random moments.
  static Dialogue draw_with_epochs(uint64_t seed);
  /// The same with symmetric clauses, which every second seed can satisfy. Queries, assumptions and
  /// lists may then ask for the models that a cut would remove.
  static Dialogue draw_symmetric(uint64_t seed);
  /// As a file.
  std::string text() const;
  /// A command line that repeats the run on that file, and a comment on what it cannot say.
  std::string command() const;

  std::string dialect;
  int variables = 0;
  std::vector<Line> lines;
  std::vector<int> phases;
  /// If it is not 0, rank 0 is interrupted at every so many times that it asks.
  uint32_t interrupt_every = 0;
  uint32_t ranks = 1;
  Request request;

  /// Clauses on further variables, which take some search. They have a model, and only with `gate`
  /// false. The file adds that to every clause of the `lines`, so nothing can be decided without
  /// them, and the answers stay the same.
  std::vector<std::vector<int>> ballast;
  int gate = 0;
  int all_variables = 0;
  /// The most in one run.
  uint32_t boundaries = 0;
  bool proves = false;
  /// If so, an interrupted run is taken up again from its checkpoint, on another number of ranks.
  bool resumes = false;
};

/// What the runs have met, by name.
using Coverage = std::map<std::string, uint64_t>;

constexpr const char* kChangedBoth = "cases with a changed formula and a changed rank count";
constexpr const char* kRestricted = "cases with an epoch that symmetry began";

/// What went wrong; empty if nothing.
std::string fault_in(const Dialogue& dialogue, Coverage& coverage);

/// Drops lines for as long as `fails` still holds.
Dialogue shrunk(Dialogue dialogue, const std::function<bool(const Dialogue&)>& fails);

}  // namespace posse::testing
