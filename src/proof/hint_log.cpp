#include "proof/hint_log.hpp"

#include <array>
#include <cassert>
#include <cstring>

#include "proof/drat.hpp"

namespace posse {
namespace {

constexpr size_t kHintSlots = size_t{1} << 16;
constexpr size_t kBlockBytes = size_t{2} << 20;
/// Reading takes four bytes for each.
constexpr size_t kBlockHints = size_t{2} << 20;
constexpr size_t kHashBytes = sizeof(uint64_t);

// A chain is its length, then the symbols of its hints, four in a byte, and then their bytes. Those
// are the first of the hash, of which two are its slot.
enum HintSymbol : unsigned { kLatestSuccessor, kOtherSuccessor, kInTable, kNewHash };
constexpr std::array<uint8_t, 4> kBytesOfSymbol{0, 0, 2, kHashBytes};

uint32_t slot_at(const void* hash) {
  uint16_t slot = 0;
  std::memcpy(&slot, hash, sizeof slot);
  return slot;
}

uint32_t with_latest(uint32_t successors, uint32_t slot) {
  return (successors & 0xffff) == slot ? successors : successors << 16 | slot;
}

}  // namespace

uint32_t HintLog::add(std::span<const uint64_t> chain) {
  assert(!cursor_);
  if (blocks_.empty() || used_ >= kBlockBytes || hints_ >= kBlockHints) begin_block();
  const size_t most = used_ + kLongestCode + (kHashBytes + 1) * chain.size() + kHashBytes;
  if (most > bytes_.size()) bytes_.resize(most + most / 4);
  const size_t before = used_;
  encode(chain);
  coded_bytes_ += used_ - before;
  hints_ += chain.size();
  return static_cast<uint32_t>(chains_++);
}

void HintLog::begin_block() {
  // A lack of memory must strike before anything has changed.
  if (blocks_.size() == blocks_.capacity()) blocks_.reserve(2 * blocks_.size() + 1);
  hashes_.assign(kHintSlots, 0);
  successors_.assign(kHintSlots, 0);
  if (!blocks_.empty()) {
    if (!file_) file_.emplace(folder_);
    file_->append(std::string_view(bytes_).substr(0, used_));
  }
  blocks_.push_back({chains_, file_ ? file_->size() : 0});
  used_ = kHashBytes;
  hints_ = 0;
}

/// This and `decode` have no branch that depends on a hint, since none could be predicted.
void HintLog::encode(std::span<const uint64_t> chain) {
  char* const symbols = encode_code(chain.size(), &bytes_[used_]);
  char* out = symbols + (chain.size() + 3) / 4;
  uint64_t* const hashes = hashes_.data();
  uint32_t* const successors = successors_.data();
  uint32_t previous = 0;
  unsigned packed = 0;
  for (size_t i = 0; i < chain.size(); ++i) {
    const uint64_t hash = chain[i];
    const uint32_t slot = slot_at(&hash);
    const uint32_t expected = successors[previous];
    const auto differs = [](uint64_t one, uint64_t other) { return one != other ? 1U : 0U; };
    const unsigned symbol = differs(expected & 0xffff, slot) << differs(expected >> 16, slot) |
                            kNewHash * differs(hashes[slot], hash);
    hashes[slot] = hash;
    successors[previous] = with_latest(expected, slot);
    previous = slot;
    std::memcpy(out, &hash, kHashBytes);
    out += kBytesOfSymbol[symbol];
    packed = packed >> 2 | symbol << 6;
    symbols[i / 4] = static_cast<char>(packed);
  }
  if (const size_t rest = chain.size() % 4; rest > 0)
    symbols[chain.size() / 4] = static_cast<char>(packed >> 2 * (4 - rest));
  used_ = static_cast<size_t>(out - bytes_.data());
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
  hashes_ = std::vector<uint64_t>();
  successors_.assign(kHintSlots, 0);
  uint32_t* const successors = successors_.data();
  std::vector<uint32_t> place_in_slot(kHintSlots);
  starts_.assign(1, 0);
  const char* const first = bytes_.data();
  for (const char* next = first + kHashBytes; next != first + used_;) {
    const uint32_t length = read_code(next);
    const size_t start = starts_.back();
    starts_.push_back(starts_.back() + length);
    if (start + length > places_.size()) places_.resize((start + length) * 5 / 4);
    uint32_t* const places = places_.data() + start;
    const char* const symbols = std::exchange(next, next + (length + 3) / 4);
    uint32_t previous = 0;
    for (uint32_t i = 0; i < length; ++i) {
      const unsigned symbol = static_cast<unsigned char>(symbols[i / 4]) >> 2 * (i % 4) & 3;
      const uint32_t expected = successors[previous];
      const uint64_t given = slot_at(next);
      const auto slot =
          static_cast<uint16_t>((expected | given << 32 | given << 48) >> 16 * symbol);
      successors[previous] = with_latest(expected, slot);
      previous = slot;
      // Places only grow.
      const uint32_t place = static_cast<uint32_t>(next - first) * (symbol == kNewHash ? 1 : 0);
      places[i] = place_in_slot[slot] = std::max(place_in_slot[slot], place);
      next += kBytesOfSymbol[symbol];
    }
  }
}

}  // namespace posse
