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
# With a checkpoint the job then goes back into the queue, and resumes. So it does if a rank dies,
# or if the time runs out before Posse has ended.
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

checkpoint='' config='' previous=''
for argument in "$@"; do
  [[ $previous != --checkpoint ]] || checkpoint=$argument
  [[ $argument != --checkpoint=* ]] || checkpoint=${argument#*=}
  [[ $previous != --config ]] || config=$argument
  [[ $argument != --config=* ]] || config=${argument#*=}
  previous=$argument
done
if [[ -z $checkpoint && -f $config ]]; then
  checkpoint=$(python3 -c '
import sys, tomllib
data = open(sys.argv[1], "rb").read()
text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
print(tomllib.loads(text).get("checkpoint", ""))' "$config" 2>/dev/null) ||
    echo "c this job will not be requeued: python3 (3.11 or later) cannot read $config"
fi
# Slurm would record the exit codes 10 and 20 as FAILED.
[[ -n $checkpoint ]] || exec "$run" "$@" --exit-codes zero

last_save() { stat --dereference --format='%i %y' -- "$checkpoint" 2>/dev/null || true; }
found=$(last_save)

# requeue CAUSE
requeue() {
  if ((${SLURM_RESTART_COUNT:-0} >= ${POSSE_REQUEUES:-10})); then
    echo "c not requeued, though $1: the job has had its ${POSSE_REQUEUES:-10} requeues"
  elif ! $died && [[ -n $found && $(last_save) == "$found" ]]; then
    echo "c not requeued: this attempt has saved nothing, and the next would repeat it"
  else
    echo "c requeued as job $SLURM_JOB_ID: $1"
    scontrol requeue "$SLURM_JOB_ID"
  fi
}

warned=false terminated=false died=false child=''
stop() { [[ -z $child ]] || kill -s USR1 "$child" 2>/dev/null || true; }
trap 'warned=true; stop' USR1
trap 'terminated=true; stop' TERM
# A lost rank then looks the same on several ranks as on one: a code above 128.
POSSE_RUN_LOST_CODE=137 "$run" "$@" --exit-codes competition &
child=$!

# A signal ends a wait early. After SIGTERM there is no time to wait, since SIGKILL is to follow.
while ! $terminated && kill -0 "$child" 2>/dev/null; do wait "$child" || true; done
status=''
kill -0 "$child" 2>/dev/null || { wait "$child" && status=0 || status=$?; }
[[ $status != 10 && $status != 20 ]] || exit 0

# Only Slurm can tell scancel from the time limit, and both may reach the ranks before this script.
# Its SIGTERM must not end the question, or the requeue.
trap '' TERM USR1
state=$(squeue --all --noheader --jobs="$SLURM_JOB_ID" --format='%i %T %r' |
  grep -E "^(${SLURM_JOB_ID}|${SLURM_ARRAY_JOB_ID:-}_${SLURM_ARRAY_TASK_ID:-}) ") || true
if [[ $state == *' TimeLimit' ]]; then
  requeue "the time ran out before Posse had ended"
elif [[ $state == *' RUNNING '* ]] && ! $terminated; then
  if ((status > 128)); then
    died=true
    requeue "a rank has died"
  elif ((status == 0)) && $warned; then
    requeue "the time limit is near"
  fi
fi

[[ -n $status ]] || { wait "$child" && status=0 || status=$?; }
[[ $status == 0 || $status == 10 || $status == 20 ]]
