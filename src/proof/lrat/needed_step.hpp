#pragma once

// What is left of a log after pruning: LRAT with keys in the place of numbers.

#include <array>
#include <string>
#include <string_view>

#include "cnf/clause_list.hpp"
#include "proof/lrat/clause_key.hpp"

namespace posse {

struct NeededStep {
  /// A single file needs only the first kind.
  enum class Kind : uint32_t {
    Derived,
    /// From the log `origin`, which has lent it at the end of the round before.
    Imported,
    /// So many `holders` import the one hint in the next round, and with that release it.
    Lent,
  };

  /// Among the hints of a RAT step, this comes before each partner and the chain for it.
  static constexpr ClauseKey kPartner = kNoKey;

  Kind kind = Kind::Derived;
  uint32_t origin = 0;
  std::vector<Lit> clause;
  /// The logs that use the clause. It is deleted once each has released it.
  uint32_t holders = 0;
  std::vector<ClauseKey> hints;
  /// The clauses that this step's log uses here for the last time.
  std::vector<ClauseKey> released;

  void append_to(std::string& bytes) const {
    const Header header{to_offset(clause.size()),    holders,
                        to_offset(hints.size()),     to_offset(released.size()),
                        static_cast<uint32_t>(kind), origin};
    const auto put = [&](const auto& items) {
      bytes.append(reinterpret_cast<const char*>(items.data()), std::span(items).size_bytes());
    };
    put(header), put(clause), put(hints), put(released);
  }

  /// Becomes the first step of `bytes`, and consumes it.
  void take_from(std::string_view& bytes) {
    const auto take = [&](auto& items) {
      const size_t size = std::span(items).size_bytes();
      assert(size <= bytes.size());
      bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(items.data()), size));
    };
    Header header{};
    take(header);
    clause.resize(header[0]);
    holders = header[1];
    hints.resize(header[2]);
    released.resize(header[3]);
    kind = static_cast<Kind>(header[4]);
    origin = header[5];
    take(clause), take(hints), take(released);
  }

 private:
  using Header = std::array<uint32_t, 6>;
};

}  // namespace posse
