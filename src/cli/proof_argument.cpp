#include "cli/proof_argument.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "posse/error.hpp"

namespace posse {

void check_proof_argument(const SolveCommand& command) {
  const std::string& path = command.proof_path;
  if (!command.print_model && parse_number<uint32_t>(path)) {
    throw UserError(fmt::format(
        "-n means --no-model and takes no number; for {0} ranks, use posse-run -n {0} FILE", path));
  }
}

}  // namespace posse
