"""Plots the file of posse --trace: falsified clauses against flips, a line for each engine."""

import argparse
from collections import defaultdict
from pathlib import Path
from typing import Sequence

from .outputs import PLOT_KINDS
from .programs import StudyError
from .texts import read_table


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="posse-study plot-trace", description=__doc__)
    parser.add_argument("trace", type=Path, nargs="+")
    parser.add_argument("--output", type=Path, default=Path("trace.png"), metavar="FILE",
                        help="a PNG, unless it ends in .pdf or .svg")
    arguments = parser.parse_args(words)
    ending = arguments.output.suffix[1:].lower()
    ending = ending if ending in PLOT_KINDS else "png"
    PLOT_KINDS[ending].check(arguments.output, arguments.trace)
    lines: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for path in arguments.trace:
        for place, (engine, rank, slot, *counts) in read_table(
                path, ["engine", "rank", "slot", "flips", "falsified"]):
            try:
                flips, falsified = map(int, counts)
            except ValueError as error:
                raise StudyError(f"{place}: flips and falsified must be whole numbers, not "
                                 f"{counts}") from error
            lines[f"{engine} ({path.stem}, {rank}.{slot})"].append((flips, falsified))
    from . import canvas  # here, since a study does without matplotlib
    axes = canvas.new_axes("flips", "falsified clauses")
    for label, points in lines.items():
        axes.step(*zip(*points), where="post", linewidth=1, label=canvas.readable(label))
    axes.set_ylim(bottom=0)
    PLOT_KINDS[ending].write(arguments.output, canvas.render(axes, [ending])[ending])
    return 0
