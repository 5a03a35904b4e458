"""How near `auto` comes to the best single engine."""

import statistics
from dataclasses import replace
from pathlib import Path
from typing import Optional, Sequence

from posse_study.console import Table, counted
from posse_study.formulas import Formula
from posse_study.runs import Result, Run, Solver
from posse_study.store import Store

from .scratch import Scratch
from .simulation import LEAST_SECONDS, require_agreement, simulate

ANALYSES = ["xor:complete=false", "counting", "symmetry:complete=false", "brute"]
# The engines that can plausibly win, by the answer.
RIVALS = {
    "SAT": ["cdcl", "cdcl:mode=stable", "probsat", "ddfw", "paws:max-increases=4",
            "novelty:adaptive=true", "fold:fallback=false", "survey:fallback=false",
            "xor:complete=false", "brute"],
    "UNSAT": ["cdcl", "cdcl:mode=focused", "lookahead", *ANALYSES],
}
# About what it takes to start two ranks. Without it, runs of a few milliseconds rule the mean.
START_SECONDS = 0.25


def _solver(portfolio: str, ranks: int) -> Solver:
    return Solver(portfolio, ranks, ("--portfolio", portfolio), simulated=True)


def _best_rival(auto: Result, store: Store) -> Optional[Result]:
    """Each engine is cut off at the best time so far, so the kind that won in `auto` goes first."""
    rivals = RIVALS.get(auto.status) or list(dict.fromkeys(RIVALS["SAT"] + RIVALS["UNSAT"]))
    results = [auto]
    best: Optional[Result] = None
    for rival in sorted(rivals, key=lambda rival: rival.split(":")[0] != auto.winner):
        limit = best.seconds if best else auto.run.limit
        result = store.obtain(replace(auto.run, solver=_solver(rival, 1), limit=limit), simulate)
        results.append(result)
        if result.solved and (best is None or result.seconds < best.seconds):
            best = result
    require_agreement(results)
    return best


def _mean_ratio(pairs: Sequence[tuple[Result, Result]], added: float = 0) -> float:
    def seconds(result: Result) -> float:
        return max(float(result.report["work"]), LEAST_SECONDS) + added

    return statistics.geometric_mean(seconds(auto) / seconds(best) for auto, best in pairs)


def best_engine(scratch: Scratch, files: Sequence[Formula], ranks: int = 2, time_limit: float = 60,
                seed: int = 1, cache: Optional[Path] = None) -> None:
    """The work of auto in ticks, over that of the best engine for each file on one rank.

    An unsolved run of auto counts with the time at which it was stopped. The folder --cache keeps
    the engines' runs, for as long as only auto changes."""
    store, pairs = Store((cache or scratch.folder) / "engines"), []
    table = Table((formula.name[:40] for formula in files), " answer", "auto (s)", "    winner",
                  "best (s)", " ratio", "best engine".rjust(24), "shares in auto")
    for formula in files:
        auto = simulate(Run(formula, _solver("auto", ranks), seed, time_limit))
        cells: list[object] = ["-", "-", "none"]
        if best := _best_rival(auto, store):
            pairs.append((auto, best))
            cells = [best.report["work"], _mean_ratio(pairs[-1:]), best.run.solver.name]
        table.row(formula.name[:40], auto.status, auto.report["work"], auto.winner, *cells,
                  auto.report["shares"])
    if pairs:
        print(f"\nauto over the best engine, geometric mean of {counted(len(pairs), 'formula')}:")
        print(f"{_mean_ratio(pairs):.2f}, or {_mean_ratio(pairs, START_SECONDS):.2f} with "
              f"{START_SECONDS} s added to each run")
