"""Plots the file of posse --trace: falsified clauses against flips, a line for each engine."""

import argparse
from collections import defaultdict
from pathlib import Path
from typing import Sequence

from .outputs import PLOT
from .programs import StudyError
from .texts import read_table


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="posse-study plot-trace", description=__doc__)
    parser.add_argument("trace", type=Path, nargs="+")
    parser.add_argument("--output", type=Path, default=Path("trace.png"), metavar="PNG")
    arguments = parser.parse_args(words)
    PLOT.check(arguments.output, arguments.trace)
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
    from . import plots  # here, since a study does without matplotlib
    axes = plots.new_axes("flips", "falsified clauses")
    for label, points in lines.items():
        axes.step(*zip(*points), where="post", linewidth=1, label=plots.printable(label))
    axes.set_ylim(bottom=0)
    PLOT.write(arguments.output, plots.png(axes))
    return 0
