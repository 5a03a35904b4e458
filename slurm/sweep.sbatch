#!/usr/bin/env bash
# A job array with one formula for each element.
#
#   sbatch --array=1-40 --ntasks=32 --time=30 slurm/sweep.sbatch [--skip=N] LIST FOLDER [posse options]
#
# Element i solves the file on line i of LIST, and writes FOLDER/i.out and FOLDER/i.json.
# With --skip=N it takes line N + i, so that several arrays can share a list that is too long for one.
# The settings are those of solve.sbatch. posse-study sets POSSE_STUDY, and lists its runs instead.
#SBATCH --job-name=posse-sweep
#SBATCH --signal=B:USR1@60
set -eo pipefail

if [[ -n ${POSSE_MODULES:-} ]]; then
  # shellcheck source=/dev/null
  type module &>/dev/null || source /etc/profile
  read -ra modules <<<"$POSSE_MODULES"
  module load "${modules[@]}"
fi

index=${SLURM_ARRAY_TASK_ID:?submit this script with --array}
if [[ ${1:-} =~ ^--skip=([0-9]+)$ ]]; then
  index=$((index + 10#${BASH_REMATCH[1]}))
  shift
fi
line=$(sed -n "${index}p" <"${1:?give a list of files}" | tr -d '\r')
[[ -n $line ]] || { echo "sweep: line $index of $1 is empty" >&2 && exit 1; }
[[ -z ${POSSE_STUDY:-} ]] || exec "$POSSE_STUDY" --task "$line"

folder=${2:?give a folder for the results}
shift 2
mkdir -p -- "$folder"
[[ $line == /* ]] || line=./$line
run=${POSSE_RUN:-$(command -v posse-run || echo "$SLURM_SUBMIT_DIR/launch/posse-run")}
exec "$run" "$line" "$@" --output "$folder/$index.out" --json "$folder/$index.json" --exit-codes zero
