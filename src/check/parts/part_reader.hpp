#pragma once

#include <functional>

#include "check/parts/manifest.hpp"

namespace posse {

struct PartStep {
  enum class Kind { Premise, Import, Addition, Export, Deletion };

  Kind kind = Kind::Deletion;
  /// The part's number for the clause, unless this is a deletion. A new clause's is at most one
  /// above the highest so far.
  int64_t id = 0;
  /// Counted from 0: a premise's place among the formula's clauses that are no tautology, or the
  /// part that an import comes from.
  uint32_t source = 0;
  /// Of an import or an addition.
  std::vector<Lit> clause;
  /// An addition's hints, or the numbers of the clauses to delete.
  std::vector<int64_t> ids;
};

/// Reads the steps of one part. It keeps no file open, since a merge reads thousands at once. Every
/// fault is a UserError.
class PartReader {
 public:
  /// `attend` is called before each block is read, and may throw.
  PartReader(const Manifest& manifest, uint32_t part, size_t block_bytes,
             std::function<void()> attend = {});

  /// Where the next step begins.
  uint64_t offset() const { return read_ - (buffer_.size() - place_); }
  /// False at the end. The steps lie in the same places `with_hints` and without.
  bool next(PartStep& step, bool with_hints = true);
  /// Of the last step.
  uint64_t round() const { return round_; }
  /// Reads the rest, and holds the whole against the manifest's checksum.
  void finish();
  /// Names the last step. If the part has been changed, it says that instead.
  [[noreturn]] void fail(std::string_view cause);

 private:
  /// False at the end.
  bool read_block();
  /// The bytes up to the next zero, which are valid until more are read.
  std::string_view take_list();
  void decode(std::string_view bytes, std::vector<int64_t>& numbers);
  /// The one at this `place` of `numbers_`, which must be from 1 to `most`.
  int64_t number(size_t place, int64_t most, const char* what);
  void take_new_clause(PartStep& step, size_t first_literal);

  const Manifest& manifest_;
  uint32_t part_;
  size_t block_bytes_;
  std::function<void()> attend_;
  std::string buffer_;
  size_t place_ = 0;
  uint64_t read_ = 0;
  uint32_t crc_ = 0;

  uint64_t steps_ = 0;
  uint64_t round_ = 0;
  int64_t highest_id_ = 0;
  std::vector<int64_t> numbers_;
};

}  // namespace posse
