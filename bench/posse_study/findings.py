"""What a study has found, on all its formulas and on each family."""

from dataclasses import dataclass
from typing import Optional, Sequence

from .causes import Causes, causes
from .runs import Result
from .scores import group
from .survival import SpeedUp, speed_ups


@dataclass(frozen=True)
class Findings:
    family: Optional[str]  # None stands for all formulas
    results: Sequence[Result]
    speed_ups: Sequence[SpeedUp]  # none unless a portfolio ran on several rank counts
    causes: Sequence[Causes]


def findings(results: Sequence[Result], family: Optional[str] = None) -> Findings:
    rows = speed_ups(results)
    compares = any(row.solver != row.baseline for row in rows)
    return Findings(family, results, rows if compares else [], causes(results))


def by_family(results: Sequence[Result]) -> list[Findings]:
    """None if there is only one family, since that would repeat the whole."""
    families = group(results, lambda result: result.run.formula.family)
    return [findings(some, family) for family, some in families.items() if len(families) > 1]
