"""One run of posse-run."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from posse_study.programs import StudyError, find_program, run_timed


@dataclass(frozen=True)
class Solved:
    report: dict[str, Any]
    output: Path
    seconds: float


def solve(formula: Path, ranks: int, folder: Path, *options: object,
          patience: float = 600) -> Solved:
    """Raises a StudyError if it fails, or still runs after `patience` seconds."""
    output, errors, report = folder / "output", folder / "errors", folder / "report"
    words = [find_program("posse-run"), "-n", ranks, formula, "--json", report, *options]
    done = run_timed([str(word) for word in words], output, errors, patience)
    if done.killed or done.code not in (0, 10, 20):
        cause = "it hangs" if done.killed else errors.read_text().strip()
        raise StudyError(f"{' '.join(map(str, words))}: {cause}")
    return Solved(json.loads(report.read_text()), output, done.seconds)
