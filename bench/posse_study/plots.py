"""The plots of a study's findings. Each function gives its axes, or None if it lacks the data."""

from collections import defaultdict
from typing import Any, Callable, Iterator, Mapping, Optional, Sequence

from .breakdown import PARTS
from .canvas import new_axes, readable
from .causes import Causes
from .findings import Findings
from .runs import Result, Solver
from .scores import group
from .survival import SpeedUp, solved_share

COLOURS = {"search": "#0072b2", "simplification": "#e69f00", "exchange": "#d7191c",
           "waiting": "#c8c8c8", "start-up": "#555555"}

Figure = Callable[[Causes], Optional[float]]


def _rank_axes(y_label: str, counts: Sequence[int]) -> Any:
    axes = new_axes("ranks", y_label)
    axes.set_xscale("log", base=2)
    axes.set_xticks(counts, labels=map(str, counts))
    axes.minorticks_off()
    return axes


def _curve_style(baseline: Solver, found: Findings, figure: str = "") -> dict[str, str]:
    """A portfolio has one colour in all plots against ranks. Simulated curves are dashed."""
    names = list(dict.fromkeys(row.solver.name for row in found.causes))
    colour = f"C{names.index(baseline.name)}"
    label = baseline.name + (" (simulated)" if baseline.simulated else "")
    return {"color": colour, "label": readable(f"{label}: {figure}" if figure else label),
            "linestyle": "--" if baseline.simulated else "-",
            "markerfacecolor": "white" if baseline.simulated else colour}


def _scaling(found: Findings, y_label: str, unit: Callable[[SpeedUp], float]) -> Any:
    rows = found.speed_ups
    axes = _rank_axes(y_label, sorted({row.solver.ranks for row in rows}))
    for baseline in dict.fromkeys(row.baseline for row in rows):
        own = [row for row in rows if row.baseline == baseline]
        style = _curve_style(baseline, found)
        axes.plot([row.solver.ranks for row in own], [row.value / unit(row) for row in own],
                  marker="o", **style)
        for row in own:
            if row.interval:
                axes.vlines(row.solver.ranks, *(end / unit(row) for end in row.interval),
                            color=style["color"])
    linear = sorted({(row.solver.ranks, row.ideal / unit(row)) for row in rows})
    axes.plot(*zip(*linear), ":", color="grey", label="linear")
    return axes


def speed_up(found: Findings) -> Any:
    if not found.speed_ups:
        return None
    axes = _scaling(found, "speed-up", lambda row: 1)
    axes.set_yscale("log", base=2)
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, 0.95), max(high, 2.1))  # so that it has two ticks
    axes.yaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()
    return axes


def efficiency(found: Findings) -> Any:
    if not found.speed_ups:
        return None
    axes = _scaling(found, "efficiency", lambda row: row.ideal)
    axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    return axes


def time_breakdown(found: Findings) -> Any:
    rows = {row.solver.title: row.shares for row in found.causes if row.shares}
    if not rows:
        return None
    labels = [readable(title, 32) for title in rows]
    lines = max(label.count("\n") + 1 for label in labels)
    axes = new_axes("share of the ranks' time (%)", "", 0.3 + len(rows) * (0.2 + 0.15 * lines))
    ends = [0.0] * len(rows)
    for part in PARTS:
        widths = [100 * shares[part] for shares in rows.values()]
        axes.barh(range(len(rows)), widths, left=ends, color=COLOURS[part], label=part)
        ends = [end + width for end, width in zip(ends, widths)]
    axes.set_yticks(range(len(rows)), labels=labels)
    axes.set(xlim=(0, 100), ylim=(len(rows) - 0.4, -0.6))
    axes.grid(False, axis="y")
    return axes


def _against_ranks(found: Findings, y_label: str, figures: Mapping[str, Figure],
                   scale: float = 1) -> Any:
    """A curve for each portfolio and figure, if one of them has more than one point."""
    curves: dict[tuple[Solver, str], list[tuple[int, float]]] = defaultdict(list)
    for row in found.causes:
        for name, figure in figures.items():
            if (value := figure(row)) is not None:
                curves[row.baseline, name].append((row.solver.ranks, scale * value))
    if all(len(points) < 2 for points in curves.values()):
        return None
    axes = _rank_axes(y_label, sorted({ranks for points in curves.values() for ranks, _ in points}))
    for (baseline, name), points in curves.items():
        axes.plot(*zip(*points), marker="o^"[list(figures).index(name)], clip_on=False,
                  **_curve_style(baseline, found, name))
    axes.set_ylim(0, 1.08 * max(value for points in curves.values() for _, value in points) or 1)
    return axes


def total_work(found: Findings) -> Any:
    units = dict.fromkeys(unit for row in found.causes if row.work for unit in row.work.units)
    return _against_ranks(found, f"{' or '.join(units)} of all ranks,\nover the fewest ranks'",
                          {"": lambda row: row.work.ratio if row.work else None})


def clause_sharing(found: Findings) -> Any:
    return _against_ranks(found, "share of the clauses (%)", {
        "imports used": lambda row: row.imports_used,
        "offers repeated": lambda row: row.repeated}, 100)


def round_length(found: Findings) -> Any:
    return _against_ranks(found, "length of a round (ms)", {"": lambda row: row.round_seconds}, 1e3)


def bytes_per_round(found: Findings) -> Any:
    return _against_ranks(found, "sent by the busiest rank in a round (kB)",
                          {"": lambda row: row.round_bytes}, 1e-3)


def _by_solver(found: Findings) -> Iterator[tuple[list[Result], dict[str, str]]]:
    for solver, runs in group(found.results, lambda result: result.run.solver).items():
        yield runs, {"label": readable(solver.title),
                     "linestyle": "--" if solver.simulated else "-"}


def cactus(found: Findings) -> Any:
    axes = new_axes("runs solved", "seconds")
    for runs, style in _by_solver(found):
        times = sorted(result.seconds for result in runs if result.solved)
        axes.plot(range(1, len(times) + 1), times, marker=".", **style)
    axes.locator_params("x", integer=True, min_n_ticks=1)
    axes.set_ylim(bottom=0)
    return axes


def distributions(found: Findings) -> Any:
    axes = new_axes("seconds", "probability of an answer")
    end = max(result.seconds for result in found.results)
    for runs, style in _by_solver(found):
        points = solved_share(runs) or [(end, 0.0)]
        points = [(points[0][0], 0.0), *points, (end, points[-1][1])]
        axes.step(*zip(*points), where="post", **style)
    if end > 0:
        axes.set_xscale("log")
        low, high = axes.get_xlim()
        axes.locator_params("x", subs=(1, 2, 5) if high < 2000 * low else (1,))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
    axes.set_ylim(0, 1.03)
    return axes


# By the names of their files.
PLOTS = {"speed-up": speed_up, "efficiency": efficiency, "time-breakdown": time_breakdown,
         "total-work": total_work, "clause-sharing": clause_sharing, "round-length": round_length,
         "bytes-per-round": bytes_per_round, "cactus": cactus, "distributions": distributions}
