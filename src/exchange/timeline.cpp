#include "exchange/timeline.hpp"

#include <algorithm>
#include <cassert>

namespace posse {
namespace {

void add_to_cell(std::vector<double>& cell, size_t activity, double seconds) {
  cell.resize(std::max(cell.size(), activity + 1));
  cell[activity] += seconds;
}

void merge_neighbours(std::vector<std::vector<double>>& cells) {
  std::vector<std::vector<double>> merged((cells.size() + 1) / 2);
  for (size_t i = 0; i < cells.size(); ++i) {
    for (size_t activity = 0; activity < cells[i].size(); ++activity)
      add_to_cell(merged[i / 2], activity, cells[i][activity]);
  }
  cells = std::move(merged);
}

}  // namespace

Timeline Timeline::of_rank(uint32_t rank, uint32_t ranks) {
  constexpr uint32_t kCellsOfAllRanks = 1 << 15;
  return {.rank = rank, .most_cells = std::clamp(kCellsOfAllRanks / ranks, 8U, 512U)};
}

void Timeline::add(std::string_view activity, double more) {
  if (more <= 0) return;
  const size_t index = std::ranges::find(activities, activity) - activities.begin();
  if (index == activities.size()) activities.emplace_back(activity);
  const double end = seconds + more;
  for (; end > cell_seconds * most_cells; cell_seconds *= 2) merge_neighbours(cells);
  if (cells.empty()) cells.emplace_back();
  while (seconds < end) {
    const double border = cell_seconds * static_cast<double>(cells.size());
    const double reached = std::min(end, border);
    add_to_cell(cells.back(), index, std::max(0.0, reached - seconds));
    seconds = std::max(seconds, reached);
    if (end > border) cells.emplace_back();
  }
  assert(cells.size() <= most_cells);
}

void Timeline::append(const Timeline& later, double begin) {
  fill(kWaiting, begin);
  for (const Span& span : later.spans()) add(span.activity, span.seconds);
}

std::vector<Timeline::Span> Timeline::spans() const {
  std::vector<Span> all;
  double now = 0;
  for (size_t i = 0; i < cells.size(); ++i) {
    // Every other cell is read backwards, so that its first span joins the last one before it.
    for (size_t place = 0; place < cells[i].size(); ++place) {
      const size_t activity = i % 2 == 0 ? place : cells[i].size() - 1 - place;
      const double length = cells[i][activity];
      if (length == 0) continue;
      if (all.empty() || all.back().activity != activities[activity])
        all.push_back({activities[activity], now, 0});
      all.back().seconds += length;
      now += length;
    }
  }
  return all;
}

}  // namespace posse
