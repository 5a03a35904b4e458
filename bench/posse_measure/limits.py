"""How time and memory keep to their bounds."""

import os
import subprocess
import time
from pathlib import Path
from typing import Sequence

from posse_study.console import Table
from posse_study.programs import StudyError, posse_command

from .scratch import Scratch
from .shapes import shape

SAMPLES = 20


def time_limit(scratch: Scratch, file: Path, limits: Sequence[float],
               portfolio: str = "auto") -> None:
    """How long after each limit the launcher of two ranks exits, with its start-up."""
    table = Table([f"{limit} s" for limit in limits], "late (s)", "reason")
    for limit in limits:
        scratch.clear()
        solved = scratch.solve(file, 2, "--portfolio", portfolio, "--time-limit", limit,
                               "--checkpoint", scratch.checkpoint)
        table.row(f"{limit} s", solved.seconds - limit, solved.report["reason"])


def growth(scratch: Scratch, shapes: Sequence[str], size: int = 100000,
           portfolio: str = "auto") -> None:
    """Time and memory on each shape, at one size and at ten times that."""
    table, formula = Table(shapes, "     size", " answer", "seconds", "  MiB"), scratch.folder / "f"
    for name in shapes:
        for count in (size, 10 * size):
            shape(name, count, formula)
            report = scratch.solve(formula, 1, "--portfolio", portfolio, "-n", "--time-limit",
                                   60).report
            if report["status"] == "UNSAT":
                raise StudyError(f"{name} {count} is satisfiable, but the answer is UNSAT")
            table.row(name, count, report["status"], report["seconds"],
                      report["peak_rank_bytes"] >> 20)


def memory(file: Path, portfolio: str = "auto", minutes: float = 20) -> None:
    """The resident memory of one rank, at 20 moments of a long run."""
    command = posse_command(file, 0, ["--portfolio", portfolio, "-q", "-n", "--time-limit",
                                      60 * minutes + 2])
    table = Table([], "minutes", "     MiB")
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            for sample in range(1, SAMPLES + 1):
                time.sleep(60 * minutes / SAMPLES)
                if process.poll() is not None:
                    raise StudyError("the run ended early")
                pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
                table.row("", minutes * sample / SAMPLES, pages * os.sysconf("SC_PAGESIZE") / 2**20)
        finally:
            process.kill()
