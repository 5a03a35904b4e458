// The model-based tester of series. A *dialogue* is a small input in any dialect, with the options
// to run it by. It goes through the reader and the driver on several ranks, and every answer, list
// of failed assumptions and list of models is held against brute force.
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
};

/// What the runs have met, by name.
using Coverage = std::map<std::string, uint64_t>;

/// What went wrong; empty if nothing.
std::string fault_in(const Dialogue& dialogue, Coverage& coverage);

/// Drops lines for as long as `fails` still holds.
Dialogue shrunk(Dialogue dialogue, const std::function<bool(const Dialogue&)>& fails);

}  // namespace posse::testing
