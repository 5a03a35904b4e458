#include "cnf/other_formats.hpp"

#include <fmt/format.h>

#include <array>

#include "base/text.hpp"
#include "cnf/file_kind.hpp"
#include "cnf/words.hpp"

namespace posse {
namespace {

std::string this_is(std::string_view content) {
  return fmt::format("this is {}, and Posse solves CNF", content);
}

/// The words of the first line that is neither empty nor a comment of one of the formats below.
std::vector<std::string_view> first_statement(std::string_view start) {
  for (std::string_view line : split(start, '\n')) {
    line = trim(line);
    if (line.empty() || std::string_view(";*#").find(line[0]) != std::string_view::npos) continue;
    std::vector<std::string_view> words = split(line, ' ');
    std::erase(words, "");
    return words;
  }
  return {};
}

std::optional<std::string_view> neighbour_of(std::string_view start) {
  constexpr std::string_view kOpb = "pseudo-Boolean input (OPB)";
  if (start.starts_with("* #variable=")) return kOpb;
  std::vector<std::string_view> words = first_statement(start);
  words.resize(std::max<size_t>(words.size(), 3));
  const auto starts_with_any = [&](std::initializer_list<std::string_view> beginnings) {
    return std::ranges::any_of(beginnings, [&](auto one) { return words[0].starts_with(one); });
  };
  if ((words[0] == "aag" || words[0] == "aig") && is_integer(words[1])) return "a circuit (AIGER)";
  if (words[0] == ".model" || words[0] == ".inputs") return "a circuit (BLIF)";
  if (words[0].starts_with("INPUT(")) return "a circuit (ISCAS bench)";
  if (starts_with_any({"(set-", "(declare-", "(define-", "(assert", "(benchmark"}))
    return "SMT input (SMT-LIB)";
  if (starts_with_any({"min:", "max:", "soft:"})) return kOpb;
  if (!is_integer(words[0])) return std::nullopt;
  if (words[1] == "sort" || words[1] == "var") return "a word-level circuit (BTOR)";
  const bool is_term = words[1].starts_with('x') || words[1].starts_with("~x");
  if (is_term && words.back().ends_with(';')) return kOpb;
  return std::nullopt;
}

}  // namespace

std::optional<std::string> other_format_of_line(std::string_view word, bool in_prefix) {
  constexpr std::string_view kQbf = "QBF input (QDIMACS)";
  if (word == "a" && !in_prefix)
    return "a cube or a query: 'a' lines need the header 'p inccnf' above the clauses";
  if (word == "a")
    return "a quantifier line: " + this_is(kQbf) + "; a cube would need the header 'p inccnf'";
  if (word == "e") return "a quantifier line: " + this_is(kQbf);
  if (word == "h") return "a hard clause: " + this_is("MaxSAT input (WCNF)");
  if (starts_xor_line(word)) return "an XOR line needs a header 'p cnf' above it";
  if (word == "k") return "a cardinality line with 'k' needs the header 'p knf'";
  return std::nullopt;
}

std::optional<std::string> other_format_of_header(std::string_view word) {
  if (word == "wcnf") return this_is("MaxSAT input (WCNF)");
  if (word == "gcnf") return this_is("a formula in groups of clauses (GCNF)");
  if (word == "dnf") return this_is("DNF input");
  if (word == "edge" || word == "edges" || word == "col") return this_is("a graph (DIMACS)");
  if (word == "sat" || word == "satx" || word == "sate" || word == "satex")
    return this_is("a nested formula (DIMACS SAT)");
  return std::nullopt;
}

std::optional<std::string> other_format_of_start(std::string_view start) {
  const auto content = neighbour_of(start);
  return content ? std::optional(this_is(*content)) : std::nullopt;
}

std::string remark_on_kind(std::string_view start) {
  if (const auto type = media_type(start)) return fmt::format("; the file looks like {}", *type);
  if (start.find('\0') == std::string_view::npos) return "";
  return "; the file is binary, or UTF-16 without its byte-order mark";
}

std::string unpacked_name(std::string_view name) {
  std::string plain = lower(std::string(name));
  for (const std::string_view ending : {".gz", ".xz", ".lzma", ".bz2", ".zst"}) {
    if (plain.ends_with(ending)) plain.resize(plain.size() - ending.size());
  }
  return plain;
}

std::optional<std::string> other_format_of_name(std::string_view name) {
  using Format = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Format, 6> kFormats{{{".wcnf", "MaxSAT input (WCNF)"},
                                            {".dnf", "DNF input"},
                                            {".drat", "a proof"},
                                            {".drup", "a proof"},
                                            {".rup", "a proof"},
                                            {".lrat", "a proof"}}};
  const std::string plain = unpacked_name(name);
  for (const auto& [ending, content] : kFormats) {
    if (plain.ends_with(ending))
      return fmt::format("named {} and without a 'p cnf' header: {}", ending, this_is(content));
  }
  return std::nullopt;
}

}  // namespace posse
