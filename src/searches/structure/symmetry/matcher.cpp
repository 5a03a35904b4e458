#include "searches/structure/symmetry/matcher.hpp"

namespace posse::symmetry {

Matcher::Matcher(Graph& graph, Colouring coarsest, Meter& meter)
    : graph_(graph),
      meter_(meter),
      left_(coarsest),
      right_(std::move(coarsest)),
      places_(graph.size()) {
  assert(left_.changes().empty());
}

void Matcher::start_from(Lit root) {
  left_.undo(0);
  root_ = root;
  root_trace_ = left_.single_out(root.index());
}

std::optional<Permutation> Matcher::symmetry_to(Lit target, Ticks deadline) {
  const Vertex root = root_.index();
  const Vertex other = target.index();
  assert(other != root && right_[other] == right_[root]);
  const size_t at_root = left_.changes().size();
  std::optional<Permutation> symmetry;
  if (right_.single_out(other) == root_trace_ && right_.colours() == left_.colours()) {
    // A symmetry that also maps the target to the root tends to move the fewest variables.
    if (left_.likes_of(other) > 1 && left_[other] == right_[root]) pair_off(other, {&root, 1});
    symmetry = descend(deadline);
  }
  left_.undo(at_root);
  right_.undo(0);
  return symmetry;
}

std::optional<Permutation> Matcher::descend(Ticks deadline) {
  constexpr size_t kMostCandidates = 8;
  for (uint32_t depth = 1; meter_.spent() < deadline; ++depth) {
    list_movers();
    if (movers_.empty()) break;
    const Vertex next = *std::ranges::min_element(movers_, {}, [&](Vertex vertex) {
      const uint32_t likes = left_.likes_of(vertex);
      return std::tuple(likes == 1, !graph_.is_literal(vertex), likes);
    });
    const bool is_last = left_.likes_of(next) == 1;
    if (is_last || std::has_single_bit(depth)) {
      if (auto symmetry = guess(); symmetry || is_last) return symmetry;
    }
    std::vector<Vertex> candidates;
    for (const Vertex vertex : movers_) {
      if (right_[vertex] == left_[next] && candidates.size() < kMostCandidates)
        candidates.push_back(vertex);
    }
    if (!pair_off(next, candidates)) break;
  }
  return std::nullopt;
}

bool Matcher::pair_off(Vertex vertex, std::span<const Vertex> candidates) {
  const size_t on_left = left_.changes().size();
  const size_t on_right = right_.changes().size();
  const uint64_t trace = left_.single_out(vertex);
  for (const Vertex candidate : candidates) {
    if (right_.likes_of(candidate) > 1 && right_.single_out(candidate) == trace) return true;
    right_.undo(on_right);
  }
  left_.undo(on_left);
  return false;
}

void Matcher::list_movers() {
  for (const Vertex vertex : movers_) places_[vertex] = 0;
  movers_.clear();
  for (const Colouring* side : {&left_, &right_}) {
    for (const auto& [vertex, old_colour] : side->changes()) {
      if (left_[vertex] == right_[vertex] || places_[vertex] != 0) continue;
      movers_.push_back(vertex);
      places_[vertex] = static_cast<uint32_t>(movers_.size());
    }
    meter_.spend(6 * side->changes().size());
  }
}

std::optional<Permutation> Matcher::guess() {
  constexpr int kMostRounds = 4;
  constexpr auto kName = &std::pair<uint64_t, Vertex>::first;
  std::vector<uint64_t> left_names;
  std::vector<uint64_t> right_names;
  for (const Vertex vertex : movers_) {
    left_names.push_back(scramble(left_[vertex] + 1));
    right_names.push_back(scramble(right_[vertex] + 1));
  }
  auto from = sorted_literals(left_names);
  for (int round = 0; std::ranges::adjacent_find(from, {}, kName) != from.end(); ++round) {
    if (round == kMostRounds) return std::nullopt;
    sharpen(left_names);
    sharpen(right_names);
    from = sorted_literals(left_names);
  }
  const auto to = sorted_literals(right_names);
  if (!std::ranges::equal(from, to, {}, kName, kName)) return std::nullopt;
  Permutation moves;
  for (size_t i = 0; i < from.size(); ++i) {
    const Lit lit = Lit::from_index(from[i].second);
    const Lit image = Lit::from_index(to[i].second);
    if (lit.positive() && image != lit) moves.emplace_back(lit.var(), image);
  }
  std::ranges::sort(moves);
  if (moves.empty() || !graph_.is_symmetry(moves)) return std::nullopt;
  return moves;
}

void Matcher::sharpen(std::vector<uint64_t>& names) {
  const auto name_of = [&](Vertex vertex) {
    return places_[vertex] != 0 ? names[places_[vertex] - 1] : scramble(~uint64_t{vertex});
  };
  std::vector<uint64_t> sharper;
  sharper.reserve(names.size());
  for (const Vertex vertex : movers_) {
    uint64_t sum = graph_.is_literal(vertex) ? scramble(name_of(vertex ^ 1)) : 0;
    for (const Vertex next : graph_.neighbours(vertex)) sum += name_of(next);
    sharper.push_back(combine(name_of(vertex), sum));
    meter_.spend(10 + 2 * graph_.neighbours(vertex).size());
  }
  names = std::move(sharper);
}

std::vector<std::pair<uint64_t, Vertex>> Matcher::sorted_literals(
    const std::vector<uint64_t>& names) {
  std::vector<std::pair<uint64_t, Vertex>> literals;
  for (size_t i = 0; i < movers_.size(); ++i) {
    if (graph_.is_literal(movers_[i])) literals.emplace_back(names[i], movers_[i]);
  }
  std::ranges::sort(literals);
  meter_.spend(5 * literals.size() * std::bit_width(literals.size()));
  return literals;
}

}  // namespace posse::symmetry
