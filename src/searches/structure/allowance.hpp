// The effort that one try of an analysis may take. With `persist`, a try that was cut short is
// followed by one with eight times the work, and systems of twice the size, since elimination is
// cubic. So no limit is for good, and all failed tries together cost a seventh of the last.
#pragma once

#include <algorithm>

#include "engine/engine.hpp"

namespace posse {

class Allowance {
 public:
  explicit Allowance(Ticks ticks, bool persists = false)
      : ticks_(ticks), persists_(persists && ticks > 0) {}

  /// For each step of the try.
  Ticks ticks() const { return ticks_; }

  // Each of these notes when it says no. The limits are those of the first try.

  /// Whether a step that has `spent` so much may go on.
  bool covers(Ticks spent) { return note(spent < ticks_); }
  bool admits_size(size_t size, size_t most) {
    return note(static_cast<double>(size) <= scale_ * static_cast<double>(most));
  }
  bool admits_work(double work, double most) {
    return note(work <= scale_ * scale_ * scale_ * most);
  }

  /// For a try that keeps its own deadlines.
  void note_shortfall() { fell_short_ = true; }

  /// Whether another try will follow if this one fails.
  bool calls_for_more() const { return persists_ && fell_short_; }
  void grow() {
    constexpr Ticks kYear = to_ticks(3e7);
    ticks_ = std::min(8 * ticks_, kYear);
    scale_ *= 2;
    fell_short_ = false;
  }

 private:
  bool note(bool enough) {
    fell_short_ = fell_short_ || !enough;
    return enough;
  }

  Ticks ticks_;
  bool persists_;
  double scale_ = 1;
  bool fell_short_ = false;
};

inline OptionSpec persist_option() {
  return flag_option("persist", false,
                     "if the budget or a limit of size has cut a try short, try again with more");
}

/// An engine with the options `budget` and `persist`. Each try is a `Try(context, allowance)`,
/// whose `run` gives the outcome.
template <class Try>
class Analysis final : public Engine {
 public:
  explicit Analysis(Context& context) : context_(context) {}

  Outcome search() override {
    const Options& options = context_.options;
    for (Allowance allowance(to_ticks(options.real("budget")), options.flag("persist"));;
         allowance.grow()) {
      const Ticks began = context_.meter.spent();
      const Outcome outcome = Try(context_, allowance).run();
      if (outcome != Outcome::Exhausted || !allowance.calls_for_more()) return outcome;
      if (context_.meter.spent() - began < allowance.ticks()) await(allowance.ticks());
    }
  }

 private:
  /// A try that was refused at once has cost nothing, but the next, larger one must be earned.
  void await(Ticks ticks) {
    context_.rating.value = 1 / kTopRating;
    context_.rating.awaited = static_cast<double>(ticks) / kTicksPerSecond;
    context_.meter.pause();
    context_.rating.awaited = 0;
  }

  Context& context_;
};

}  // namespace posse
