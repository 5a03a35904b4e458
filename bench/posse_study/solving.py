"""Single runs that must end well."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

from .programs import StudyError, find_program, run_timed


@dataclass(frozen=True)
class Solved:
    report: dict[str, Any]
    output: Path
    seconds: float


def run_to_end(command: Sequence[object], output: Path, errors: Path, patience: float) -> float:
    """Its seconds. Raises a StudyError if it fails, or still runs after `patience` seconds."""
    words = [str(word) for word in command]
    done = run_timed(words, output, errors, patience)
    if done.killed or done.code not in (0, 10, 20):
        cause = "it hangs" if done.killed else errors.read_text(errors="replace").strip()
        raise StudyError(f"{' '.join(words)}: {cause or f'exit {done.code}'}")
    return done.seconds


def solve(formula: Path | str, ranks: int, folder: Path, *options: object,
          patience: float = 600) -> Solved:
    output, errors, report = folder / "output", folder / "errors", folder / "report"
    report.unlink(missing_ok=True)
    words = [find_program("posse-run"), "-n", ranks, formula, "--json", report, *options]
    seconds = run_to_end(words, output, errors, patience)
    return Solved(json.loads(report.read_text()), output, seconds)
