#!/usr/bin/env bash
# A job array with one formula for each element.
#
#   sbatch --array=1-40 --ntasks=32 --time=30 slurm/sweep.sbatch [--skip=N] LIST FOLDER [posse options]
#
# Element i solves the file on line i of LIST, and writes FOLDER/i.out and FOLDER/i.json.
# These take the place of --output and --json. Any other output that the options name gets the
# prefix i. too, and goes to FOLDER if it is a bare name.
# A blank line, or one that starts with #, is left out.
# With --skip=N it takes line N + i, so that several arrays can share a list that is too long for one.
# The settings are those of solve.sbatch. posse-study sets POSSE_STUDY, and lists its runs instead.
#SBATCH --job-name=posse-sweep
#SBATCH --signal=B:USR1@60
set -eo pipefail

fail() {
  echo "sweep: error: $*" >&2
  exit 1
}

load_modules() {
  [[ -n ${POSSE_MODULES:-} ]] || return 0
  # shellcheck source=/dev/null
  type module &>/dev/null || source /etc/profile
  read -ra modules <<<"$POSSE_MODULES"
  module load "${modules[@]}"
}

# Prints a file as UTF-8 without a byte-order mark, with LF after each line.
text_of() {
  local decode=(cat)
  [[ $(od -An -N2 -tx1 -- "$1") != ' '@(ff fe|fe ff) ]] || decode=(iconv -f UTF-16 -t UTF-8)
  "${decode[@]}" <"$1" | LC_ALL=C sed -E '1s/^\xef\xbb\xbf//; s/\r+$//; s/\r/\n/g; $a\
'
}

# posse-sbatch asks for the number of the last line that is not blank.
if [[ ${1:-} == --count ]]; then
  text_of "$2" | LC_ALL=C sed -nE '/\x00/q1; /\S/=' | tail -n 1
  exit
fi

