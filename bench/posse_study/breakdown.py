"""What one run's report says about its time, its work and its exchange.

A peer has no report, and an earlier version's lacks some of this. Such figures are None."""

from collections import Counter, defaultdict
from typing import Any, Optional, Sequence

from .runs import Result

BUSY = ("search", "simplification", "exchange")
PARTS = (*BUSY, "waiting", "start-up")
UNITS = ("conflicts", "nodes", "flips")  # an engine's work is in the first of these that it counts


def condensed(report: dict[str, Any]) -> dict[str, Any]:
    """With sums by the engines' names in place of their list, which grows with the ranks."""
    if "engines" not in report:
        return report
    sums: dict[str, Counter[str]] = defaultdict(Counter)
    for engine in report["engines"]:
        sums[engine["name"]].update({name: value for name, value in engine.items()
                                     if type(value) in (int, float) and name != "rank"})
    return {**{name: value for name, value in report.items() if name != "engines"},
            "engine_sums": {name: dict(counters) for name, counters in sums.items()}}


def _engines(result: Result) -> dict[str, dict[str, Any]]:
    return dict(result.report.get("engine_sums", {}))


def _ratio(part: Optional[float], whole: Optional[float]) -> Optional[float]:
    return part / whole if part is not None and whole else None


def _running_seconds(result: Result) -> float:
    """From the start of the search to the verdict, in the run's kind of time."""
    report = result.report
    if result.run.solver.simulated:
        return float(report.get("critical_path_seconds", 0))
    began = report["epochs"][0]["seconds"] if report.get("epochs") else 0
    return max(0.0, float(report["seconds"] - began - report["stop_seconds"]))


def seconds_by_part(result: Result) -> Optional[dict[str, float]]:
    """The mean rank's seconds in each of PARTS. They add up to the seconds of the result.

    Start-up is what lies outside the search: launching, reading and ending."""
    if "time" not in result.report or result.seconds <= 0:
        return None
    parts = {part: result.report["time"][part] / result.run.solver.ranks for part in BUSY}
    parts["waiting"] = max(0.0, _running_seconds(result) - sum(parts.values()))
    parts["start-up"] = max(0.0, result.seconds - sum(parts.values()))
    # A time-out counts with its limit, though it ran longer.
    scale = result.seconds / sum(parts.values())
    return {part: scale * seconds for part, seconds in parts.items()}


def work(result: Result, unit: str) -> Optional[int]:
    """Of all engines on all ranks."""
    engines = _engines(result).values()
    return sum(engine.get(unit, 0) for engine in engines) if engines else None


def leading_unit(results: Sequence[Result]) -> Optional[str]:
    """That of the engines which had the most time. The others' counts follow their small shares
    of the time, and say nothing about the search."""
    seconds: dict[Optional[str], float] = defaultdict(float)
    for result in results:
        for engine in _engines(result).values():
            seconds[next((unit for unit in UNITS if engine.get(unit)), None)] += engine["seconds"]
    return max(seconds, key=lambda unit: seconds[unit], default=None)


def imports_used(result: Result) -> Optional[float]:
    """Only CDCL follows what becomes of an import, so other engines' imports are left out."""
    engines = [engine for name, engine in _engines(result).items()
               if name == "cdcl" or engine.get("imports_used")]
    return _ratio(sum(engine["imports_used"] for engine in engines),
                  sum(engine["clauses_imported"] for engine in engines))


def repeated(result: Result) -> Optional[float]:
    """The share of the offered clauses that repeated another."""
    exchange = result.report.get("exchange", {})
    return _ratio(exchange.get("repeated"), exchange.get("offered"))


def _rounds(result: Result) -> int:
    """One rank has rounds too, but sends nothing in them."""
    several = result.run.solver.ranks > 1
    return int(result.report.get("exchange", {}).get("rounds", 0)) if several else 0


def round_seconds(result: Result) -> Optional[float]:
    rounds = _rounds(result)
    return _running_seconds(result) / rounds if rounds else None


def round_bytes(result: Result) -> Optional[float]:
    """What the busiest rank sent in the mean round."""
    return _ratio(result.report.get("exchange", {}).get("busiest_rank_bytes"), _rounds(result))
