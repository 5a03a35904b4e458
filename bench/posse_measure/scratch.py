"""Runs that must end well, in a folder that nothing else uses."""

from pathlib import Path
from typing import Optional

from posse_study.programs import Finished, StudyError, find_program, posse, run_posse, run_timed
from posse_study.runs import words

PATIENCE_SECONDS = 600
CHECKER_SECONDS = 24 * 3600
STATUS_LINES = {"SAT": "s SATISFIABLE", "UNSAT": "s UNSATISFIABLE", "UNKNOWN": "s UNKNOWN"}


def _ended_well(done: Finished) -> Finished:
    if done.killed or done.code not in (0, 10, 20):
        raise StudyError(f"{' '.join(done.command)}: {'it hangs' if done.killed else done.errors}")
    return done


class Scratch:
    """Each method raises a StudyError for a failure, a hang or a wrong answer. A run's output file
    lasts until the next run."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.proof, self.checkpoint = folder / "proof", folder / "checkpoint"

    def clear(self) -> None:
        for path in self.folder.iterdir():
            path.unlink()

    def generate(self, *arguments: object, name: str = "formula") -> Path:
        """`posse gen`, in place of an earlier formula of that name."""
        path = self.folder / f"{name}.cnf"
        path.unlink(missing_ok=True)
        posse("gen", *arguments, "--output", path)
        return path

    def run(self, *command: object, output: Optional[Path] = None) -> Finished:
        return _ended_well(run_timed(command, self.folder, PATIENCE_SECONDS, output))

    def solve(self, formula: Path | str, ranks: int, *options: object,
              patience: float = PATIENCE_SECONDS, output: Optional[Path] = None) -> Finished:
        return _ended_well(run_posse(formula, ranks, options, self.folder, patience, output))

    def check_answer(self, formula: Path | str, solved: Finished, *allowed: str) -> None:
        """The report and the one status line give an `allowed` status, and a model is one."""
        status = solved.report["status"]
        lines = [line for line in solved.output.read_text().splitlines() if line.startswith("s ")]
        if status not in allowed or lines != [STATUS_LINES[status]]:
            raise StudyError(f"{' '.join(solved.command)}: {lines}, and {status} in the report")
        if status == "SAT":
            posse("check", formula, solved.output)

    def check_proof(self, formula: Path | str, checker: str = "") -> list[Finished]:
        """The runs of `posse check` and of the second checker, if any, which gets a plain copy."""
        commands: list[list[object]] = [[find_program("posse"), "check", formula, "--proof"]]
        if checker:
            commands.append([*words(checker), self.generate("copy", formula, name="checked")])
        checks = []
        for command in commands:
            checks.append(run_timed([*command, self.proof], self.folder, CHECKER_SECONDS))
            if b"s VERIFIED" not in checks[-1].output.read_bytes():
                raise StudyError(f"{command[0]} rejects the proof")
        return checks
