#include "searches/structure/brute/enumeration.hpp"

#include <bit>
#include <cassert>

namespace posse::brute {
namespace {

using Row = Enumeration::Row;
using Step = Enumeration::Step;

constexpr unsigned kRowBits = std::tuple_size_v<Row> * BitBlock::kBits;

/// Returns whether a bit of the row `holding` has its sign.
POSSE_VECTORIZED bool take_steps(std::span<const Step> steps, Row* rows, Lit holding) {
  for (const Step& step : steps) {
    const Row& first = rows[step.first];
    const Row& second = rows[step.second];
    Row& result = rows[step.result];
    const Step::Kind kind = step.kind;
#pragma GCC unroll 4
    for (size_t i = 0; i < result.size(); ++i) {
      const BitBlock::Words x = first[i].words;
      const BitBlock::Words y = second[i].words;
      if (kind == Step::And) result[i].words = x & y;
      if (kind == Step::AndNot) result[i].words = x & ~y;
      if (kind == Step::Nor) result[i].words = ~(x | y);
      if (kind == Step::Xor) result[i].words = x ^ y;
    }
  }
  BitBlock::Words any{};
  for (const BitBlock& block : rows[holding.var()])
    any |= holding.positive() ? block.words : ~block.words;
  return (any[0] | any[1] | any[2] | any[3]) != 0;
}

void fill(Row& row, bool value) { row.fill({value ? ~BitBlock::Words{} : BitBlock::Words{}}); }

/// By node: whether one of `roots` depends on it.
std::vector<uint8_t> cone_of(const Gates& gates, std::span<const Lit> roots) {
  std::vector<uint8_t> needed(gates.nodes.size());
  for (const Lit root : roots) needed[root.var()] = 1;
  for (auto node = static_cast<Var>(needed.size() - 1); gates.is_gate(node); --node) {
    if (needed[node] == 0) continue;
    needed[gates.nodes[node].first.var()] = needed[gates.nodes[node].second.var()] = 1;
  }
  return needed;
}

Step step_of(const Gates::Node& node, Var result, const std::vector<uint32_t>& rows) {
  const auto [first, second] = node.first.positive() ? std::pair(node.first, node.second)
                                                     : std::pair(node.second, node.first);
  const Step::Kind conjunction = second.positive()  ? Step::And
                                 : first.positive() ? Step::AndNot
                                                    : Step::Nor;
  return {node.is_xor ? Step::Xor : conjunction, result, rows[first.var()], rows[second.var()]};
}

}  // namespace

Enumeration::Enumeration(Gates gates, Meter& meter) : meter_(meter) {
  order_inputs(gates, cone_of(gates, gates.constraints));
  const Var first_join = to_offset(gates.nodes.size());
  join_constraints(gates);
  compile(gates, schedule(gates, first_join));
  fill(rows_[Gates::kTrue.var()], true);
  for (size_t i = 0; i < in_rows_.size(); ++i) {
    for (unsigned bit = 0; bit < kRowBits; ++bit) {
      if ((bit >> i & 1) != 0)
        rows_[in_rows_[i] + 1][bit / BitBlock::kBits].set(bit % BitBlock::kBits);
    }
  }
}

void Enumeration::order_inputs(const Gates& gates, const std::vector<uint8_t>& needed) {
  std::vector<uint64_t> supports;
  std::vector<uint32_t> open;
  for (Var node = 1; node < needed.size(); ++node) {
    if (needed[node] == 0) continue;
    if (gates.is_gate(node))
      supports.push_back(gates.nodes[node].support);
    else
      open.push_back(node - 1);
  }
  while (open.size() > kRowInputs) {
    std::array<size_t, Gates::kMostInputs> reach{};
    for (const uint64_t support : supports) {
      for (const uint32_t input : open) reach[input] += support >> input & 1;
    }
    meter_.spend(supports.size() * open.size());
    const uint32_t inner = std::ranges::min(open, {}, [&](uint32_t input) { return reach[input]; });
    std::erase(open, inner);
    std::erase_if(supports, [&](uint64_t support) { return (support >> inner & 1) != 0; });
    loops_.insert(loops_.begin(), inner);
  }
  in_rows_ = std::move(open);
  levels_.resize(loops_.size() + 1);
}

uint32_t Enumeration::level_of(const Gates::Node& node) const {
  uint32_t level = to_offset(loops_.size());
  while (level > 0 && (node.support >> loops_[level - 1] & 1) == 0) --level;
  return level;
}

void Enumeration::join_constraints(Gates& gates) {
  const Grouped<Lit> by_level(levels_.size(), [&](const auto& add) {
    for (const Lit lit : gates.constraints) add(level_of(gates.nodes[lit.var()]), lit);
  });
  Lit holding = Gates::kTrue;
  for (size_t level = 0; level < levels_.size(); ++level) {
    for (const Lit lit : by_level[level]) holding = gates.add_and(holding, lit);
    levels_[level].holding = holding;
  }
}

/// The gates from `first_join` on join the constraints, and each goes right behind its own.
std::vector<Var> Enumeration::schedule(const Gates& gates, Var first_join) const {
  std::vector<Lit> roots(levels_.size());
  std::ranges::transform(levels_, roots.begin(), &Level::holding);
  const std::vector<uint8_t> needed = cone_of(gates, roots);
  std::vector<std::pair<uint32_t, Var>> places(needed.size());
  std::vector<Var> order;
  for (Var node = 0; node < needed.size(); ++node) {
    if (!gates.is_gate(node) || needed[node] == 0) continue;
    const Gates::Node& gate = gates.nodes[node];
    const Var behind = std::max(places[gate.first.var()].second, places[gate.second.var()].second);
    places[node] = {level_of(gate), node < first_join ? node : behind};
    order.push_back(node);
  }
  std::ranges::stable_sort(order, {}, [&](Var node) { return places[node]; });
  meter_.spend(100 * needed.size());
  return order;
}

/// A gate that only its own level reads gives its row up after the last such reading, which keeps
/// the inner loops within the cache.
void Enumeration::compile(const Gates& gates, const std::vector<Var>& order) {
  constexpr Var kForEver = UINT32_MAX;
  std::vector<Var> last_reader(gates.nodes.size());
  std::fill_n(last_reader.begin(), gates.inputs + 1, kForEver);
  for (const Level& level : levels_) last_reader[level.holding.var()] = kForEver;
  for (const Var node : order) {
    const Gates::Node& gate = gates.nodes[node];
    for (const Lit input : {gate.first, gate.second}) {
      Var& last = last_reader[input.var()];
      const bool is_local = level_of(gates.nodes[input.var()]) == level_of(gate);
      last = is_local && last != kForEver ? node : kForEver;
    }
    meter_.spend(100);
  }

  std::vector<uint32_t> row_of(gates.nodes.size());
  std::iota(row_of.begin(), row_of.end(), 0);
  auto rows = static_cast<uint32_t>(gates.inputs + 1);
  std::vector<uint32_t> spare;
  for (const Var node : order) {
    const Gates::Node& gate = gates.nodes[node];
    for (const Lit input : {gate.first, gate.second}) {
      if (last_reader[input.var()] != node) continue;
      last_reader[input.var()] = 0;
      spare.push_back(row_of[input.var()]);
    }
    // A row that an outer level has given up is written again before this level runs again.
    if (spare.empty()) spare.push_back(rows++);
    row_of[node] = spare.back();
    spare.pop_back();
    levels_[level_of(gate)].steps.push_back(step_of(gate, row_of[node], row_of));
  }
  for (Level& level : levels_)
    level.holding = Lit(row_of[level.holding.var()], level.holding.positive());
  rows_.resize(rows);
}

uint64_t Enumeration::inputs_at(unsigned bit) const {
  uint64_t values = 0;
  for (size_t i = 0; i < in_rows_.size(); ++i) values |= uint64_t{bit >> i & 1} << in_rows_[i];
  for (size_t i = 0; i < loops_.size(); ++i)
    values |= (position_ >> (loops_.size() - 1 - i) & 1) << loops_[i];
  return values;
}

std::optional<uint64_t> Enumeration::advance(Ticks ticks) {
  constexpr Ticks kTicksPerLevel = 10;
  constexpr Ticks kTicksPerStep = 2;
  const size_t depth = loops_.size();
  for (const Ticks end = meter_.spent() + ticks; position_ >> depth == 0 && meter_.spent() < end;) {
    const Level& level = levels_[level_];
    if (level_ > 0) fill(rows_[loops_[level_ - 1] + 1], (position_ >> (depth - level_) & 1) != 0);
    meter_.spend(kTicksPerLevel + kTicksPerStep * level.steps.size());
    if (!take_steps(level.steps, rows_.data(), level.holding)) {
      position_ = ((position_ >> (depth - level_)) + 1) << (depth - level_);
      level_ = depth - static_cast<size_t>(std::countr_zero(position_));
    } else if (level_ < depth) {
      ++level_;
    } else {
      const Row& row = rows_[level.holding.var()];
      unsigned bit = 0;
      while (row[bit / BitBlock::kBits].test(bit % BitBlock::kBits) != level.holding.positive())
        ++bit;
      return inputs_at(bit);
    }
  }
  return std::nullopt;
}

}  // namespace posse::brute
