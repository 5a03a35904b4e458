// The caller's callbacks during one call of the library. What they throw ends the search, and is
// kept until all ranks have left it.
#pragma once

#include <exception>

#include "posse/solver.hpp"
#include "runtime/coordinator.hpp"

namespace posse {

class Callbacks {
 public:
  explicit Callbacks(const SolveOptions& options) : options_(options) {}

  /// Does nothing once something has been thrown.
  template <class Action>
  void attempt(const Action& action) {
    try {
      if (!thrown_) action();
    } catch (const std::exception& error) {
      thrown_ = std::current_exception();
      fault_ = error.what();
    } catch (...) {
      thrown_ = std::current_exception();
    }
  }

  std::optional<std::string> interruption() {
    if (options_.cancelled && !cancelled_) attempt([&] { cancelled_ = options_.cancelled(); });
    if (thrown_) return std::string(kThrown) + fault_;
    if (cancelled_) return "cancelled";
    return std::nullopt;
  }

  void on_progress(double seconds, const Progress& progress) {
    constexpr double kInterval = 0.09;
    if (!options_.on_progress || seconds < next_progress_) return;
    next_progress_ = seconds + kInterval;
    attempt([&] { options_.on_progress({seconds, progress.best_falsified, progress.cover}); });
  }

  /// With the verdict that all ranks have. If the run has failed, each throws.
  void pass_on(const Verdict& verdict) const {
    if (!verdict.failed && !verdict.reason.starts_with(kThrown)) return;
    if (thrown_) std::rethrow_exception(thrown_);
    throw UserError(verdict.reason);
  }

  /// On rank 0: the verdict that makes all ranks throw, if anything was thrown here.
  std::optional<Verdict> failure() const {
    return thrown_ ? std::optional(Verdict::unknown(fault_, true)) : std::nullopt;
  }

 private:
  static constexpr std::string_view kThrown = "a callback has thrown: ";

  const SolveOptions& options_;
  double next_progress_ = 0;
  bool cancelled_ = false;
  std::exception_ptr thrown_;
  std::string fault_;
};

}  // namespace posse
