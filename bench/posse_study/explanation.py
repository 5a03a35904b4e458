"""The causes of a speed-up as tables and sentences, for the terminal and the report alike."""

from typing import Optional, Sequence

from .breakdown import PARTS
from .causes import Causes, Loss, Work
from .console import counted

NEARLY_LINEAR = 0.9  # an efficiency that needs no explanation
NOTABLE = 0.05  # the least share of the time for which a second cause is named
NAMES = {"search": "extra search", "simplification": "extra simplification",
         "exchange": "the exchange", "waiting": "waiting", "start-up": "start-up"}

Rows = dict[str, list[str]]  # the cells of each solver, by its label
TIME_HEADS = [*PARTS, "work against the fewest ranks"]
EXCHANGE_HEADS = ["imports used", "offers repeated", "round (ms)", "busiest rank: kB a round",
                  "its MB/s"]


def _cell(value: Optional[float], form: str, scale: float = 1) -> str:
    return "-" if value is None else format(scale * value, form)


def _units(work: Work) -> str:
    return " or ".join(work.units)


def _time_rows(rows: Sequence[Causes]) -> Rows:
    return {row.solver.label: [*(f"{row.shares[part]:.1%}" for part in PARTS),
                               f"{row.work.ratio:.2f}x {_units(row.work)}" if row.work else "-"]
            for row in rows if row.shares}


def _exchange_rows(rows: Sequence[Causes]) -> Rows:
    return {row.solver.label: [
        _cell(row.imports_used, ".1%"), _cell(row.repeated, ".1%"),
        _cell(row.round_seconds, ".1f", 1e3), _cell(row.round_bytes, ".2f", 1e-3),
        _cell((row.round_bytes or 0) / row.round_seconds, ".2f", 1e-6)]
        for row in rows if row.round_seconds}


def tables(rows: Sequence[Causes]) -> list[tuple[list[str], Rows]]:
    """The heads and rows of each table that has any."""
    both = [(TIME_HEADS, _time_rows(rows)), (EXCHANGE_HEADS, _exchange_rows(rows))]
    return [(heads, cells) for heads, cells in both if cells]


def _evidence(part: str, row: Causes, loss: Loss) -> str:
    """What else is known about the part, as a clause."""
    if part == "search" and loss.search_ratio:
        text = (f"together they search {loss.search_ratio:.2f} times as long as "
                f"{counted(row.baseline.ranks, 'rank')}")
        if row.work:
            text += f", for {row.work.ratio:.2f} times the {_units(row.work)}"
        if row.imports_used is not None and row.work and "conflicts" in row.work.units:
            text += f", and use {row.imports_used:.0%} of their imports"
        return text
    if part == "exchange" and row.round_seconds:
        return f"there is a round every {1e3 * row.round_seconds:.1f} ms"
    return {"simplification": "several ranks simplify, or the same work takes longer",
            "waiting": "they lack a subtree, a message or a free core",
            "start-up": "more ranks do not shorten launching, reading and ending"}.get(part, "")


def _sentence(row: Causes) -> str:
    assert row.shares
    solver, fewest, loss = row.solver.title, counted(row.baseline.ranks, "rank"), row.loss
    if loss is None:
        return (f"What limits {solver} is unknown: it searches for {row.shares['search']:.0%} of "
                f"its time, but none of its answers has one with these figures on {fewest} to be "
                "compared with.")
    if loss.efficiency >= NEARLY_LINEAR:
        return (f"Nothing limits {solver} yet: its speed-up over {fewest} is at least "
                f"{NEARLY_LINEAR:.0%} of linear.")
    first, second, *_ = sorted(PARTS, key=loss.shares.__getitem__, reverse=True)
    text = (f"What limits {solver} is {NAMES[first]}, which costs {loss.shares[first]:.0%} of the "
            "ranks' time")
    text = ": ".join(filter(None, [text, _evidence(first, row, loss)])) + "."
    if loss.shares[second] >= NOTABLE:
        text += f" Next is {NAMES[second]}, with {loss.shares[second]:.0%}."
    return text


def sentences(rows: Sequence[Causes]) -> list[str]:
    """One for each portfolio and kind of time, on the most ranks that can be compared."""
    scaled = [row for row in rows if row.shares and row.solver != row.baseline]
    return [_sentence(max((row for row in scaled if row.baseline == baseline),
                          key=lambda row: (row.loss is not None, row.solver.ranks)))
            for baseline in dict.fromkeys(row.baseline for row in scaled)]
