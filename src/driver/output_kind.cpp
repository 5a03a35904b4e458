#include "driver/output_kind.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "cnf/decompress.hpp"
#include "cnf/text_scanner.hpp"
#include "cnf/words.hpp"
#include "exchange/checkpoint.hpp"
#include "posse/error.hpp"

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

/// An addition has one list of numbers in DRAT, and two in LRAT. A zero byte ends each list.
bool starts_binary_steps(std::string_view start, int lists_per_addition) {
  const bool is_whole = start.size() < kStartBytes;
  bool has_step = false;
  while (!start.empty()) {
    if (start[0] != 'a' && start[0] != 'd') return false;
    for (int lists = start[0] == 'a' ? lists_per_addition : 1; lists > 0; --lists) {
      const size_t end = start.find('\0');
      // A first step that fills the start is told from text by the low bytes of its numbers.
      if (end == std::string_view::npos)
        return has_step || (!is_whole && std::ranges::count(start, '\x01') > 0);
      start.remove_prefix(end + 1);
    }
    has_step = true;
  }
  return has_step;
}

enum class TextStep { None, Deletion, Addition, EmptyClause };

/// Of DRAT or LRAT. It reads to the end of the line.
TextStep take_text_step(TextScanner& text) {
  size_t words = 0;
  size_t zeros = 0;
  size_t first_zero = 0;
  bool deletes = false;
  std::string last;
  for (std::string word = text.word(); !word.empty(); word = text.word(), ++words) {
    if (word == "d" && words < 2)
      deletes = true;
    else if (!parse_number<int64_t>(word))
      return TextStep::None;
    if (word == "0" && zeros++ == 0) first_zero = words;
    last = std::move(word);
  }
  if (last != "0" || zeros > 2) return TextStep::None;
  if (deletes) return TextStep::Deletion;
  return first_zero + 1 == zeros ? TextStep::EmptyClause : TextStep::Addition;
}

/// Without deletions, a proof looks like a formula without a header. It is then told by its end,
/// the empty clause, and by its name.
bool is_text_proof(const std::string& path) {
  TextStep last = TextStep::None;
  try {
    for (TextScanner text(open_file(path), path); text.peek() != TextScanner::kEnd;
         text.skip_line()) {
      last = take_text_step(text);
      if (last == TextStep::None || last == TextStep::Deletion) return last == TextStep::Deletion;
    }
  } catch (const UserError&) {
    return false;
  }
  return last == TextStep::EmptyClause && !looks_like_formula(path);
}

/// The steps beside a checkpoint are binary DRAT too.
bool is_part_of_checkpoint(std::filesystem::path path) {
  std::error_code ignored;
  return path.extension() == ".steps" && is_regular_file(path.replace_extension(), ignored) &&
         holds_output(path, OutputKind::Checkpoint);
}

}  // namespace

std::string_view noun_for(OutputKind kind) {
  constexpr auto kNouns = std::to_array<std::string_view>(
      {"the answer", "the best assignment", "the checkpoint", "the table of falsifications",
       "the generated formula", "the log", "the proof", "the report", "the trace"});
  static_assert(kNouns.size() == static_cast<size_t>(OutputKind::Trace) + 1);
  return kNouns[static_cast<size_t>(kind)];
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
      return starts_like(start, "9999-99-9999:99:99.999");
    case OutputKind::Proof:
      return !is_part_of_checkpoint(path) && (starts_binary_steps(start, 1) ||
                                              starts_binary_steps(start, 2) || is_text_proof(path));
    case OutputKind::Report:
      return starts_like(start, R"({"schema":9,"status":")");
    case OutputKind::Trace:
      return start.starts_with(kTraceHeader);
  }
  return false;
}

bool looks_like_formula(const std::string& path) {
  std::filesystem::path name = lower(path);
  for (const char* archive : {".gz", ".xz", ".lzma", ".bz2", ".zst"}) {
    if (name.extension() == archive) name = name.stem();
  }
  for (const char* ending : {".cnf", ".dimacs", ".icnf", ".knf", ".cnfp", ".wcnf"}) {
    if (name.extension() == ending) return true;
  }
  const std::string start = "\n" + start_of(path);
  return start.find("\np cnf ") != std::string::npos;
}

}  // namespace posse
