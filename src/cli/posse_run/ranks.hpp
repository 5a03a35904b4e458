#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace posse {

/// The N of an `-n N` that follows the program in `words`, which is taken out. Else the tasks of
/// the Slurm allocation, or the cores that this process may use. Throws a UserError.
uint32_t take_rank_count(std::vector<std::string>& words);

}  // namespace posse
