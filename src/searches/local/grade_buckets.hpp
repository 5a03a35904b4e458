#pragma once

#include <algorithm>
#include <cassert>

#include "cnf/literal.hpp"
#include "searches/local/climbs.hpp"

namespace posse {

/// Variables grouped by grade, for the picks that look at the offered set as a whole.
class GradeBuckets {
 public:
  void reset(std::span<const Grade> grades, Grade highest) {
    for (auto& bucket : buckets_) bucket.clear();
    buckets_.resize(size_t{highest} + 1);
    places_.resize(grades.size());
    top_ = 0;
    for (Var var = 0; var < grades.size(); ++var) insert(var, grades[var]);
  }

  void set(Var var, Grade grade) {
    const Place place = places_[var];
    std::vector<Var>& bucket = buckets_[place.grade];
    assert(place.position < bucket.size() && bucket[place.position] == var);
    const Var last = bucket.back();
    bucket[place.position] = last;
    places_[last].position = place.position;
    bucket.pop_back();
    insert(var, grade);
  }

  /// The variables of the highest grade.
  std::span<const Var> offered() {
    while (buckets_[top_].empty()) --top_;
    return buckets_[top_];
  }

 private:
  struct Place {
    Grade grade;
    uint32_t position;
  };

  void insert(Var var, Grade grade) {
    assert(grade < buckets_.size());
    places_[var] = {grade, static_cast<uint32_t>(buckets_[grade].size())};
    buckets_[grade].push_back(var);
    top_ = std::max(top_, grade);
  }

  std::vector<std::vector<Var>> buckets_;
  std::vector<Place> places_;
  Grade top_ = 0;  // no bucket above it has a variable
};

}  // namespace posse
