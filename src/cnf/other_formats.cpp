#include "cnf/other_formats.hpp"

#include <fmt/format.h>

#include <array>

#include "cnf/words.hpp"

namespace posse {

std::optional<std::string> other_format_of_line(std::string_view word) {
  if (word == "a" || word == "e")
    return "a quantifier line: this is QBF input (QDIMACS), and Posse solves CNF";
  if (word == "h") return "a hard clause: this is MaxSAT input (WCNF), and Posse solves CNF";
  if (starts_xor_line(word)) return "an XOR line needs a header 'p cnf' above it";
  if (word == "k") return "a cardinality line with 'k' needs the header 'p knf'";
  return std::nullopt;
}

std::optional<std::string> other_format_of_name(std::string_view name) {
  struct Format {
    std::string_view ending;
    std::string_view content;
  };
  constexpr std::array<Format, 6> kFormats{{{".wcnf", "MaxSAT input (WCNF)"},
                                            {".dnf", "DNF input"},
                                            {".drat", "a proof"},
                                            {".drup", "a proof"},
                                            {".rup", "a proof"},
                                            {".lrat", "a proof"}}};
  const std::string lowered = lower(std::string(name));
  name = lowered;
  for (const std::string_view ending : {".gz", ".xz", ".lzma", ".bz2", ".zst"}) {
    if (name.ends_with(ending)) name.remove_suffix(ending.size());
  }
  for (const Format& format : kFormats) {
    if (!name.ends_with(format.ending)) continue;
    return fmt::format("named {} and without a 'p cnf' header: this is {}, and Posse solves CNF",
                       format.ending, format.content);
  }
  return std::nullopt;
}

}  // namespace posse
