"""A study's CSV, and its self-contained HTML report."""

import base64
import csv
import html
import io
import sys
from collections import Counter
from pathlib import Path
from typing import Iterable, Mapping, Sequence

from .console import counted
from .outputs import PLOT, Kind
from .programs import StudyError
from .runs import Result
from .scores import group, median_seconds, par2, unchecked
from .store import SCHEMA
from .survival import SpeedUp, speed_ups

STYLE = """body{font:15px/1.45 system-ui,sans-serif;max-width:1280px;margin:2em auto;padding:0 1em}
table{border-collapse:collapse;margin:1em 0}img{max-width:100%}p{max-width:60em}
th,td{padding:.25em .9em;border-bottom:1px solid #ddd;text-align:right;overflow-wrap:anywhere}
th:first-child,td:first-child{text-align:left}.fault{color:#b00020;font-weight:bold}"""
TABLE = Kind("a study's results", rb"schema,file,family,solver,ranks,seed,")
PAGE = Kind("a study's report", rb'<!doctype html><html lang="en"><meta charset="utf-8"><title>'
                                rb"[^<]*</title><style>body\{font:")
PLOTS = ("cactus", "distributions", "speed-up", "efficiency")


def _as_text(cell: object) -> object:
    """Spreadsheets run a cell that starts like a formula. An apostrophe makes it text."""
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell


def csv_text(results: Sequence[Result]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["schema", "file", "family", "solver", "ranks", "seed", "status", "seconds",
                     "censored", "simulated", "time_limit", "winner", "peak_bytes", "note", "path"])
    for result in results:
        run = result.run
        writer.writerow(map(_as_text, [
            SCHEMA, run.formula.name, run.formula.family, run.solver.name, run.solver.ranks,
            run.seed, result.status, round(result.seconds, 4), int(result.status == "UNKNOWN"),
            int(run.solver.simulated), run.limit, result.winner, result.peak_bytes, result.note,
            run.formula.path]))
    return text.getvalue()


def _table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in cells)
    return "\n".join(["<table>", line("th", head), *(line("td", row) for row in rows), "</table>"])


def _drawn(results: Sequence[Result], rows: Sequence[SpeedUp]) -> dict[str, bytes]:
    """The plots by name. Without matplotlib there are none."""
    try:
        from . import plots
    except StudyError as error:
        print(f"posse-study: warning: {error}, so the report has only tables", file=sys.stderr)
        return {}
    drawn = {"cactus": plots.cactus(results), "distributions": plots.distributions(results)}
    if _compares(rows):
        drawn |= {"speed-up": plots.scaling(rows, False), "efficiency": plots.scaling(rows, True)}
    return drawn


def _images(drawn: Mapping[str, bytes], folder: Path) -> dict[str, str]:
    """Writes each plot, and returns its element by name. An earlier plot that has no successor
    would look current, and goes."""
    for name in PLOTS:
        path = folder / f"{name}.png"
        if name in drawn:
            PLOT.write(path, drawn[name])
        elif PLOT.is_in(path):
            path.unlink()
    return {name: f'<img alt="{name} plot" '
                  f'src="data:image/png;base64,{base64.b64encode(data).decode()}">'
            for name, data in drawn.items()}


def _compares(rows: Sequence[SpeedUp]) -> bool:
    return any(row.solver != row.baseline for row in rows)


def _median(runs: Sequence[Result]) -> str:
    median = median_seconds(runs)
    return "unsolved" if median is None else f"{median:.2f}"


def speed_up_text(row: SpeedUp) -> str:
    bound = {(True, False): "≥ ", (False, True): "≤ ", (True, True): "≈ "}
    return bound.get((row.baseline_censored > 0, row.censored > 0), "") + f"{row.value:.2f}"


def _faults(results: Sequence[Result]) -> list[str]:
    faults = [result for result in results if result.faulty]
    if not faults:
        return ["<p>Every model was checked, and no UNSAT contradicts a model or a known answer."]
    return [f"<h2 class=fault>{counted(len(faults), 'run')} with a wrong answer or an error</h2>",
            _table(["file", "solver", "seed", "status", "cause"],
                   [[fault.run.formula.name, fault.run.solver.label, fault.run.seed, fault.status,
                     fault.note] for fault in faults])]


