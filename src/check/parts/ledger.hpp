#pragma once

// What the parts of a proof must agree on: the clauses that pass between them, and who has a new
// variable when. Each entry has a *home*, a number by which all ranks send it to the same one.

#include <functional>
#include <unordered_map>

#include "base/key_table.hpp"
#include "check/parts/manifest.hpp"

namespace posse {

class Ledger {
 public:
  struct Moment {
    auto operator<=>(const Moment&) const = default;

    uint64_t round = UINT64_MAX;
    uint64_t part = UINT64_MAX;
  };

  void note_export(Moment when, Clause clause);
  /// The part `origin` must have exported it in the round before.
  void note_import(Moment when, uint32_t origin, Clause clause);
  /// A clause has a variable beyond the formula's.
  void note_variable(Moment when, Var var);
  /// A clause is RAT on it. No other part may have it in this round or an earlier one.
  void note_pivot(Moment when, Var var);

  /// Takes out the entries whose home `leaves`, for another's `absorb`.
  std::string take_out(const std::function<bool(uint64_t home)>& leaves);
  void absorb(std::string_view bytes);

  /// For a ledger that has all that was noted anywhere for its entries. Empty if they agree.
  std::string find_fault(const Manifest& manifest) const;

 private:
  struct Passage {
    void join(const Passage& other);

    /// The lowest, if any.
    uint32_t importer = UINT32_MAX;
    uint32_t exported = 0;
  };
  struct Usage {
    void add(Moment when);
    void join(const Usage& other);

    /// The earliest, and the earliest in any other part than that.
    Moment first;
    Moment second;
    /// The latest RAT step, if there `is_pivot`.
    Moment pivot{0, 0};
    uint64_t is_pivot = 0;
  };

  Passage& passage(Moment exported, Clause clause);

  /// By the bytes of the export's moment and of the sorted literals, so no hash is trusted.
  std::unordered_map<std::string, Passage> passages_;
  KeyTable<Usage> usages_;  // by variable, counted from 1
};

}  // namespace posse
