#pragma once

#include <algorithm>
#include <vector>

namespace posse {

/// Sorts `values` and drops the repeated ones.
template <class T>
void sort_distinct(std::vector<T>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace posse
