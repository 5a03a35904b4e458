#pragma once

#include <cstddef>
#include <initializer_list>
#include <new>

#include "cnf/literal.hpp"

namespace posse {

/// The input's limits keep it within 32-bit offsets, but an engine may add to it. One that goes too
/// far is stopped like one that is out of memory.
struct OffsetOverflow : std::bad_alloc {
  const char* what() const noexcept override { return "a list exceeds 2^32 literals"; }
};

/// `position` as an offset into a flat array. It never wraps around.
inline uint32_t to_offset(size_t position) {
  if (position > UINT32_MAX) throw OffsetOverflow();
  return static_cast<uint32_t>(position);
}

/// Walks clauses that are stored back to back.
class ClauseIterator {
 public:
  ClauseIterator(const Lit* literals, const uint32_t* start) : literals_(literals), start_(start) {}

  Clause operator*() const { return {literals_ + start_[0], literals_ + start_[1]}; }
  ClauseIterator& operator++() {
    ++start_;
    return *this;
  }
  bool operator==(const ClauseIterator&) const = default;

 private:
  const Lit* literals_;
  const uint32_t* start_;
};

/// A growing list of clauses in two flat arrays: clause i is literals[starts[i], starts[i + 1]).
struct ClauseList {
  std::vector<Lit> literals;
  std::vector<uint32_t> starts{0};

  void add(Clause clause) {
    literals.insert(literals.end(), clause.begin(), clause.end());
    close();
  }
  void add(std::initializer_list<Lit> clause) { add(Clause(clause.begin(), clause.size())); }
  template <class Clauses>
  void add_all(const Clauses& clauses) {
    for (const Clause clause : clauses) add(clause);
  }
  /// Makes a clause of the literals pushed since the last one.
  void close() { starts.push_back(to_offset(literals.size())); }
  void clear() {
    literals.clear();
    starts.assign(1, 0);
  }

  uint32_t size() const { return static_cast<uint32_t>(starts.size() - 1); }
  bool empty() const { return size() == 0; }
  Clause operator[](size_t i) const { return *ClauseIterator(literals.data(), &starts[i]); }
  ClauseIterator begin() const { return {literals.data(), starts.data()}; }
  ClauseIterator end() const { return {literals.data(), &starts.back()}; }
  bool operator==(const ClauseList&) const = default;
};

}  // namespace posse
