#include "proof/hint_log.hpp"

#include <array>
#include <cassert>
#include <cstring>

#include "base/prefetch.hpp"
#include "proof/drat.hpp"

namespace posse {
namespace {

constexpr size_t kHashBytes = sizeof(uint64_t);

// A chain is its length, then the symbols of its hints, four in a byte, and then their bytes. Those
// are the first of the hash, of which two or three give its slot.
enum HintSymbol : unsigned { kLatestSuccessor, kOtherSuccessor, kInTable, kNewHash };

struct BlockShape {
  uint32_t slots;
  /// Of its bytes, and of its hints. Reading takes four bytes for each of those.
  size_t most;
  std::array<uint8_t, 4> bytes_of_symbol;
};

constexpr BlockShape shape_of(bool is_wide) {
  return is_wide ? BlockShape{1U << 20, size_t{8} << 20, {0, 0, 3, kHashBytes}}
                 : BlockShape{1U << 16, size_t{2} << 20, {0, 0, 2, kHashBytes}};
}

uint32_t slot_at(const void* hash, const BlockShape& shape) {
  const auto* bytes = static_cast<const uint8_t*>(hash);
  const uint32_t word = bytes[0] | bytes[1] << 8 | bytes[2] << 16 | uint32_t{bytes[3]} << 24;
  return word & (shape.slots - 1);
}

uint64_t with_latest(uint64_t successors, uint32_t slot) {
  return successors >> (static_cast<uint32_t>(successors) == slot ? 32 : 0) << 32 | slot;
}

}  // namespace

uint32_t HintLog::add(std::span<const uint64_t> chain) {
  assert(!cursor_);
  if (blocks_.empty() || std::max(used_, hints_) >= shape_of(blocks_.back().is_wide).most)
    begin_block();
  const size_t most = used_ + kLongestCode + (kHashBytes + 1) * chain.size() + kHashBytes;
  if (most > bytes_.size()) bytes_.resize(most + most / 4);
  const size_t before = used_;
  encode(chain);
  coded_bytes_ += used_ - before;
  hints_ += chain.size();
  return static_cast<uint32_t>(chains_++);
}

void HintLog::begin_block() {
  // From about there on, they cost more than the third byte of each slot's number would.
  const bool is_wide = new_hashes_ > (hints_ + 7) / 16 && new_hashes_ > shape_of(false).slots;
  // A lack of memory must strike before anything has changed.
  if (blocks_.size() == blocks_.capacity()) blocks_.reserve(2 * blocks_.size() + 1);
  slots_.assign(shape_of(is_wide).slots, {});
  if (!blocks_.empty()) {
    if (!file_) file_.emplace(folder_);
    file_->append(std::string_view(bytes_).substr(0, used_));
  }
  blocks_.push_back({chains_, file_ ? file_->size() : 0, is_wide});
  used_ = kHashBytes;
  hints_ = new_hashes_ = 0;
}

/// This and `decode` have no branch that depends on a hint, since none could be predicted.
void HintLog::encode(std::span<const uint64_t> chain) {
  char* const symbols = encode_code(chain.size(), &bytes_[used_]);
  char* out = symbols + (chain.size() + 3) / 4;
  const BlockShape shape = shape_of(blocks_.back().is_wide);
  Slot* const slots = slots_.data();
  // The search has pushed them out of the cache.
  for (const uint64_t& hash : chain) prefetch(&slots[slot_at(&hash, shape)]);
  Slot* previous = slots;
  unsigned packed = 0;
  size_t new_hashes = 0;
  for (size_t i = 0; i < chain.size(); ++i) {
    const uint64_t hash = chain[i];
    const uint32_t slot = slot_at(&chain[i], shape);
    const uint64_t expected = previous->successors;
    const auto differs = [](uint64_t one, uint64_t other) { return one != other ? 1U : 0U; };
    const unsigned is_new = differs(std::exchange(slots[slot].hash, hash), hash);
    const unsigned symbol =
        differs(expected & UINT32_MAX, slot) << differs(expected >> 32, slot) | kNewHash * is_new;
    new_hashes += is_new;
    previous->successors = with_latest(expected, slot);
    previous = &slots[slot];
    std::memcpy(out, &hash, kHashBytes);
    out += shape.bytes_of_symbol[symbol];
    packed = packed >> 2 | symbol << 6;
    symbols[i / 4] = static_cast<char>(packed);
  }
  if (const size_t rest = chain.size() % 4; rest > 0)
    symbols[chain.size() / 4] = static_cast<char>(packed >> 2 * (4 - rest));
  used_ = static_cast<size_t>(out - bytes_.data());
  new_hashes_ += new_hashes;
}

void HintLog::read(uint32_t number, std::vector<uint64_t>& chain) {
  assert(chains_ > 0);
  const bool is_first = !cursor_;
  const uint64_t latest = cursor_.value_or(chains_ - 1);
  cursor_ = latest - static_cast<uint32_t>(latest - number);
  chain.clear();
  if (!fault().empty() || ((is_first || *cursor_ < blocks_.back().first_chain) && !load_block()))
    return;
  const size_t index = *cursor_ - blocks_.back().first_chain;
  chain.resize(starts_[index + 1] - starts_[index]);
  const uint32_t* const places = places_.data() + starts_[index];
  for (size_t i = 0; i < chain.size(); ++i) std::memcpy(&chain[i], &bytes_[places[i]], kHashBytes);
}

bool HintLog::load_block() {
  if (*cursor_ < blocks_.back().first_chain) {
    uint64_t end = 0;
    for (; *cursor_ < blocks_.back().first_chain; blocks_.pop_back()) end = blocks_.back().offset;
    used_ = end - blocks_.back().offset;
    assert(used_ + kHashBytes <= bytes_.size());
    if (!file_->read(blocks_.back().offset, {bytes_.data(), used_})) return false;
  }
  decode();
  return true;
}

void HintLog::decode() {
  const BlockShape shape = shape_of(blocks_.back().is_wide);
  slots_.assign(shape.slots, {});
  Slot* const slots = slots_.data();
  starts_.assign(1, 0);
  const char* const first = bytes_.data();
  for (const char* next = first + kHashBytes; next != first + used_;) {
    const uint32_t length = read_code(next);
    const size_t start = starts_.back();
    starts_.push_back(starts_.back() + length);
    if (start + length > places_.size()) places_.resize((start + length) * 5 / 4);
    uint32_t* const places = places_.data() + start;
    const char* const symbols = std::exchange(next, next + (length + 3) / 4);
    Slot* previous = slots;
    for (uint32_t i = 0; i < length; ++i) {
      const unsigned symbol = static_cast<unsigned char>(symbols[i / 4]) >> 2 * (i % 4) & 3;
      const uint64_t expected = previous->successors;
      const uint64_t is_given = 0 - uint64_t{symbol / 2};  // all bits, or none
      const auto slot = static_cast<uint32_t>((slot_at(next, shape) & is_given) |
                                              (expected >> 32 * (symbol % 2) & ~is_given));
      previous->successors = with_latest(expected, slot);
      previous = &slots[slot];
      // Places only grow.
      const uint64_t place = static_cast<uint64_t>(next - first) * (symbol == kNewHash ? 1 : 0);
      previous->hash = std::max(previous->hash, place);
      places[i] = static_cast<uint32_t>(previous->hash);
      next += shape.bytes_of_symbol[symbol];
    }
  }
}

}  // namespace posse
