"""Draws a timeline. Each band of ranks is a strip, whose height at each moment is divided among
their activities. The strips are one image, so its size does not depend on the run."""

from collections import defaultdict
from typing import Any, Mapping

from .canvas import new_axes, set_title
from .plots import COLOURS
from .timeline import Timeline

ENGINE_COLOURS = (COLOURS["search"], "#56b4e9", "#009e73", "#8e6bbf", "#9ad87f", "#e78ac3")
OTHERS, OTHERS_COLOUR = "all else", "#6b4a2b"
BLANK = "#ffffff"
ROWS = 320  # of the image


def _colours(timeline: Timeline) -> dict[str, str]:
    """From the bottom of a strip up: the engines with the most time, the rest, and then what the
    ranks do outside their engines."""
    shares: dict[str, float] = defaultdict(float)
    for band in timeline.bands:
        for column in band.columns:
            for activity, share in column.items():
                shares[activity] += share
    engines = sorted(shares.keys() - COLOURS.keys(), key=lambda name: (-shares[name], name))
    return {**dict(zip(engines, ENGINE_COLOURS)),
            **({OTHERS: OTHERS_COLOUR} if len(engines) > len(ENGINE_COLOURS) else {}),
            **{part: colour for part, colour in COLOURS.items() if part in shares}}


def _stack(column: Mapping[str, float], colours: Mapping[str, str], rows: int) -> list[str]:
    """One column's pixels, from the top."""
    shares = {**column, OTHERS: sum(column[name] for name in column.keys() - colours.keys())}
    pixels: list[str] = []
    filled = 0.0
    for activity, colour in colours.items():
        filled += shares.get(activity, 0)
        pixels += [colour] * (min(rows, round(filled * rows)) - len(pixels))
    return [BLANK] * (rows - len(pixels)) + pixels[::-1]


def draw_timeline(timeline: Timeline) -> Any:
    bands, colours, run = timeline.bands, _colours(timeline), timeline.result.run
    axes = new_axes("simulated seconds" if timeline.simulated else "seconds", "ranks",
                    min(4.8, 1.2 + 0.4 * len(bands)))
    set_title(axes, f"{run.solver.title}: {run.formula.title}")
    channels = {colour: tuple(bytes.fromhex(colour[1:])) for colour in (*colours.values(), BLANK)}
    image = [[channels[colour] for colour in row] for band in bands for row in
             zip(*(_stack(column, colours, ROWS // len(bands)) for column in band.columns))]
    right = timeline.begin + timeline.column_seconds * len(bands[0].columns)
    axes.imshow(image, extent=(timeline.begin, right, len(bands), 0), aspect="auto",
                interpolation="none")
    axes.hlines(range(1, len(bands)), timeline.begin, right, color=BLANK, linewidth=1.2)
    for activity, colour in colours.items():
        axes.fill([], [], color=colour, label=activity)
    axes.set_yticks([place + 0.5 for place in range(len(bands))], labels=[
        f"{band.ranks[0]}–{band.ranks[-1]}" if len(band.ranks) > 1 else str(band.ranks[0])
        for band in bands])
    axes.set(xlim=(timeline.begin, timeline.end), ylim=(len(bands), 0))
    axes.grid(False)
    return axes
