"""Statistics in which a time-out is a censored time: known only to exceed the limit."""

import random
import statistics
from dataclasses import dataclass
from typing import Optional, Sequence

from .formulas import Formula
from .runs import Result, Solver
from .scores import group

Pair = tuple[Sequence[Result], Sequence[Result]]  # one formula's runs: the baseline's, the other's
ByFormula = dict[Formula, list[Result]]


def timed(results: Sequence[Result]) -> list[Result]:
    """Errors and wrong answers say nothing about time."""
    return [result for result in results if result.solved or result.status == "UNKNOWN"]


def expected_seconds(results: Sequence[Result]) -> float:
    """All time spent, over the runs that ended. Without any, the time spent is a lower bound."""
    spent = sum(result.seconds for result in results)
    return max(1e-6, spent / max(1, sum(result.solved for result in results)))


def solved_share(results: Sequence[Result]) -> list[tuple[float, float]]:
    """The Kaplan-Meier estimate of the probability of an answer, at each time that one came."""
    ordered = sorted(timed(results), key=lambda result: (result.seconds, not result.solved))
    points, unsolved = [], 1.0
    for done, result in enumerate(ordered):
        if result.solved:
            unsolved *= 1 - 1 / (len(ordered) - done)
            points.append((result.seconds, 1 - unsolved))
    return points


@dataclass(frozen=True)
class SpeedUp:
    solver: Solver
    baseline: Solver
    value: float
    interval: Optional[tuple[float, float]]
    formulas: int
    baseline_censored: int  # formulas on which the true value is higher
    censored: int  # and those on which it is lower

    def __post_init__(self) -> None:
        assert self.solver.simulated == self.baseline.simulated

    @property
    def ideal(self) -> float:
        return self.solver.ranks / self.baseline.ranks

    @property
    def text(self) -> str:
        bound = {(True, False): "≥ ", (False, True): "≤ ", (True, True): "≈ "}
        return bound.get((self.baseline_censored > 0, self.censored > 0), "") + f"{self.value:.2f}"


def _mean_ratio(pairs: Sequence[Pair]) -> float:
    return statistics.geometric_mean(expected_seconds(base) / expected_seconds(other)
                                     for base, other in pairs)


def _interval(pairs: Sequence[Pair]) -> Optional[tuple[float, float]]:
    """95 %, by a bootstrap over the formulas and over the seeds of each."""
    if len(pairs) == 1 and len(pairs[0][0]) == 1:
        return None
    draw = random.Random(1).choices
    means = sorted(_mean_ratio([(draw(base, k=len(base)), draw(other, k=len(other)))
                                for base, other in draw(pairs, k=len(pairs))])
                   for _ in range(1000))
    return means[25], means[974]


def _unsolved(results: Sequence[Result]) -> bool:
    return not any(result.solved for result in results)


def portfolios(results: Sequence[Result]) -> list[dict[Solver, ByFormula]]:
    """The runs that may be compared: one portfolio's, in one kind of time, from its fewest ranks
    up."""
    own = [result for result in timed(results) if not result.run.solver.command]
    alike = group(own, lambda result: (result.run.solver.name, result.run.solver.simulated))
    return [{solver: group(some, lambda result: result.run.formula) for solver, some in group(
        sorted(runs, key=lambda result: result.run.solver.ranks),
        lambda result: result.run.solver).items()} for runs in alike.values()]


def speed_ups(results: Sequence[Result]) -> list[SpeedUp]:
    """Each portfolio at each rank count, against itself on its fewest ranks in the same kind of
    time."""
    rows = []
    for by_solver in portfolios(results):
        baseline, base = next(iter(by_solver.items()))
        for solver, own in by_solver.items():
            # A formula that neither side ever solves bounds the ratio in no direction.
            pairs = [(base[formula], other) for formula, other in own.items()
                     if formula in base and not _unsolved(base[formula] + other)]
            if pairs:
                rows.append(SpeedUp(solver, baseline, _mean_ratio(pairs),
                                    None if solver == baseline else _interval(pairs), len(pairs),
                                    sum(_unsolved(pair[0]) for pair in pairs),
                                    sum(_unsolved(pair[1]) for pair in pairs)))
    return rows
