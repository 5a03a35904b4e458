"""Runs with checkpoints and proofs that are killed at random moments, and then resumed."""

import collections
import contextlib
import os
import random
import shutil
import signal
import subprocess
import time
from pathlib import Path
from typing import Sequence

from posse_study.programs import StudyError, find_program, posse
from posse_study.solving import solve

from .proofs import verify

# Each takes about a second. The pigeons make CDCL add variables.
CASES = [
    ("UNSAT", "random --vars 230 --ratio 4.7", "cdcl"),
    ("UNSAT", "random --vars 230 --ratio 4.7", "walksat,cdcl,cdcl:cubes=true"),
    ("UNSAT", "random --vars 270 --ratio 4.7", "satz,cdcl"),
    ("UNSAT", "random --vars 280 --ratio 4.7", "auto"),
    ("UNSAT", "pigeons --holes 9", "cdcl"),
    ("SAT", "planted --vars 450 --ratio 4.3", "cdcl:walk=false"),
]
FORMATS = ["binary", "text", "lrat", "lrat-text"]
KILLS_IN_A_ROW = 4
LONGEST_LIFE_SECONDS = 0.4


def _ranks_under(launcher: int) -> list[int]:
    """The ranks among the launcher and its descendants."""
    family, ranks = [launcher], []
    for pid in family:
        with contextlib.suppress(OSError):
            for listing in Path(f"/proc/{pid}/task").glob("*/children"):
                family.extend(map(int, listing.read_text().split()))
            if (os.path.samefile(f"/proc/{pid}/exe", find_program("posse")) and
                    Path(f"/proc/{pid}/comm").read_text() not in ("posse-run\n", "posse-guard\n")):
                ranks.append(pid)
    return ranks


def _run_and_kill(words: Sequence[object], chance: random.Random) -> bool:
    """Kills one rank or all. False if the run ended first."""
    with subprocess.Popen([str(word) for word in words], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        process.stdout.readline()  # MPI has started
        time.sleep(chance.uniform(0, LONGEST_LIFE_SECONDS))
        ranks = _ranks_under(process.pid)
        for pid in ranks if chance.random() < 0.6 else chance.sample(ranks, min(1, len(ranks))):
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        errors = process.communicate(timeout=120)[1]
    if "posse: error" in errors:
        raise StudyError(errors.strip())
    return bool(ranks) and process.returncode not in (10, 20)


def _was_saving(folder: Path) -> bool:
    """Whether there are steps beyond those that the checkpoint counts."""
    if not (folder / "state.steps").exists():
        return False
    counted = int((folder / "state").read_text().splitlines()[2].split()[1])
    return (folder / "state.steps").stat().st_size > counted


def _series(number: int, checkers: dict[str, str | None], folder: Path,
            tally: collections.Counter[str]) -> None:
    chance = random.Random(number)
    truth, family, portfolio = CASES[number % len(CASES)]
    formula, proof = folder / "formula.cnf", folder / "proof"
    posse("gen", *family.split(), "--seed", str(number), "--output", str(formula))
    options = ["--portfolio", portfolio, "--checkpoint", folder / "state", "--checkpoint-interval",
               chance.choice([0, 0, 0.05]), "--proof", proof, "--proof-format"]
    for _ in range(KILLS_IN_A_ROW):
        if not _run_and_kill([find_program("posse-run"), "-n", chance.randint(1, 4), formula,
                              *options, chance.choice(FORMATS)], chance):
            break
        tally["kills"] += 1
        tally["kills during a save"] += _was_saving(folder)
    proof.unlink(missing_ok=True)
    encoding = chance.choice(FORMATS)
    solved = solve(formula, chance.randint(1, 4), folder, *options, encoding)
    if solved.report["status"] != truth:
        raise StudyError(f"{family} with {portfolio}: {solved.report['status']}")
    if left := [*folder.glob("*.tmp"), *folder.glob("*.lock")]:
        raise StudyError(f"{left[0].name} is still there after a run that ended well")
    tally["last runs that found a checkpoint"] += solved.report["resumed"]
    if truth == "SAT":
        posse("check", str(formula), str(solved.output))
        tally["models checked"] += 1
    else:
        kind = "LRAT" if encoding.startswith("lrat") else "DRAT"
        verify(formula, proof, checkers[kind])
        tally[f"{kind} proofs verified"] += 1


def kills(count: int, first: int, checkers: dict[str, str | None], folder: Path) -> int:
    """`checkers` has a second one, or None, for DRAT and for LRAT. Returns the faults."""
    tally: collections.Counter[str] = collections.Counter(faults=0)
    number = first
    while tally["kills"] < count and tally["faults"] < count:
        (folder / str(number)).mkdir()
        try:
            _series(number, checkers, folder / str(number), tally)
        except StudyError as error:
            print(f"series {number}: {error}")
            tally["faults"] += 1
        shutil.rmtree(folder / str(number))
        number += 1
    print(f"series {first} to {number - 1}")
    for outcome, times in sorted(tally.items()):
        print(f"{times:5} {outcome}")
    return tally["faults"]
