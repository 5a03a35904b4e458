// Whether a try starts from another engine's assignment. Elites are ranked by their false clauses
// alone, and on some formulas they lead a search into worse regions than it finds by itself. So a
// search compares how its two kinds of tries end, and backs off while the seeded ones end worse.
#pragma once

#include <optional>

#include "base/random.hpp"

namespace posse {

class Seeding {
 public:
  /// Whether the next try may use an elite. A few still do while it backs off, so it can recover.
  bool allows(Random& random) const { return !backs_off() || random.chance(kLeastChance); }
  bool backs_off() const { return lead_ < -kMargin; }

  /// A try has ended, and its best assignment left `falsified` clauses false. That is compared with
  /// the latest try of the other kind, and each try counts in one comparison only.
  void record(bool seeded, uint32_t falsified) {
    (seeded ? seeded_ : own_) = falsified;
    if (!seeded_ || !own_) return;
    const int win = (*seeded_ < *own_ ? 1 : 0) - (*seeded_ > *own_ ? 1 : 0);
    lead_ += kRate * (win - lead_);
    seeded_ = own_ = std::nullopt;
  }

 private:
  /// With these, four losses in a row back off, and an even contest seldom does.
  static constexpr double kRate = 0.125;
  static constexpr double kMargin = 0.4;
  static constexpr double kLeastChance = 0.125;

  std::optional<uint32_t> seeded_;
  std::optional<uint32_t> own_;
  /// A moving average of the seeded tries' wins, as 1, and losses, as -1.
  double lead_ = 0;
};

}  // namespace posse
