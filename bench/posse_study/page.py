"""A study's HTML report. It holds its pictures, and links to their other formats."""

import base64
import html
import urllib.parse
from collections import Counter
from pathlib import Path
from typing import Iterable, Mapping, Optional, Sequence

from . import explanation
from .console import counted
from .findings import Findings
from .gallery import Pictures, family_folders
from .outputs import PLOT_KINDS, Kind
from .runs import Result
from .scores import group, median_seconds, par2, unchecked
from .survival import SpeedUp, timed
from .timeline import TIMELINE_FILE, Timeline

STYLE = """body{font:15px/1.45 system-ui,sans-serif;max-width:1280px;margin:2em auto;padding:0 1em}
table{border-collapse:collapse;margin:1em 0}img{max-width:100%}p{max-width:60em}
th,td{padding:.25em .9em;border-bottom:1px solid #ddd;text-align:right;overflow-wrap:anywhere}
th:first-child,td:first-child{text-align:left}.fault{color:#b00020;font-weight:bold}
figure{display:inline-block;vertical-align:top;margin:.5em 0}figcaption{text-align:right}"""
PAGE = Kind("a study's report", rb'<!doctype html><html lang="en"><meta charset="utf-8"><title>'
                                rb"[^<]*</title><style>body\{font:")
CAUSE_PLOTS = ("time-breakdown", "total-work", "clause-sharing", "round-length", "bytes-per-round")
FAMILY_PLOTS = ("speed-up", "time-breakdown")  # its others are only linked, to keep the page small


def _table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in cells)
    return "\n".join(["<table>", line("th", head), *(line("td", row) for row in rows), "</table>"])


def _link(path: Path, text: str) -> str:
    return f'<a href="{urllib.parse.quote(path.as_posix())}">{text}</a>'


def _links(name: str, folder: Path) -> str:
    return " ".join(_link(folder / f"{name}.{ending}", ending.upper()) for ending in PLOT_KINDS)


def _figures(pictures: Pictures, names: Iterable[str], folder: Path = Path()) -> list[str]:
    return [f'<figure><img alt="{name} plot" '
            f'src="data:image/png;base64,{base64.b64encode(pictures[name]).decode()}">'
            f"<figcaption>{_links(name, folder)}</figcaption></figure>"
            for name in names if name in pictures]


def _median(runs: Sequence[Result]) -> str:
    median = median_seconds(runs)
    return "unsolved" if median is None else f"{median:.2f}"


def _faults(results: Sequence[Result]) -> list[str]:
    faults = [result for result in results if result.faulty]
    if not faults:
        return ["<p>Every model was checked, and no UNSAT contradicts a model or a known answer."]
    return [f"<h2 class=fault>{counted(len(faults), 'run')} with a wrong answer or an error</h2>",
            _table(["file", "solver", "seed", "status", "cause"],
                   [[fault.run.formula.name, fault.run.solver.label, fault.run.seed, fault.status,
                     fault.note] for fault in faults])]


def _speed_up_table(rows: Sequence[SpeedUp]) -> str:
    return _table(
        ["solver", "speed-up", "95 % interval", "efficiency", "formulas", "with a bound"],
        [[row.solver.label, row.text,
          "{:.2f} to {:.2f}".format(*row.interval) if row.interval else "",
          f"{row.value / row.ideal:.0%}", row.formulas, row.censored + row.baseline_censored]
         for row in rows])


def _scaling(rows: Sequence[SpeedUp], pictures: Pictures) -> list[str]:
    if not rows:
        return []
    return [
        "<h2>Speed-up and efficiency</h2>",
        "<p>Each portfolio is compared with itself on its fewest ranks: measured times with "
        "measured ones, and simulated with simulated. A formula's time is all "
        "time spent on it, time-outs included, over the runs that solved it. The speed-up is the "
        "geometric mean over formulas, with a 95 % bootstrap interval. A formula that only one "
        "side solves gives a bound (≥, ≤); one that neither solves gives no ratio.</p>",
        *_figures(pictures, ["speed-up", "efficiency"]), _speed_up_table(rows)]


def _explanation(found: Findings) -> list[str]:
    return [*(f"<p><b>{html.escape(text)}</b></p>" for text in explanation.sentences(found.causes)),
            *(_table(["solver", *heads], [[label, *cells] for label, cells in rows.items()])
              for heads, rows in explanation.tables(found.causes))]


def _causes(found: Findings, pictures: Pictures) -> list[str]:
    if not found.causes:
        return []
    parts = ["<h2>Where the time goes</h2>"]
    if lacking := sum("time" not in result.report for result in timed(found.results)
                      if not result.run.solver.command):
        parts.append(f"<p>An earlier version of Posse made {counted(lacking, 'run')} without most "
                     "of these figures. A study in a new folder would have them.</p>")
    if explained := _explanation(found):
        parts += [*explained,
                  "<p>The shares are of the time above, on the mean rank. Start-up is launching, "
                  "reading and ending. Work is counted on all ranks, by the engines that had the "
                  "most time on the fewest. Imports used and offers repeated are lower bounds.</p>"]
    return parts + _figures(pictures, CAUSE_PLOTS)


def _timeline(timeline: Optional[Timeline], pictures: Pictures) -> list[str]:
    if timeline is None:
        return []
    run = timeline.result.run
    return ["<h2>Timeline</h2>",
            f"<p>What {html.escape(run.solver.title)} did when, on "
            f"{html.escape(run.formula.title)} with seed {run.seed}. A strip's height is divided "
            "among the activities of its ranks. To see each rank, open "
            f'{_link(Path(TIMELINE_FILE), TIMELINE_FILE)} in '
            '<a href="https://ui.perfetto.dev">Perfetto</a>.</p>',
            *_figures(pictures, ["timeline"])]


def _family(found: Findings, pictures: Pictures, folder: Path) -> list[str]:
    others = [f"{name} ({_links(name, folder)})" for name in pictures if name not in FAMILY_PLOTS]
    return [f"<h2>Family: {html.escape(found.family or '')}</h2>",
            *([_speed_up_table(found.speed_ups)] if found.speed_ups else []), *_explanation(found),
            *_figures(pictures, FAMILY_PLOTS, folder),
            *([f"<p>Plots: {', '.join(others)}</p>"] if others else [])]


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


def html_text(title: str, whole: Findings, families: Sequence[Findings],
              timeline: Optional[Timeline], drawn: Mapping[Optional[str], Pictures]) -> str:
    results, pictures = whole.results, drawn.get(None, {})
    solvers = group(results, lambda result: result.run.solver.label)
    formulas = group(results, lambda result: result.run.formula)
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
              *_scaling(whole.speed_ups, pictures), *_causes(whole, pictures),
              *_timeline(timeline, pictures),
              "<h2>Cactus plot and run-time distributions</h2>",
              *(_figures(pictures, ["cactus", "distributions"])
                or ["<p>Plots need matplotlib. With it, the same command adds them and repeats no "
                    "run.</p>"]),
              "<h2>Winners by family</h2>", _winners(results),
              "<h2>Median seconds by formula</h2>"]
    by_cell = group(results, lambda result: (result.run.formula, result.run.solver.label))
    parts.append(_table(["file", *solvers], [
        [formula.title, *(_median(by_cell[formula, label]) if (formula, label) in by_cell else ""
                          for label in solvers)] for formula in formulas]))
    folders = family_folders(formula.family for formula in formulas)
    for found in families:
        assert found.family is not None
        parts += _family(found, drawn.get(found.family, {}), folders[found.family])
    return "\n".join(parts) + "</html>\n"
