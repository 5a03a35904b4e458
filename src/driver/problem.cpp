#include "driver/problem.hpp"

#include <algorithm>
#include <filesystem>

#include "cnf/decompress.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

Checkpoint read_checkpoint(const std::string& path, const FormulaStamp& stamp) {
  std::unique_ptr<ByteSource> source = open_file(path);
  try {
    source = decompressed(std::move(source));
    std::string text;
    std::vector<char> piece(size_t{1} << 16);
    while (const size_t count = source->read(piece)) {
      text.append(piece.data(), count);
      if (text.size() >= kCheckpointMagic.size() && !text.starts_with(kCheckpointMagic)) break;
    }
    return parse_checkpoint(text, stamp);
  } catch (const ReadError& error) {
    throw UserError(path + ": " + error.cause);
  } catch (const UserError& error) {
    throw UserError(path + ": " + error.what() + "; it is left as it is");
  }
}

}  // namespace

Problem make_problem(const Request& request, Input input) {
  Problem result;
  result.input = std::move(input);
  const Formula& formula = result.input.formula;
  result.job = make_job(request.settings, formula);
  result.stamp = FormulaStamp::of(formula);
  for (const Clause clause : formula)
    result.falsified_by_zeros += std::ranges::all_of(clause, &Lit::positive) ? 1 : 0;

  std::error_code ignored;
  result.resumed = std::filesystem::exists(request.checkpoint_path, ignored);
  if (!result.resumed) return result;
  Checkpoint& start = result.job.start = read_checkpoint(request.checkpoint_path, result.stamp);
  if (request.settings.proving) {
    // The clauses and refutations come without their derivations. Saving would lose them.
    start = {{}, std::move(start.elites)};
    result.job.settings.checkpointing = false;
  }
  return result;
}

}  // namespace posse