def _scaling(rows: Sequence[SpeedUp], images: Mapping[str, str]) -> list[str]:
    if not _compares(rows):
        return []
    return [
        "<h2>Speed-up and efficiency</h2>",
        "<p>Each portfolio is compared with itself on its fewest ranks: measured times with "
        "measured ones, and simulated with simulated. A formula's time is all "
        "time spent on it, time-outs included, over the runs that solved it. The speed-up is the "
        "geometric mean over formulas, with a 95 % bootstrap interval. A formula that only one "
        "side solves gives a bound (≥, ≤); one that neither solves gives no ratio.</p>",
        images.get("speed-up", ""), images.get("efficiency", ""),
        _table(["solver", "speed-up", "95 % interval", "efficiency", "formulas", "with a bound"],
               [[row.solver.label, speed_up_text(row),
                 "{:.2f} to {:.2f}".format(*row.interval) if row.interval else "",
                 f"{row.value / row.ideal:.0%}", row.formulas, row.censored + row.baseline_censored]
                for row in rows])]


def _winners(results: Sequence[Result]) -> str:
    rows = []
    contests = group(results, lambda one: (one.run.formula.family, one.run.solver.simulated))
    for (family, _), runs in contests.items():
        solvers = group(runs, lambda result: result.run.solver.label)
        best = min(solvers, key=lambda label: par2(solvers[label]))
        engines = Counter(run.winner for run in runs if run.winner).most_common()
        rows.append([family, best if any(run.solved for run in runs) else "none",
                     f"{par2(solvers[best]):.2f}",
                     ", ".join(f"{engine} {count}" for engine, count in engines)])
    return _table(["family", "best solver", "its PAR-2 (s)", "runs won by Posse's engines"], rows)


def html_text(title: str, results: Sequence[Result], folder: Path) -> str:
    solvers = group(results, lambda result: result.run.solver.label)
    formulas = group(results, lambda result: result.run.formula)
    rows = speed_ups(results)
    images = _images(_drawn(results, rows), folder)
    parts = [f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{html.escape(title)}'
             f"</title><style>{STYLE}</style><h1>{html.escape(title)}</h1>",
             f"<p>{counted(len(results), 'run')} on {counted(len(formulas), 'formula')}, with a "
             f"limit of {results[0].run.limit:g} s. Measured times include the launcher's "
             "start-up.</p>"]
    if any(result.run.solver.simulated for result in results):
        parts.append("<p><b>Times marked simulated were not measured by the clock.</b> They are "
                     "the critical path of a deterministic run on fewer cores than ranks, and "
                     "leave out start-up and network latency.</p>")
    parts += _faults(results)
    if doubt := unchecked(results):
        parts.append(f"<p>{doubt}.</p>")
    parts += ["<h2>Solved runs and PAR-2</h2>",
              _table(["solver", "solved", "runs", "PAR-2 (s)", "median (s)"],
                     [[label, sum(run.solved for run in runs), len(runs), f"{par2(runs):.2f}",
                       _median(runs)] for label, runs in solvers.items()]),
              *_scaling(rows, images),
              "<h2>Cactus plot and run-time distributions</h2>",
              images.get("cactus", "<p>Plots need matplotlib. With it, the same command adds them "
                                   "and repeats no run.</p>"),
              images.get("distributions", ""),
              "<h2>Winners by family</h2>", _winners(results),
              "<h2>Median seconds by formula</h2>"]
    by_cell = group(results, lambda result: (result.run.formula, result.run.solver.label))
    parts.append(_table(["file", *solvers], [
        [formula.name, *(_median(by_cell[formula, label]) if (formula, label) in by_cell else ""
                         for label in solvers)] for formula in formulas]))
    return "\n".join(parts) + "</html>\n"


def check_reports(folder: Path, inputs: Sequence[str]) -> None:
    TABLE.check(folder / "results.csv", inputs)
    PAGE.check(folder / "report.html", inputs)
    for name in PLOTS:
        PLOT.check(folder / f"{name}.png", inputs)


def write_reports(title: str, results: Sequence[Result], folder: Path) -> None:
    TABLE.write(folder / "results.csv", csv_text(results))
    PAGE.write(folder / "report.html", html_text(title, results, folder))
