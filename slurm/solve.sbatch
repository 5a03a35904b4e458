#!/usr/bin/env bash
# One formula on all tasks of the allocation.
#
#   sbatch --partition=P --account=A --nodes=4 --ntasks-per-node=32 --time=2:00:00 \
#     slurm/solve.sbatch FILE [posse options]
#
# Settings from the environment: POSSE_MODULES (to load), POSSE_LAUNCHER (srun or mpirun) and
# POSSE_RUN (the path of posse-run). slurm/posse-sbatch sets them from its flags.
#
# The warning signal makes Posse print UNKNOWN and write its files before the time limit.
#SBATCH --job-name=posse
#SBATCH --signal=B:USR1@60
set -eo pipefail

if [[ -n ${POSSE_MODULES:-} ]]; then
  # shellcheck source=/dev/null
  type module &>/dev/null || source /etc/profile
  read -ra modules <<<"$POSSE_MODULES"
  module load "${modules[@]}"
fi
run=${POSSE_RUN:-$(command -v posse-run || echo "$SLURM_SUBMIT_DIR/launch/posse-run")}

# Slurm would record the exit codes 10 and 20 as FAILED.
exec "$run" "$@" --exit-codes zero
