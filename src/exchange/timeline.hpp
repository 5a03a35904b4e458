// What one rank did when, in bounded memory.
//
// Time is cut into cells of equal length, and a cell holds the seconds of each activity in it. When
// there are too many cells, neighbours merge. So sums stay exact however long the run, and a moment
// is known to within a cell.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace posse {

/// The activities that are not named after an engine.
constexpr std::string_view kSimplification = "simplification";
constexpr std::string_view kExchange = "exchange";
constexpr std::string_view kWaiting = "waiting";

struct Timeline {
  struct Span {
    std::string_view activity;
    double begin;
    double seconds;
  };

  /// With so few cells that those of all `ranks` together stay small.
  static Timeline of_rank(uint32_t rank, uint32_t ranks);

  /// The rank has gone on with `activity` for `more` seconds.
  void add(std::string_view activity, double more);
  /// It has done that until the moment `end`, unless it is past it.
  void fill(std::string_view activity, double end) { add(activity, end - seconds); }
  /// Goes on with what the rank did from the moment `begin` on.
  void append(const Timeline& later, double begin);
  /// One after another. They are valid as long as this is unchanged.
  std::vector<Span> spans() const;

  uint32_t rank = 0;
  /// In Unix time. Without it, time is simulated as if each rank had a core of its own.
  std::optional<double> began_at = {};
  double seconds = 0;
  uint32_t most_cells = 2;
  double cell_seconds = 1e-4;
  std::vector<std::string> activities = {};
  /// By activity. A cell may be shorter than the list of those.
  std::vector<std::vector<double>> cells = {};
};

}  // namespace posse
