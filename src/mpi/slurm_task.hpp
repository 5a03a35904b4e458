#pragma once

namespace posse {

/// Whether this process is a command in a batch script, or in the shell that `srun --pty` or
/// `salloc` gave. It then runs alone, though it inherits variables that describe several tasks.
bool is_command_in_slurm_shell();

}  // namespace posse
