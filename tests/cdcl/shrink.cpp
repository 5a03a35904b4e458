#include "shrink.hpp"

#include <algorithm>

namespace posse::cdcl::tester {
namespace {

class Shrinker {
 public:
  Shrinker(Case test, const std::function<bool(const Case&)>& fails)
      : best_(std::move(test)), fails_(fails) {}

  Case run() {
    for (Case before; before != best_;) {
      before = best_;
      thin_out(&Case::steps);
      drop_variables();
      thin_out(&Case::options);
      for (size_t step = 0; step < best_.steps.size(); ++step) simplify_step(step);
      attempt([](Case& test) { test.tracing = Tracing::None; });
      attempt([](Case& test) { test.seed = 0; });
      attempt(close_gaps);
    }
    return best_;
  }

 private:
  /// Keeps the change if there is one and the case still fails.
  template <class Change>
  bool attempt(const Change& change) {
    Case changed = best_;
    change(changed);
    if (changed == best_ || !fails_(changed)) return false;
    best_ = std::move(changed);
    return true;
  }

  /// Drops ever shorter stretches of a list, from its end.
  template <class List>
  void thin_out(List Case::*list) {
    for (size_t length = (best_.*list).size(); length > 0; length /= 2) {
      for (size_t end = (best_.*list).size(); end > 0; end -= std::min(end, length)) {
        attempt([&](Case& test) {
          const auto last = (test.*list).begin() + end;
          (test.*list).erase(last - std::min(end, length), last);
        });
      }
    }
  }

  /// Gives a variable a value, which keeps more of a formula's nature than dropping clauses does.
  void drop_variables() {
    for (uint32_t index = 2 * best_.variables(); index-- > 0;) {
      const Lit lit = Lit::from_index(index);
      attempt([&](Case& test) {
        std::erase_if(test.steps, [&](const Step& step) {
          return step.action != Action::Solve && std::ranges::count(step.literals, lit) > 0;
        });
        for (Step& step : test.steps)
          std::erase_if(step.literals, [&](Lit other) { return other.var() == lit.var(); });
      });
    }
  }

  void simplify_step(size_t step) {
    for (size_t i = best_.steps[step].literals.size(); i-- > 0;) {
      attempt([&](Case& test) {
        test.steps[step].literals.erase(test.steps[step].literals.begin() + i);
      });
    }
    for (uint64_t Step::*number : {&Step::first, &Step::second}) {
      if (attempt([&](Case& test) { test.steps[step].*number = 0; })) continue;
      while (attempt([&](Case& test) { test.steps[step].*number /= 2; })) {
      }
    }
  }

  static void close_gaps(Case& test) {
    std::vector<Var> used;
    for (Step& step : test.steps) {
      for (Lit& lit : step.literals) {
        const auto place = static_cast<Var>(std::ranges::find(used, lit.var()) - used.begin());
        if (place == used.size()) used.push_back(lit.var());
        lit = Lit(place, lit.positive());
      }
    }
  }

  Case best_;
  const std::function<bool(const Case&)>& fails_;
};

}  // namespace

Case shrink(Case test, const std::function<bool(const Case&)>& fails) {
  return Shrinker(std::move(test), fails).run();
}

}  // namespace posse::cdcl::tester
