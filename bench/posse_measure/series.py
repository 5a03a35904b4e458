"""Times series of queries, and lists of models."""

import os
import statistics
from functools import partial
from pathlib import Path
from typing import Callable, Mapping, Sequence

from posse_study.console import Table
from posse_study.formulas import Formula
from posse_study.programs import StudyError, find_program, posse
from posse_study.runs import words

from .queries import easy, model_checking, planning
from .scratch import Scratch

Ways = dict[str, Sequence[object]]  # commands by name, which take a series as their last word
HARD: dict[str, Callable[[], str]] = {
    "model-checking-7": lambda: model_checking(7, 12),
    "model-checking-8": lambda: model_checking(8, 5),
    "puzzle-4": lambda: planning(4, 48, 48),
    "puzzle-5": lambda: planning(5, 40, 31)}


def _ways(peer: str) -> Ways:
    replay = find_program("posse_replay")
    ways: Ways = {
        "one rank": [replay, "--library", Path(replay).with_name("libposse-ipasir.so")],
        "two ranks": ["mpirun", "--bind-to", "none", "--oversubscribe", "-np", 2, replay,
                      "--collective"]}
    return ways | ({"peer": [replay, "--library", peer]} if peer else {})


def _replay(scratch: Scratch, series: Mapping[str, Callable[[], str]], ways: Ways,
            repeats: int) -> list[dict[str, float]]:
    """For each series, the median seconds by way. All ways must give the same answers."""
    table = Table(series, "satisfiable", "unsatisfiable", *(f"{way} (s)" for way in ways))
    path, rows = scratch.folder / "series.icnf", []
    for name, text in series.items():
        path.write_text(text())
        times: dict[str, list[float]] = {way: [] for way in ways}
        answers = set()
        for way in repeats * list(ways):
            *answer, seconds = (pair.split("=")[1] for pair in
                                scratch.run(*ways[way], path).output.read_text().split())
            answers.add(tuple(answer))
            times[way].append(float(seconds))
        if len(answers) > 1:
            raise StudyError(f"{name}: the answers differ: {sorted(answers)}")
        rows.append({way: statistics.median(each) for way, each in times.items()})
        table.row(name, *answers.pop()[:2], *(f"{median:.3f}" for median in rows[-1].values()))
    return rows


def easy_series(scratch: Scratch, files: Sequence[Formula], queries: int = 10000, repeats: int = 3,
                peer: str = "") -> None:
    """The time for random assumptions on satisfiable files.

    --peer is the path of a shared library with the IPASIR interface."""
    _replay(scratch, {formula.name: partial(easy, posse("gen", "copy", formula.path), queries)
                      for formula in files}, _ways(peer), repeats)


def hard_series(scratch: Scratch, peer: str = "") -> None:
    """The time for generated model checking and planning.

    --peer is the path of a shared library with the IPASIR interface."""
    ways = _ways(peer)
    rows = _replay(scratch, HARD, ways | {"afresh": [*ways["one rank"], "--afresh"]}, 1)
    for slow, fast in (("afresh", "one rank"), ("one rank", "two ranks")):
        gain = statistics.geometric_mean(row[slow] / row[fast] for row in rows)
        print(f"{slow} over {fast}: {gain:.2f}")


def models(scratch: Scratch, files: Sequence[Formula], ranks: int = 8, peer: str = "") -> None:
    """The time to list models, as text that is thrown away.

    --peer is a command that lists all models of a file."""
    nowhere = Path(os.devnull)
    table = Table([formula.name for formula in files], "run".rjust(16), "    models", "seconds",
                  "  MiB", "gain")
    for formula in files:
        for count in (10000, "all"):
            done = scratch.solve(formula.path, 0, "--models", count, output=nowhere)
            table.row(formula.name, f"--models {count}", done.report["models"], done.seconds,
                      done.report["peak_rank_bytes"] >> 20)
        paths = []
        for size in (1, ranks):
            report = scratch.solve(formula.path, size, "--models", "all", "--deterministic", "-n",
                                   "--output", nowhere).report
            if report["models"] != done.report["models"]:
                raise StudyError(f"{formula.name}: the counts differ")
            paths.append(report["critical_path_seconds"])
            table.row(formula.name, f"x{size} (simulated)", report["models"], paths[-1], "",
                      paths[0] / paths[-1])
        if peer:
            done = scratch.run(*words(peer), formula.path, output=nowhere)
            table.row(formula.name, "peer", "", done.seconds)
