#include "driver/output_kind.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "cnf/decompress.hpp"
#include "cnf/other_formats.hpp"
#include "driver/checkpoint_files.hpp"
#include "proof/parts.hpp"

namespace posse {
namespace {

constexpr size_t kStartBytes = size_t{1} << 16;

/// Unpacked. Empty if that fails.
std::string start_of(const std::string& path) {
  std::unique_ptr<ByteSource> source = open_file(path);
  try {
    source = decompressed(std::move(source));
    return peek_prefix(source, kStartBytes);
  } catch (const ReadError&) {
    return {};
  }
}

bool starts_answer(std::string_view start) {
  bool has_status = false;
  for (const std::string_view line : split(start.substr(0, start.rfind('\n')), '\n')) {
    if (line == "s SATISFIABLE" || line == "s UNSATISFIABLE" || line == "s UNKNOWN")
      has_status = true;
    else if (!line.starts_with("c ") && !line.starts_with("v ") && !line.starts_with("f "))
      return false;
  }
  return has_status;
}

/// In any layout. In `pattern`, a 9 stands for any digit.
bool starts_like(std::string start, std::string_view pattern) {
  std::erase_if(start, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
  std::ranges::replace_if(
      start, [](char c) { return c >= '0' && c <= '9'; }, '9');
  return start.starts_with(pattern);
}

/// Rank 0 begins with the version, and the others with what their engines did.
bool starts_log(const std::string& start) {
  return std::ranges::any_of(std::array{"posse9", "engine9", "afault"}, [&](const char* words) {
    return starts_like(start, std::string("9999-99-9999:99:99.999") + words);
  });
}

/// The steps beside a checkpoint, or beside the copy of one, are binary DRAT too.
bool is_part_of_checkpoint(const std::string& path) {
  const std::string owner = std::filesystem::path(path).replace_extension();
  const auto is_checkpoint = [](const std::string& file) {
    return has_content(file) && holds_output(file, OutputKind::Checkpoint);
  };
  return path == CheckpointFiles::steps_path(owner) &&
         (is_checkpoint(owner) || is_checkpoint(CheckpointFiles::proved_path(owner)));
}

}  // namespace

std::string_view noun_for(OutputKind kind) {
  constexpr auto kNouns = std::to_array<std::string_view>(
      {"the answer", "the best assignment", "the checkpoint", "the table of falsifications",
       "the generated formula", "the log", "the proof's manifest", "the proof", "the report",
       "the timeline", "the trace"});
  static_assert(kNouns.size() == static_cast<size_t>(OutputKind::Trace) + 1);
  return kNouns[static_cast<size_t>(kind)];
}

bool has_content(const std::string& path) {
  std::error_code missing;
  return std::filesystem::file_size(path, missing) > 0 && !missing;
}

bool holds_output(const std::string& path, OutputKind kind) {
  const std::string start = start_of(path);
  switch (kind) {
    case OutputKind::Answer:
      return starts_answer(start);
    case OutputKind::Best:
      return start.starts_with(kBestMark);
    case OutputKind::Checkpoint:
      return start.starts_with(kCheckpointMagic);
    case OutputKind::Falsifications:
      return start.starts_with(kFalsificationsHeader);
    case OutputKind::Formula:
      return start.starts_with(kGeneratedMark);
    case OutputKind::Log:
      return starts_log(start);
    case OutputKind::Parts:
      return start.starts_with(kManifestMagic);
    case OutputKind::Proof:
      return !is_part_of_checkpoint(path) && holds_proof(path, looks_like_formula(path));
    case OutputKind::Report:
      return starts_like(start, R"({"schema":9,"status":")");
    case OutputKind::Timeline:
      return starts_like(start, R"({"otherData":{"posse_timeline":9)");
    case OutputKind::Trace:
      return start.starts_with(kTraceHeader);
  }
  return false;
}

bool looks_like_formula(const std::string& path) {
  const std::filesystem::path name = unpacked_name(path);
  for (const char* ending : {".cnf", ".dimacs", ".icnf", ".knf", ".cnfp", ".wcnf"}) {
    if (name.extension() == ending) return true;
  }
  const std::string start = start_of(path);
  return start.starts_with("p cnf ") || start.find("\np cnf ") != std::string::npos;
}

}  // namespace posse
