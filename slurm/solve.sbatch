#!/usr/bin/env bash
# One formula on all tasks of the allocation.
#
#   sbatch --partition=P --account=A --nodes=4 --ntasks-per-node=32 --time=2:00:00 \
#     slurm/solve.sbatch FILE [posse options]
#
# Settings from the environment: POSSE_MODULES (to load), POSSE_LAUNCHER (srun or mpirun),
# POSSE_REQUEUES and POSSE_RUN (the path of posse-run). posse-sbatch sets them from its flags.
#
# The warning signal makes Posse print UNKNOWN and write its files before the time limit.
# With --checkpoint the job then goes back into the queue, and resumes.
#SBATCH --job-name=posse
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append
set -eo pipefail

if [[ -n ${POSSE_MODULES:-} ]]; then
  # shellcheck source=/dev/null
  type module &>/dev/null || source /etc/profile
  read -ra modules <<<"$POSSE_MODULES"
  module load "${modules[@]}"
fi
run=${POSSE_RUN:-$(command -v posse-run || echo "$SLURM_SUBMIT_DIR/launch/posse-run")}

checkpoint='' previous=''
for argument in "$@"; do
  [[ $previous != --checkpoint ]] || checkpoint=$argument
  [[ $argument != --checkpoint=* ]] || checkpoint=${argument#*=}
  previous=$argument
done
# Slurm would record the exit codes 10 and 20 as FAILED.
[[ -n $checkpoint ]] || exec "$run" "$@" --exit-codes zero

last_save() { stat --dereference --format='%i %y' -- "$checkpoint" 2>/dev/null || true; }
found=$(last_save)
"$run" "$@" --exit-codes competition &
child=$!
warned=false
trap 'warned=true; kill -s USR1 "$child" 2>/dev/null || true' USR1
trap 'warned=false; kill -s USR1 "$child" 2>/dev/null || true' TERM
# A signal ends a wait early. The last one gives the child's status.
while kill -0 "$child" 2>/dev/null; do wait "$child" || true; done
wait "$child" && status=0 || status=$?

case $status in
  10 | 20) exit 0 ;;
  0) ;;
  *) exit 1 ;;
esac
if $warned && [[ -n $found && $(last_save) == "$found" ]]; then
  echo "c not requeued: this attempt has saved nothing, and the next would repeat it"
elif $warned && ((${SLURM_RESTART_COUNT:-0} < ${POSSE_REQUEUES:-10})); then
  echo "c requeued as job $SLURM_JOB_ID"
  scontrol requeue "$SLURM_JOB_ID"
fi
