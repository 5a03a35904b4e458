"""Why a portfolio's speed-up is what it is: its runs' breakdowns, for each rank count.

With a linear speed-up, all ranks together would spend as many seconds as the fewest ranks do. So
the seconds that they spend beyond that, part by part, are what the speed-up has lost."""

import statistics
from dataclasses import dataclass
from typing import Callable, Iterable, Optional, Sequence

from . import breakdown
from .breakdown import PARTS
from .runs import Result, Solver
from .survival import ByFormula, portfolios

Parts = dict[str, float]


@dataclass(frozen=True)
class Work:
    """So many times the conflicts, nodes or flips that the fewest ranks need."""

    ratio: float
    units: tuple[str, ...]


@dataclass(frozen=True)
class Loss:
    """Against the fewest ranks, on the formulas that both solve."""

    efficiency: float
    shares: Parts  # of the time, which went into a part beyond what the fewest ranks spent on it
    search_ratio: Optional[float]  # of the seconds in search, on all ranks together


@dataclass(frozen=True)
class Causes:
    """Means over the runs that have the figure."""

    solver: Solver
    baseline: Solver
    shares: Optional[Parts]  # of the time
    work: Optional[Work]
    loss: Optional[Loss]
    imports_used: Optional[float]
    repeated: Optional[float]
    round_seconds: Optional[float]
    round_bytes: Optional[float]


def _mean(figure: Callable[[Result], Optional[float]], runs: Iterable[Result]) -> Optional[float]:
    known = [value for value in map(figure, runs) if value is not None]
    return statistics.fmean(known) if known else None


def _mean_parts(rows: Sequence[Parts]) -> Parts:
    return {part: statistics.fmean(row[part] for row in rows) for part in PARTS}


def work_against(base: Sequence[Result], runs: Sequence[Result]) -> Optional[Work]:
    """On one formula. A time-out does not show how much work an answer takes."""
    base, runs = ([result for result in some if result.solved] for some in (base, runs))
    unit = breakdown.leading_unit(base)
    if unit is None:
        return None
    few, many = (_mean(lambda result: breakdown.work(result, unit or ""), some)
                 for some in (base, runs))
    return Work(many / few, (unit,)) if few and many else None


def _work(base: ByFormula, own: ByFormula) -> Optional[Work]:
    known = [work for formula, runs in own.items()
             if (work := work_against(base.get(formula, []), runs))]
    if not known:
        return None
    units = {unit for work in known for unit in work.units}
    return Work(statistics.geometric_mean(work.ratio for work in known),
                tuple(unit for unit in breakdown.UNITS if unit in units))


def _cost(runs: Sequence[Result]) -> Optional[Parts]:
    """The seconds of all ranks for one answer, with time-outs as in a formula's expected time."""
    known = [(result, parts) for result in runs if (parts := breakdown.seconds_by_part(result))]
    answers = sum(result.solved for result, _ in known)
    if not answers:
        return None
    return {part: sum(result.run.solver.ranks * parts[part] for result, parts in known) / answers
            for part in PARTS}


def _loss(base: ByFormula, own: ByFormula) -> Optional[Loss]:
    pairs = [(few, many) for formula, runs in own.items()
             if (few := _cost(base.get(formula, []))) and (many := _cost(runs))]
    if not pairs:
        return None
    searches = [many["search"] / few["search"] for few, many in pairs
                if few["search"] and many["search"]]
    return Loss(
        statistics.geometric_mean(sum(few.values()) / sum(many.values()) for few, many in pairs),
        _mean_parts([{part: max(0.0, many[part] - few[part]) / sum(many.values()) for part in PARTS}
                     for few, many in pairs]),
        statistics.geometric_mean(searches) if searches else None)


def _shares(runs: Sequence[Result]) -> Optional[Parts]:
    rows = [{part: parts[part] / result.seconds for part in PARTS} for result in runs
            if (parts := breakdown.seconds_by_part(result))]
    return _mean_parts(rows) if rows else None


def causes(results: Sequence[Result]) -> list[Causes]:
    """For each portfolio and kind of time, from its fewest ranks up."""
    rows = []
    for by_solver in portfolios(results):
        baseline, base = next(iter(by_solver.items()))
        for solver, own in by_solver.items():
            runs = [result for some in own.values() for result in some]
            rows.append(Causes(
                solver, baseline, _shares(runs), _work(base, own), _loss(base, own),
                _mean(breakdown.imports_used, runs), _mean(breakdown.repeated, runs),
                _mean(breakdown.round_seconds, runs), _mean(breakdown.round_bytes, runs)))
    return rows
