#include "exchange/cover.hpp"

#include <cmath>

namespace posse {

const Cube& Cover::add(Cube cube) {
  while (!cube.empty()) {
    Cube sibling = cube;
    sibling.back() = ~sibling.back();
    if (refuted_.erase(sibling) == 0) break;
    cube.pop_back();
  }
  return *refuted_.insert(std::move(cube)).first;
}

bool Cover::contains(const Cube& cube) const {
  for (Cube start = cube;; start.pop_back()) {
    if (refuted_.contains(start)) return true;
    if (start.empty()) return false;
  }
}

double Cover::fraction() const {
  double sum = 0;
  for (const Cube& cube : refuted_) sum += std::ldexp(1.0, -static_cast<int>(cube.size()));
  return sum;
}

}  // namespace posse
