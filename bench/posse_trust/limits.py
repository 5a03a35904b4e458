"""What interruptions cost, and how time and memory keep to their bounds."""

import os
import subprocess
import time
from pathlib import Path
from typing import Sequence

from posse_study.programs import StudyError, find_program
from posse_study.solving import Solved, solve

from .shapes import write_shape


def _nodes(solved: Solved) -> int:
    return sum(engine["nodes"] for engine in solved.report["engines"])


def resume(file: Path, folder: Path) -> None:
    whole = solve(file, 1, folder, "--portfolio", "lookahead")
    options = ["--portfolio", "lookahead", "--checkpoint", folder / "checkpoint"]
    share = whole.report["seconds"] / 5
    parts = [solve(file, ranks, folder, *options, "--time-limit", share / min(ranks, 2))
             for ranks in (1, 2, 3)] + [solve(file, 2, folder, *options)]
    if [part.report["status"] for part in parts] != 3 * ["UNKNOWN"] + ["UNSAT"]:
        raise StudyError("it needs an unsatisfiable formula that takes some seconds")
    nodes = [_nodes(part) for part in parts]
    print(f"{_nodes(whole)} nodes at once; {nodes} in parts: {sum(nodes) / _nodes(whole):.3f}")


def lateness(file: Path, portfolio: str, limits: Sequence[float], folder: Path) -> None:
    """Until the launcher has exited, with its start-up."""
    for limit in limits:
        (folder / "checkpoint").unlink(missing_ok=True)
        solved = solve(file, 2, folder, "--portfolio", portfolio, "--time-limit", limit,
                       "--checkpoint", folder / "checkpoint")
        print(f"limit {limit} s: {solved.seconds - limit:+.2f} s, {solved.report['reason']}")


def growth(shapes: Sequence[str], size: int, portfolio: str, folder: Path) -> None:
    for shape in shapes:
        for count in (size, 10 * size):
            write_shape(shape, count, folder / "formula.cnf")
            report = solve(folder / "formula.cnf", 1, folder, "--portfolio", portfolio, "-n",
                           "--time-limit", 60).report
            if report["status"] == "UNSAT":
                raise StudyError(f"{shape} {count} is satisfiable, but the answer is UNSAT")
            print(f"{shape} {count}: {report['status']} in {report['seconds']:.2f} s, "
                  f"{report['peak_rank_bytes'] >> 20} MiB")


def memory(file: Path, portfolio: str, minutes: int) -> None:
    words = [find_program("posse"), str(file), "--portfolio", portfolio, "-q", "-n", "--time-limit",
             str(60 * minutes + 2)]
    with subprocess.Popen(words) as process:
        for minute in range(1, minutes + 1):
            time.sleep(60)
            if process.poll() is not None:
                raise StudyError("the run ended early")
            pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
            print(f"minute {minute}: {pages * os.sysconf('SC_PAGESIZE') / 2**20:.1f} MiB")
