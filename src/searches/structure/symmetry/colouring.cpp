#include "searches/structure/symmetry/colouring.hpp"

namespace posse::symmetry {

Colouring::Colouring(const Graph& graph, Meter& meter)
    : graph_(graph),
      meter_(meter),
      colours_(graph.size(), 1),
      sizes_{graph.literals(), graph.size() - graph.literals()},
      sums_(graph.size()) {
  std::fill_n(colours_.begin(), graph.literals(), 0);
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex)
    changes_.push_back({vertex, colours_[vertex]});
  refine(0);
  changes_ = std::vector<Change>();
  parts_ = std::vector<Part>();
}

uint64_t Colouring::single_out(Vertex vertex) {
  assert(likes_of(vertex) > 1);
  sizes_.push_back(0);
  recolour(vertex, colours() - 1);
  return refine(changes_.size() - 1);
}

void Colouring::undo(size_t changes) {
  meter_.spend(3 * (changes_.size() - changes));
  for (; changes_.size() > changes; changes_.pop_back()) {
    const auto [vertex, old_colour] = changes_.back();
    --sizes_[std::exchange(colours_[vertex], old_colour)];
    ++sizes_[old_colour];
  }
  while (sizes_.size() > 2 && sizes_.back() == 0) sizes_.pop_back();
}

void Colouring::recolour(Vertex vertex, uint32_t colour) {
  changes_.push_back({vertex, colours_[vertex]});
  --sizes_[std::exchange(colours_[vertex], colour)];
  ++sizes_[colour];
}

uint64_t Colouring::refine(size_t from) {
  uint64_t trace = 0;
  while (from < changes_.size()) {
    for (; from < changes_.size(); ++from) spread(changes_[from].vertex);
    sort_into_parts();
    for (auto first = order_.begin(); first != order_.end();) {
      const auto last = std::find_if(first, order_.end(), [&](uint32_t part) {
        return parts_[part].colour != parts_[*first].colour;
      });
      name_parts({first, last});
      first = last;
    }
    for (const Part& part : parts_) trace += combine(part.sum + part.size, part.new_colour);
    for (const Vertex vertex : reached_) {
      const Part& part = parts_[std::exchange(sums_[vertex], 0)];
      if (part.new_colour != part.colour) recolour(vertex, part.new_colour);
    }
    reached_.clear();
  }
  return trace;
}

void Colouring::spread(Vertex vertex) {
  const auto reach = [&](Vertex next, uint64_t hash) {
    if (sums_[next] == 0) reached_.push_back(next);
    sums_[next] += hash << 32 | 1;
  };
  const uint64_t hash = scramble(colours_[vertex] + 1);
  for (const Vertex next : graph_.neighbours(vertex)) reach(next, hash);
  if (graph_.is_literal(vertex)) reach(vertex ^ 1, hash >> 32);
  meter_.spend(10 + 2 * graph_.neighbours(vertex).size());
}

void Colouring::sort_into_parts() {
  constexpr uint32_t kEmpty = UINT32_MAX;
  std::erase_if(reached_, [&](Vertex vertex) {
    if (likes_of(vertex) == 1) sums_[vertex] = 0;
    return sums_[vertex] == 0;
  });
  parts_.clear();
  slots_.assign(std::bit_ceil(2 * reached_.size()), kEmpty);
  for (const Vertex vertex : reached_) {
    const Part own{colours_[vertex], sums_[vertex]};
    for (size_t place = scramble(own.sum + own.colour);; ++place) {
      uint32_t& slot = slots_[place & (slots_.size() - 1)];
      if (slot == kEmpty) {
        slot = static_cast<uint32_t>(parts_.size());
        parts_.push_back(own);
      }
      if (parts_[slot].colour != own.colour || parts_[slot].sum != own.sum) continue;
      ++parts_[slot].size;
      sums_[vertex] = slot;
      break;
    }
    meter_.spend(15);
  }
  order_.resize(parts_.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::sort(
      order_, {}, [&](uint32_t part) { return std::pair(parts_[part].colour, parts_[part].sum); });
  meter_.spend(50 + 6 * parts_.size() * std::bit_width(parts_.size()));
}

/// The vertices that were not reached keep the colour. If there are none, the largest part does,
/// which spares the next wave the most.
void Colouring::name_parts(std::span<const uint32_t> parts) {
  const auto size_of = [&](uint32_t part) { return parts_[part].size; };
  uint32_t unreached = sizes_[parts_[parts[0]].colour];
  for (const uint32_t part : parts) unreached -= size_of(part);
  const uint32_t largest = *std::ranges::max_element(parts, {}, size_of);
  for (const uint32_t part : parts) {
    if (unreached == 0 && part == largest) continue;
    parts_[part].new_colour = colours();
    sizes_.push_back(0);
  }
}

}  // namespace posse::symmetry
