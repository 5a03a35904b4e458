// Seeded random numbers that are the same on every platform, which the distributions of the
// standard library are not. The generator is a Weyl sequence passed through one folded multiply.
#pragma once

#include <cstdint>
#include <span>
#include <utility>

namespace posse {

/// A bijective scramble of 64 bits (the SplitMix64 finalizer), for hashes and seeds.
constexpr uint64_t scramble(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

constexpr uint64_t combine(uint64_t hash, uint64_t value) {
  return scramble(hash + 0x9e3779b97f4a7c15 + scramble(value));
}

/// Maps 32 random bits to [0, bound).
constexpr uint32_t scale(uint32_t bits, uint32_t bound) {
  return static_cast<uint32_t>((uint64_t{bits} * bound) >> 32);
}

class Random {
 public:
  explicit Random(uint64_t seed) : state_(combine(1, seed)) {}

  uint64_t next() {
    state_ += 0xa0761d6478bd642f;
    const auto product = static_cast<__uint128_t>(state_) * (state_ ^ 0xe7037ed1a0b428db);
    return static_cast<uint64_t>(product >> 64) ^ static_cast<uint64_t>(product);
  }
  uint32_t below(uint64_t bound) {
    return static_cast<uint32_t>((static_cast<__uint128_t>(next()) * bound) >> 64);
  }
  bool coin() { return (next() >> 63) != 0; }
  /// Uniform in [0, 1).
  double real() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  bool chance(double probability) { return real() < probability; }

  template <class Container>
  void shuffle(Container& items) {
    for (size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  uint64_t state_;
};

}  // namespace posse