index=${SLURM_ARRAY_TASK_ID:?submit this script with --array}
if [[ ${1:-} =~ ^--skip=([0-9]+)$ ]]; then
  index=$((index + 10#${BASH_REMATCH[1]}))
  shift
fi
list=${1:?give a list of files}
if [[ -n ${POSSE_STUDY:-} ]]; then
  load_modules
  exec "$POSSE_STUDY" --task "$(sed -n "${index}p" <"$list")"
fi
folder=${2:?give a folder for the results}
shift 2
[[ $folder == /* ]] || folder=./$folder
mkdir -p "$folder"

# Earlier results

# An element may fail or be killed at any moment, so its earlier results are renamed at the start.
# An empty file keeps the place and the mode of each. Posse refuses files of other kinds itself.
old=.posse-old
results=()

# What an attempt without an answer has left must not replace the results of one that had it.
answer=$(realpath -m "$folder/$index.out")
grep -qsx 's UNKNOWN' "$answer" && grep -qsxE 's (UN)?SATISFIABLE' "$answer$old" &&
  outdone=true || outdone=false

# starts_like FILE PATTERN
starts_like() {
  local -A packers=([gz]=gzip [xz]=xz [bz2]=bzip2 [zst]=zstd)
  local packer=${packers[${1##*.}]:-} unpack=(cat)
  [[ -z $packer ]] || unpack=("$packer" -dc)
  [[ -f $1 && $("${unpack[@]}" <"$1" 2>/dev/null | head -c 64 | tr -d '\0') =~ ^($2) ]]
}

is_answer() {
  [[ -f $1 ]] && LC_ALL=C grep -qxE 's ((UN)?SATISFIABLE|UNKNOWN)' "$1" && ! LC_ALL=C grep -qv '^[csvf] ' "$1"
}

# A proof has no mark, but the report that was written after it names it.
is_earlier_proof() {
  local report name=${1//\\/\\\\}
  report=$(realpath -m "$folder/$index.json")$old
  [[ -f $1 && ! $1 -nt $report ]] && grep -qsF "\"proof\": \"${name//\"/\\\"}\"" "$report"
}

# set_aside FILE TEST [ARGUMENT]
set_aside() {
  local file
  file=$(realpath -m -- "$1")
  results+=("$file")
  if [[ -s $file && -w $file ]] && "$2" "$1" "${3:-}"; then
    if $outdone && [[ -f $file$old ]]; then rm "$file"; else mv -T "$file" "$file$old"; fi
  fi
  [[ -e $file || ! -f $file$old ]] || cp --attributes-only --preserve=mode "$file$old" "$file"
}

# shellcheck disable=SC2317
tidy() {
  local status=$? file answered=false
  [[ $status != 0 || -z ${child:-} ]] || grep -qsx 's UNKNOWN' "$folder/$index.out" || answered=true
  for file in "${results[@]}"; do
    [[ ! -f $file$old || ! -f $file || -s $file ]] || rm -f "$file"
    ! $answered || rm -f "$file$old"
  done
}
trap tidy EXIT

set_aside "$folder/$index.out" is_answer
set_aside "$folder/$index.json" starts_like '\{\s*"schema": [0-9]+,\s*"status": '
load_modules
run=${POSSE_RUN:-$(command -v posse-run || echo "$SLURM_SUBMIT_DIR/launch/posse-run")}

# The element's own outputs

# The value of each option that has one. As in Posse, the last one counts.
declare -A values=()
outputs=(--proof --proof-parts --checkpoint --best --trace --timeline --falsifications --log-dir)
words=() fault=
# shellcheck disable=SC2016
with_values=" $("$run" -n 1 reference |
  sed -nE '/^### `posse [a-z]/,$d; s/,//g; s/^\| `(-[^ ]+( -[^ ]+)*) [^-][^`]*`.*/\1/p' | tr '\n' ' ')"
while (($#)); do
  name=${1%%=*} taken=1
  [[ ! $1 =~ ^-[qvn]+([a-z])$ ]] || name=-${BASH_REMATCH[1]}
  if [[ $1 == -- ]]; then
    shift && continue
  elif [[ $1 != -?* ]]; then
    [[ ! -v values[--proof] ]] ||
      fault="unexpected '$1': is an option misspelt? A proof is named, and the formulas come from $list"
    values[--proof]=${values[--proof]-$1} && shift && continue
  elif [[ $1 == --*=* ]]; then
    values[$name]=${1#*=}
  elif [[ $with_values == *" $name "* ]]; then
    (($# > 1)) || { fault="$1 needs a value" && break; }
    values[$name]=$2 taken=2
  fi
  words+=("${@:1:taken}")
  shift $taken
done

if [[ -f ${values[--config]:-} ]]; then
  settings=$(text_of "${values[--config]}" | python3 -c '
import sys, tomllib
for key, value in tomllib.load(sys.stdin.buffer).items():
    print("--" + key.replace("_", "-"), value)' 2>/dev/null) ||
    fault="python3 (3.11 or later) cannot read ${values[--config]}: mend it, or give its options as flags"
  while read -r name value; do
    [[ -z $name || -v values[$name] ]] || values[$name]=$value
  done <<<"$settings"
fi

for name in "${outputs[@]}"; do
  path=${values[$name]:-}
  [[ -n $path ]] || continue
  # Streams belong to the element already.
  if [[ ! $path =~ ^(-|/dev/(null|std[a-z]+|fd/.*))$ ]]; then
    [[ $path == */?* ]] && place=$(dirname -- "$path") || place=$folder
    path=$place/$index.$(basename -- "$path")
    [[ $path -ef ${values[--phases]:-} ]] || case $name in
      --proof) set_aside "$path" is_earlier_proof ;;
      --proof-parts) set_aside "$path/manifest" starts_like 'posse proof parts ' ;;
      --best) set_aside "$path" starts_like 'c falsified clauses: ' ;;
      --trace) set_aside "$path" starts_like 'rank,slot,engine,' ;;
      --timeline) set_aside "$path" starts_like '\{"otherData":\{"posse_timeline":' ;;
      --falsifications) set_aside "$path" starts_like 'count,clause' ;;
    esac
  fi
  words+=("$name=$path")
done
[[ -z $fault ]] || fail "$fault"

# The run

line=$(text_of "$list" | LC_ALL=C sed -n "${index}p")
[[ -e $line ]] || line=$(LC_ALL=C sed -E 's/^\s+|\s+$//g; s/^#.*//; s/^"(.*)"$/\1/' <<<"$line")
if [[ -z $line ]]; then
  echo "sweep: line $index of $list names no formula"
  exit 0
fi
[[ $line == /* ]] || line=./$line

trap 'kill -s USR1 "${child:-}" 2>/dev/null || true' USR1 TERM
"$run" "$line" "${words[@]}" --output "$folder/$index.out" --json "$folder/$index.json" --exit-codes zero &
child=$!
# A signal ends a wait early. The last one gives the child's status.
while kill -0 "$child" 2>/dev/null; do wait "$child" || true; done
wait "$child"
