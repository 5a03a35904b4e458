#include "cli/proof_argument.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "base/text.hpp"
#include "cnf/text_scanner.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

bool has_formula_name(std::filesystem::path path) {
  for (const char* archive : {".gz", ".xz", ".bz2", ".zst"}) {
    if (path.extension() == archive) path = path.stem();
  }
  return path.extension() == ".cnf" || path.extension() == ".dimacs";
}

bool has_formula_header(const std::string& path) {
  constexpr uint64_t kMostBytes = uint64_t{16} << 20;
  try {
    TextScanner text(open_file(path), path, {.most_bytes = kMostBytes});
    for (; text.peek() != TextScanner::kEnd; text.skip_line()) {
      const std::string word = text.word();
      if (!word.empty() && word[0] != 'c' && word[0] != 'C') return word == "p" || word == "P";
    }
  } catch (const UserError&) {
    // What cannot be read is no formula.
  }
  return false;
}

}  // namespace

void check_proof_argument(const SolveCommand& command) {
  const std::string& path = command.proof_path;
  if (!command.print_model && parse_number<uint32_t>(path)) {
    throw UserError(fmt::format(
        "-n means --no-model and takes no number; for {0} ranks, use posse-run -n {0} FILE", path));
  }
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return;
  if (has_formula_name(path) || has_formula_header(path)) {
    throw UserError(fmt::format(
        "{}: the second argument is where the proof goes, and this looks like a formula; give one "
        "FILE, or use --proof to replace it",
        path));
  }
}

}  // namespace posse
