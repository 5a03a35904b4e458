"""What one portfolio gains over another."""

import math
import os
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Optional, Sequence

from posse_study.console import Table, progress
from posse_study.programs import StudyError, find_program
from posse_study.runs import Result, Run
from posse_study.scores import group
from posse_study.store import Store, content_hash
from posse_study.study import Study, read_settings, runs_of

from .simulation import require_agreement, simulate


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


def _cell(first: Sequence[Result], runs: Sequence[Result]) -> str:
    """The first solver's time, or another's gain over it."""
    cell = f"{statistics.geometric_mean(run.seconds for run in runs):.2f} s"
    if runs is not first:
        value, factor = gain(first, runs)
        cell = f"{value:.2f} ({value / factor:.2f} to {value * factor:.2f})"
    unsolved = sum(not run.solved for run in runs)
    return cell + (f", {unsolved} unsolved" if unsolved else "")


def _on_all_cores(runs: Sequence[Run], store: Store) -> list[Result]:
    results = []
    pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))
    try:
        with progress(len(runs), 0) as show:
            for result in pool.map(lambda run: store.obtain(run, simulate), runs):
                results.append(result)
                show(len(results))
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def cooperation(file: Path, seeds: Optional[int] = None, out: Optional[str] = None) -> None:
    """By family, how much faster each portfolio of a study is than the first, in simulated time.

    The file is a study's TOML, which the options override. Each build's runs are kept."""
    study, flags = Study(), {"seeds": seeds, "out": out}
    study.update(read_settings(file) | {key: value for key, value in flags.items()
                                        if value is not None}, str(file))
    if study.seeds < 2 or len(study.ranks) > 1 or study.peers or study.shuffle:
        raise StudyError(f"{file}: this needs two seeds or more and one rank count, and takes "
                         "neither peers nor shuffle")
    store = Store(Path(study.out) / content_hash(find_program("posse_simulate"))[:12])
    # Seed by seed, so that an interrupted study holds a whole smaller one.
    results = _on_all_cores(sorted(runs_of(study, file.parent), key=lambda run: run.seed), store)
    require_agreement(results)
    families = group(results, lambda result: result.run.formula.family)
    table = Table(families, *group(results, lambda result: result.run.solver.name.rjust(32)))
    for name, members in [*families.items(), ("all", results)]:
        columns = list(group(members, lambda result: result.run.solver).values())
        table.row(name, *(_cell(columns[0], runs) for runs in columns))
