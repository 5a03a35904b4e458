"""Plots the file of posse --trace: falsified clauses against flips, a line for each engine."""

import argparse
import csv
from collections import defaultdict
from pathlib import Path

from .programs import StudyError


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/plot-trace", description=__doc__)
    parser.add_argument("trace", type=Path, nargs="+")
    parser.add_argument("--output", type=Path, default=Path("trace.png"), metavar="PNG")
    arguments = parser.parse_args()
    from . import plots  # here, so that a missing matplotlib is reported like any other fault
    lines: dict[str, list[tuple[int, int]]] = defaultdict(list)
    try:
        for path in arguments.trace:
            with path.open(encoding="utf-8-sig", newline="") as table:
                for row in csv.DictReader(table):
                    label = f"{row['engine']} ({path.stem}, {row['rank']}.{row['slot']})"
                    lines[label].append((int(row["flips"]), int(row["falsified"])))
    except (KeyError, ValueError, TypeError) as error:
        raise StudyError(f"{path} is not a trace") from error
    axes = plots.new_axes("flips", "falsified clauses")
    for label, points in lines.items():
        axes.step(*zip(*points), where="post", linewidth=1, label=label)
    axes.set_ylim(bottom=0)
    arguments.output.write_bytes(plots.png(axes))
    return 0
