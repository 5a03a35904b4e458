#include "searches/structure/dense_rows.hpp"

#include <algorithm>
#include <bit>

namespace posse {
namespace {

constexpr uint32_t kNoColumn = UINT32_MAX;

uint64_t bit_of(uint32_t column) { return uint64_t{1} << (column % 64); }

}  // namespace

DenseRows::DenseRows(std::span<const Parity> parities, std::span<const Var> order, Var variables) {
  Columns columns{{}, std::vector<uint32_t>(variables, kNoColumn)};
  for (const Parity& parity : parities) {
    for (const Var var : parity.vars) columns.of[var] = 0;
  }
  for (size_t place = order.size(); place-- > 0;) {
    if (columns.of[order[place]] == kNoColumn) continue;
    columns.of[order[place]] = static_cast<uint32_t>(columns.vars.size());
    columns.vars.push_back(order[place]);
  }
  width_ = columns.vars.size() / 64 + 2;
  bits_.resize(parities.size() * width_);
  for (size_t i = 0; i < parities.size(); ++i) {
    for (const Var var : parities[i].vars) row(i)[columns.of[var] / 64] |= bit_of(columns.of[var]);
    row(i)[width_ - 1] = parities[i].odd ? 1 : 0;
  }
  columns_ = std::make_shared<const Columns>(std::move(columns));
}

void DenseRows::assign(std::span<const Lit> literals) {
  const size_t words = width_ - 1;
  std::vector<uint64_t> masks(2 * words);  // the assigned columns, and then the true ones
  for (const Lit lit : literals) {
    const uint32_t column = columns_->of[lit.var()];
    if (column == kNoColumn) continue;
    masks[column / 64] |= bit_of(column);
    if (lit.positive()) masks[words + column / 64] |= bit_of(column);
  }
  for (size_t i = 0, count = rows(); i < count; ++i) {
    uint64_t* const bits = row(i);
    uint64_t sum = 0;
    for (size_t word = 0; word < words; ++word) {
      sum ^= bits[word] & masks[words + word];
      bits[word] &= ~masks[word];
    }
    bits[words] ^= static_cast<uint64_t>(__builtin_parityll(sum));
  }
  ticks_ += 2 * literals.size() + bits_.size();
}

void DenseRows::replace(Lit old, Lit by) {
  const uint32_t from = columns_->of[old.var()];
  const uint32_t to = columns_->of[by.var()];
  if (from == kNoColumn || to == kNoColumn) return;
  const uint64_t flips = old.positive() != by.positive() ? 1 : 0;
  for (size_t i = 0, count = rows(); i < count; ++i) {
    uint64_t* const bits = row(i);
    const uint64_t has = bits[from / 64] >> (from % 64) & 1;
    bits[from / 64] ^= has << (from % 64);
    bits[to / 64] ^= has << (to % 64);
    bits[width_ - 1] ^= has & flips;
  }
  ticks_ += 2 * rows();
}

void DenseRows::clear_column(size_t index, size_t word, uint64_t bit) {
  const size_t width = width_;
  const uint64_t* const source = row(index);
  for (uint64_t *bits = row(0), *const end = bits + bits_.size(); bits != end; bits += width) {
    if ((bits[word] & bit) == 0 || bits == source) continue;
    for (size_t i = word; i < width; ++i) bits[i] ^= source[i];
    ticks_ += 8;
  }
  ticks_ += rows();
}

bool DenseRows::eliminate(std::vector<Lit>& units) {
  const size_t words = width_ - 1;
  const auto is_set = [](uint64_t word) { return word != 0; };
  for (size_t i = 0; i < rows();) {
    uint64_t* const bits = row(i);
    const uint64_t* const first = std::find_if(bits, bits + words, is_set);
    if (first != bits + words) {
      clear_column(i++, static_cast<size_t>(first - bits), *first & (0 - *first));
      continue;
    }
    if (bits[words] != 0) return false;
    if (i + 1 < rows()) std::copy_n(row(rows() - 1), width_, bits);
    bits_.resize(bits_.size() - width_);
  }
  units.clear();
  for (size_t i = 0, count = rows(); i < count; ++i) {
    const uint64_t* const bits = row(i);
    const uint64_t* const first = std::find_if(bits, bits + words, is_set);
    if ((*first & (*first - 1)) != 0 || std::any_of(first + 1, bits + words, is_set)) continue;
    const auto column = static_cast<size_t>(64 * (first - bits) + std::countr_zero(*first));
    units.emplace_back(columns_->vars[column], bits[words] != 0);
  }
  ticks_ += bits_.size();
  return true;
}

}  // namespace posse
