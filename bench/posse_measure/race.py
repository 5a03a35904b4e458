"""Races that take hours, on a machine that has other work too."""

import functools
import math
from dataclasses import replace
from pathlib import Path
from typing import Sequence

from posse_study.compare import conclude
from posse_study.console import Table
from posse_study.formulas import Formula
from posse_study.programs import Finished, run_timed
from posse_study.runs import Run, execute, parse_peers
from posse_study.store import Store

# A run that has not used up its CPU time after so many times as long is hanging.
PATIENCE = 20
# The kernel holds a CPU limit against samples. Beside many short wake-ups those run a tenth high.
KERNEL_SLACK = 1.15


def _run_by_cpu_time(words: Sequence[object], folder: Path, limit: float) -> Finished:
    done = run_timed(["prlimit", f"--cpu={math.ceil(KERNEL_SLACK * limit) + 1}", *words], folder,
                     PATIENCE * max(limit, 1))
    return replace(done, seconds=done.cpu_seconds, killed=done.killed or done.cpu_seconds >= limit)


def race(files: Sequence[Formula], solvers: Sequence[str] = ("posse=posse --seed {seed}",),
         cpu_limit: float = 300, seed: int = 1, folder: Path = Path("race")) -> int:
    """One-core solvers on shuffled files, by their CPU time.

    A solver is [NAME=]COMMAND, with {file} and {seed}. Each result is kept in FOLDER/NAME as it
    comes, so a race can be stopped and taken up again, and each solver can run on its own first."""
    stores = {solver: Store(folder / solver.name) for solver in parse_peers(solvers)}
    table = Table((formula.name[:44] for formula in files),
                  *(solver.name.ljust(24) for solver in stores))
    make, results = functools.partial(execute, run_peer=_run_by_cpu_time), []
    for formula in files:
        row = [store.obtain(Run(formula, solver, seed, cpu_limit, shuffle=True), make)
               for solver, store in stores.items()]
        table.row(formula.name[:44], *(
            f"{run.status:7} {run.seconds:6.1f} {run.peak_bytes >> 20:5} MiB" for run in row))
        results += row
    return conclude(results)
