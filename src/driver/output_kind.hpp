// The kinds of file that Posse writes, and how an existing file is recognised as one of them.
#pragma once

#include <string>
#include <string_view>

namespace posse {

enum class OutputKind {
  Answer,
  Best,
  Checkpoint,
  Falsifications,
  Formula,
  Log,
  Parts,  ///< a folder, which is known by its manifest
  Proof,
  Report,
  Timeline,
  Trace,
};

// How the files begin.
constexpr std::string_view kBestMark = "c falsified clauses: ";
constexpr std::string_view kFalsificationsHeader = "count,clause\n";
constexpr std::string_view kGeneratedMark = "c posse gen ";
constexpr std::string_view kTraceHeader = "rank,slot,engine,seconds,try,flips,falsified\n";

/// As in "the report".
std::string_view noun_for(OutputKind kind);

/// A regular file that is not empty.
bool has_content(const std::string& path);

/// Whether the regular file at `path`, compressed or not, is an output of that kind. In doubt it is
/// not. Throws a UserError if it cannot be opened.
bool holds_output(const std::string& path, OutputKind kind);

/// DRAT or LRAT, text or binary, compressed or not. A long proof may have been cut short.
///
/// Text without deletions looks like a formula without a header. It must end with the empty clause,
/// and does not count if there is another reason why it `may_be_formula`.
bool holds_proof(const std::string& path, bool may_be_formula);

/// By its name or its header.
bool looks_like_formula(const std::string& path);

}  // namespace posse
