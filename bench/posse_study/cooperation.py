"""Runs a study with posse_simulate, and says by family how much faster each portfolio is than the
first. Times are estimated from ticks, so they are the same on any machine and under any load."""

import argparse
import hashlib
import math
import os
import re
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Sequence

from .console import progress
from .outputs import Kind
from .programs import StudyError, find_program
from .runs import Result, Run, cross_checked
from .scores import group
from .study import Study, read_settings, runs_of

LEAST_SECONDS = 0.001  # the first round
LINE = Kind("a result of posse_simulate", rb"(SAT|UNSAT|UNKNOWN) critical_path=")


def simulate(run: Run, program: str, folder: Path) -> Result:
    """posse_simulate checks a model itself. What it prints is kept in `folder`, to be reused."""
    arguments = [run.formula.path, "--ranks", str(run.solver.ranks), "--seed", str(run.seed),
                 "--time-limit", str(run.limit), *run.solver.options]
    kept = folder / hashlib.sha256(repr(arguments).encode()).hexdigest()[:24]
    if not LINE.is_in(kept):
        LINE.check(kept)
        done = subprocess.run([program, *arguments], capture_output=True, text=True)
        if done.returncode != 0:
            raise StudyError(f"{run.formula.name}, {run.solver.name}: {done.stderr.strip()}")
        LINE.write(kept, done.stdout)
    line = kept.read_text()
    fields = dict(re.findall(r"(\w+)=(\S+)", line))
    status, seconds = line.split()[0], float(fields["work"])
    if status == "UNSAT" and run.formula.known == "SAT":
        status = "WRONG"
    return Result(run, status, min(max(seconds, LEAST_SECONDS), run.limit), fields["winner"])


def gain(slow: Sequence[Result], fast: Sequence[Result]) -> tuple[float, float]:
    """The geometric mean of the ratios of times, with a time-out counted at the limit, and the
    factor that gives its 95 % interval over the seeds. Both list the same formulas and seeds."""
    ratios: dict[str, list[float]] = {}
    for first, second in zip(slow, fast, strict=True):
        ratios.setdefault(first.run.formula.path, []).append(
            math.log(first.seconds / second.seconds))
    variance = sum(statistics.variance(logs) / len(logs) for logs in ratios.values())
    return (math.exp(statistics.fmean(map(statistics.fmean, ratios.values()))),
            math.exp(1.96 * math.sqrt(variance) / len(ratios)))


def _row(name: str, results: Sequence[Result]) -> list[str]:
    columns = list(group(results, lambda result: result.run.solver).values())
    cells = [name]
    for runs in columns:
        cell = f"{statistics.geometric_mean(run.seconds for run in runs):.2f} s"
        if runs is not columns[0]:
            value, factor = gain(columns[0], runs)
            cell = f"{value:.2f} ({value / factor:.2f} to {value * factor:.2f})"
        unsolved = sum(not run.solved for run in runs)
        cells.append(cell + (f", {unsolved} unsolved" if unsolved else ""))
    return cells


def table(results: Sequence[Result]) -> str:
    """In Markdown: the first solver's time, and the others' gains over it."""
    head = ["family", *group(results, lambda result: result.run.solver.name)]
    families = group(results, lambda result: result.run.formula.family)
    rows = [head, ["---"] * len(head), *(_row(name, runs) for name, runs in families.items()),
            _row("all", results)]
    return "\n".join("| " + " | ".join(row) + " |" for row in rows)


def _results(path: Path, overrides: dict[str, object]) -> list[Result]:
    study = Study()
    study.update(read_settings(path) | overrides, str(path))
    if study.seeds < 2 or len(study.ranks) > 1 or study.peers or study.shuffle:
        raise StudyError(f"{path}: this needs two seeds or more and one rank count, and takes "
                         "neither peers nor shuffle")
    program = find_program("posse_simulate")
    folder = Path(study.out) / hashlib.sha256(Path(program).read_bytes()).hexdigest()[:12]
    folder.mkdir(parents=True, exist_ok=True)
    # Seed by seed, so that an interrupted study holds a whole smaller one.
    runs = sorted(runs_of(study, path.parent), key=lambda run: run.seed)
    results = []
    pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))
    try:
        with progress(len(runs), 0) as show:
            for result in pool.map(lambda run: simulate(run, program, folder), runs):
                results.append(result)
                show(len(results))
    finally:
        pool.shutdown(cancel_futures=True)
    return cross_checked(results)


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/cooperation", description=__doc__)
    parser.add_argument("study", type=Path, metavar="STUDY.toml")
    parser.add_argument("--seeds", type=int, metavar="N", help="run seeds 1 to N")
    parser.add_argument("--out", metavar="FOLDER", help="for each run's result")
    arguments = vars(parser.parse_args())
    results = _results(arguments.pop("study"),
                       {key: value for key, value in arguments.items() if value is not None})
    for result in results:
        if result.faulty:
            raise StudyError(f"{result.run.formula.name}, {result.run.solver.name}, seed "
                             f"{result.run.seed}: UNSAT, but the formula has a model")
    print(table(results))
    return 0
