"""A study's results.csv. Scripts read it by name and by place, so a new column goes last."""

import csv
import io
from typing import Optional, Sequence

from . import breakdown
from .causes import Work, work_against
from .outputs import Kind
from .runs import Result, Run
from .store import SCHEMA, Store
from .survival import portfolios

TABLE = Kind("a study's results", rb"schema,file,family,solver,ranks,seed,")


def _as_text(cell: object) -> object:
    """Spreadsheets run a cell that starts like a formula. An apostrophe makes it text."""
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell


def _rounded(value: Optional[float], digits: Optional[int] = 4) -> Optional[float]:
    return None if value is None else round(value, digits)


def _work_by_run(results: Sequence[Result]) -> dict[Run, Optional[Work]]:
    return {result.run: work_against(next(iter(by_solver.values())).get(formula, []), [result])
            for by_solver in portfolios(results) for own in by_solver.values()
            for formula, runs in own.items() for result in runs}


def _row(result: Result, work: Optional[Work], store: Store) -> dict[str, object]:
    """None makes an empty cell."""
    run, parts = result.run, breakdown.seconds_by_part(result) or {}
    timeline = store.timeline(run)
    return {
        "schema": SCHEMA, "file": run.formula.name, "family": run.formula.family,
        "solver": run.solver.name, "ranks": run.solver.ranks, "seed": run.seed,
        "status": result.status, "seconds": round(result.seconds, 4),
        "censored": int(result.status == "UNKNOWN"), "simulated": int(run.solver.simulated),
        "time_limit": run.limit, "winner": result.winner, "peak_bytes": result.peak_bytes,
        "note": result.note, "path": run.formula.path,
        **{f"{part.replace('-', '')}_seconds": _rounded(parts.get(part))
           for part in breakdown.PARTS},
        **{unit: breakdown.work(result, unit) for unit in breakdown.UNITS},
        "work_unit": work.units[0] if work else None,
        "work_ratio": _rounded(work.ratio) if work else None,
        "imports_used_share": _rounded(breakdown.imports_used(result)),
        "repeated_share": _rounded(breakdown.repeated(result)),
        "round_seconds": _rounded(breakdown.round_seconds(result), 6),
        "round_bytes": _rounded(breakdown.round_bytes(result), None),
        "timeline": timeline.relative_to(store.folder) if timeline else None}


def csv_text(results: Sequence[Result], store: Store) -> str:
    work = _work_by_run(results)
    rows = [_row(result, work.get(result.run), store) for result in results]
    text = io.StringIO()
    csv.writer(text).writerows([list(rows[0]), *(map(_as_text, row.values()) for row in rows)])
    return text.getvalue()
