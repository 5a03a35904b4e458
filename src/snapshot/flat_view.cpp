#include "snapshot/flat_view.hpp"

#include <cstring>

namespace posse {
namespace {

constexpr size_t kWordBytes = sizeof(uint64_t);

size_t padding_after(size_t bytes) { return (kWordBytes - bytes % kWordBytes) % kWordBytes; }

/// The structured binding stops compiling when a Snapshot gains a member that is not listed here.
template <class AnySnapshot, class Visit>
void for_each_member(AnySnapshot& snapshot, const Visit& visit) {
  auto& [user_variables, added, active, fixed, irredundant, learned, merits, removed, replacements,
         schedule, needs_formula] = snapshot;
  visit(user_variables), visit(added), visit(active), visit(fixed), visit(irredundant);
  visit(learned), visit(merits), visit(removed), visit(replacements), visit(needs_formula);
  for (const ScheduleField& field : kScheduleFields) visit(schedule.*field.member);
}

class BlockReader {
 public:
  explicit BlockReader(std::shared_ptr<const char> block) : block_(std::move(block)) {
    assert(reinterpret_cast<uintptr_t>(next_) % kWordBytes == 0);
  }

  template <std::integral Number>
  void take(Number& number) {
    number = static_cast<Number>(*reinterpret_cast<const uint64_t*>(next_));
    next_ += kWordBytes;
  }
  template <class T>
  void take(ConstArray<T>& items) {
    items = {take_array<T>(), block_};
  }
  void take(Formula& formula) {
    Var variables = 0;
    take(variables);
    const std::span<const Lit> literals = take_array<Lit>();
    formula = {variables, literals, take_array<uint32_t>(), block_};
  }

 private:
  template <class T>
  std::span<const T> take_array() {
    size_t size = 0;
    take(size);
    const std::span items(reinterpret_cast<const T*>(next_), size);
    next_ += items.size_bytes() + padding_after(items.size_bytes());
    return items;
  }

  std::shared_ptr<const char> block_;
  const char* next_ = block_.get();
};

}  // namespace

void FlatView::add(uint64_t number) {
  parts_.emplace_back(reinterpret_cast<const char*>(&numbers_.emplace_back(number)), kWordBytes);
  bytes_ += kWordBytes;
}

template <class T>
void FlatView::add_array(std::span<const T> items) {
  static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= kWordBytes);
  static constexpr std::array<char, kWordBytes> kZeros{};
  add(items.size());
  parts_.emplace_back(reinterpret_cast<const char*>(items.data()), items.size_bytes());
  parts_.emplace_back(kZeros.data(), padding_after(items.size_bytes()));
  bytes_ += items.size_bytes() + parts_.back().size();
}

template <class T>
void FlatView::add(const ConstArray<T>& items) {
  add_array(std::span(items.begin(), items.size()));
}

void FlatView::add(const Formula& formula) {
  add(formula.variables());
  add_array(formula.literals());
  add_array(formula.starts());
}

FlatView::FlatView(const Formula& formula) : owner_(std::make_shared<Formula>(formula)) {
  add(formula);
}

FlatView::FlatView(const Snapshot& snapshot) : owner_(std::make_shared<Snapshot>(snapshot)) {
  for_each_member(snapshot, [this](const auto& member) { add(member); });
}

void FlatView::copy(size_t offset, std::span<char> piece) const {
  assert(offset + piece.size() <= bytes_);
  for (const std::span<const char> part : parts_) {
    const size_t skipped = std::min(offset, part.size());
    const size_t count = std::min(part.size() - skipped, piece.size());
    if (count > 0) std::memcpy(piece.data(), part.data() + skipped, count);
    offset -= skipped;
    piece = piece.subspan(count);
  }
}

Formula formula_in(std::shared_ptr<const char> block) {
  Formula formula;
  BlockReader(std::move(block)).take(formula);
  return formula;
}

Snapshot snapshot_in(std::shared_ptr<const char> block) {
  Snapshot snapshot;
  BlockReader reader(std::move(block));
  for_each_member(snapshot, [&](auto& member) { reader.take(member); });
  return snapshot;
}

}  // namespace posse
