"""Solved counts, PAR-2 and time ratios."""

import statistics
from collections import defaultdict
from typing import Callable, Hashable, Iterable, Optional, Sequence, TypeVar

from .console import counted
from .runs import Result

Key = TypeVar("Key", bound=Hashable)


def group(results: Iterable[Result], key: Callable[[Result], Key]) -> dict[Key, list[Result]]:
    groups: dict[Key, list[Result]] = defaultdict(list)
    for result in results:
        groups[key(result)].append(result)
    return dict(groups)


def penalised(result: Result) -> float:
    return result.seconds if result.solved else 2 * result.run.limit


def par2(results: Sequence[Result]) -> float:
    """The mean time, with an unsolved run at twice its limit."""
    return statistics.fmean(map(penalised, results))


def median_seconds(results: Sequence[Result]) -> Optional[float]:
    """Unsolved runs count as the slowest. None if they reach the middle."""
    median = statistics.median(result.seconds if result.solved else float("inf")
                               for result in results)
    return None if median == float("inf") else median


def virtual_best(results: Sequence[Result]) -> list[Result]:
    """The fastest solver's result for each formula and seed."""
    groups = group(results, lambda result: (result.run.formula, result.run.seed))
    return [min(rivals, key=penalised) for rivals in groups.values()]


def unchecked(results: Sequence[Result]) -> str:
    """A sentence on the UNSAT answers that no index confirms, if there are any."""
    claims = [result for result in results if result.status == "UNSAT"]
    count = sum(result.run.formula.known is None for result in claims)
    return (f"{count} of {counted(len(claims), 'UNSAT answer')} had no known answer to be checked "
            "against" if count else "")


def time_ratio(slow: Sequence[Result], fast: Sequence[Result]) -> tuple[Optional[float], int]:
    """The geometric mean of the ratios of median times, and the formulas where both have one."""
    assert len({result.run.solver.simulated for result in (*slow, *fast)}) == 1
    others = group(fast, lambda result: result.run.formula)
    pairs = [(median_seconds(runs), median_seconds(others[formula]))
             for formula, runs in group(slow, lambda result: result.run.formula).items()
             if formula in others]
    ratios = [first / second for first, second in pairs if first and second]
    return (statistics.geometric_mean(ratios) if ratios else None), len(ratios)
