"""The figures of a study, as PNG bytes."""

import io
from typing import Any, Sequence

from .outputs import PLOT_PIXELS
from .programs import StudyError
from .runs import Result
from .scores import group
from .survival import SpeedUp, solved_share

try:
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator
except ImportError as error:
    raise StudyError("plots need matplotlib (Debian: python3-matplotlib)") from error

matplotlib.rcParams["text.parse_math"] = False  # a $ in a name is text
matplotlib.rcParams["savefig.bbox"] = "standard"  # or the size would change
DPI = 100


def new_axes(x_label: str, y_label: str) -> Any:
    inches = [side / DPI for side in PLOT_PIXELS]
    axes = Figure(figsize=inches, layout="constrained").subplots()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(alpha=0.25)
    return axes


def png(axes: Any) -> bytes:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize="small")
    data = io.BytesIO()
    axes.figure.savefig(data, format="png", dpi=DPI, metadata={"Software": None})
    return data.getvalue()


def printable(label: str) -> str:
    """Fonts fail on the surrogates that stand for bytes which are not UTF-8."""
    return label.encode(errors="replace").decode()


def _short(label: str) -> str:
    label = printable(label)
    return label if len(label) <= 48 else label[:24] + "..." + label[-21:]


def scaling(rows: Sequence[SpeedUp], efficiency: bool) -> bytes:
    axes = new_axes("ranks", "efficiency" if efficiency else "speed-up")
    axes.set_xscale("log", base=2)
    names = list(dict.fromkeys(row.solver.name for row in rows))
    for baseline in dict.fromkeys(row.baseline for row in rows):
        own = [row for row in rows if row.baseline == baseline]
        colour = f"C{names.index(baseline.name) % 10}"
        scales = [row.ideal if efficiency else 1 for row in own]
        axes.plot([row.solver.ranks for row in own],
                  [row.value / scale for row, scale in zip(own, scales)], marker="o", color=colour,
                  label=_short(baseline.name) + (" (simulated)" if baseline.simulated else ""),
                  linestyle="--" if baseline.simulated else "-",
                  markerfacecolor="white" if baseline.simulated else colour)
        for row, scale in zip(own, scales):
            if row.interval:
                axes.vlines(row.solver.ranks, *(end / scale for end in row.interval), color=colour)
    ranks = sorted({row.solver.ranks for row in rows})
    axes.plot(ranks, [1 if efficiency else count / ranks[0] for count in ranks], ":", color="grey",
              label="linear")
    axes.set_xticks(ranks, labels=map(str, ranks))
    if efficiency:
        axes.set_ylim(bottom=0)
    else:
        axes.set_yscale("log", base=2)
        axes.yaxis.set_major_formatter("{x:g}")
    return png(axes)


def _style(runs: Sequence[Result]) -> dict[str, str]:
    solver = runs[0].run.solver
    return {"label": _short(solver.label), "linestyle": "--" if solver.simulated else "-"}


def cactus(results: Sequence[Result]) -> bytes:
    axes = new_axes("runs solved", "seconds")
    for runs in group(results, lambda result: result.run.solver).values():
        times = sorted(result.seconds for result in runs if result.solved)
        axes.plot(range(1, len(times) + 1), times, marker=".", **_style(runs))
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set_ylim(bottom=0)
    return png(axes)


def distributions(results: Sequence[Result]) -> bytes:
    axes = new_axes("seconds", "probability of an answer")
    end = max(result.seconds for result in results)
    for runs in group(results, lambda result: result.run.solver).values():
        points = solved_share(runs) or [(end, 0.0)]
        points = [(points[0][0], 0.0), *points, (end, points[-1][1])]
        axes.step(*zip(*points), where="post", **_style(runs))
    if end > 0:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
    axes.set_ylim(0, 1.03)
    return png(axes)
