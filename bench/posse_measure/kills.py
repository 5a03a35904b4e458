"""Runs with checkpoints and proofs that are killed at random moments, and then resumed."""

import contextlib
import os
import random
import signal
import subprocess
import time
from pathlib import Path
from typing import Sequence

from posse_study.programs import StudyError, find_program, posse_command

from .scratch import Scratch
from .tally import Tally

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


def _run_and_kill(command: Sequence[str], chance: random.Random) -> bool:
    """Kills one rank or all. False if the run ended first."""
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True) as process:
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


def _was_saving(checkpoint: Path) -> bool:
    """Whether there are steps beyond those that the checkpoint counts."""
    steps = checkpoint.with_suffix(".steps")
    return steps.exists() and (
        steps.stat().st_size > int(checkpoint.read_text().splitlines()[2].split()[1]))


def _trial(scratch: Scratch, seed: int, checkers: dict[str, str], tally: Tally) -> None:
    chance = random.Random(seed)
    truth, family, portfolio = CASES[seed % len(CASES)]
    formula = scratch.generate(*family.split(), "--seed", seed)
    options = ["--portfolio", portfolio, "--checkpoint", scratch.checkpoint, "--proof",
               scratch.proof, "--checkpoint-interval", chance.choice([0, 0, 0.05]),
               "--proof-format"]
    for _ in range(KILLS_IN_A_ROW):
        command = posse_command(formula, chance.randint(1, 4), [*options, chance.choice(FORMATS)])
        if not _run_and_kill(command, chance):
            break
        tally["kills"] += 1
        tally["kills during a save"] += _was_saving(scratch.checkpoint)
    scratch.proof.unlink(missing_ok=True)
    encoding = chance.choice(FORMATS)
    solved = scratch.solve(formula, chance.randint(1, 4), *options, encoding)
    scratch.check_answer(formula, solved, truth)
    if left := [path for path in scratch.folder.iterdir() if path.name.endswith(("tmp", "lock"))]:
        raise StudyError(f"{left[0].name} is still there after a run that ended well")
    tally["last runs that found a checkpoint"] += solved.report["resumed"]
    if truth == "SAT":
        tally["models checked"] += 1
    else:
        kind = "LRAT" if encoding.startswith("lrat") else "DRAT"
        scratch.check_proof(formula, checkers[kind])
        tally[f"{kind} proofs verified"] += 1


def kills(scratch: Scratch, kills: int = 200, first: int = 0, drat_checker: str = "",
          lrat_checker: str = "") -> int:
    """Whether runs that are killed at random resume to a checked answer.

    --first is the seed of the first trial. A second checker gets the formula and the proof."""
    tally = Tally()
    while tally["kills"] < kills and tally["faults"] < kills:
        seed = first + tally["trials"]
        with tally.trial(f"seed {seed}", scratch):
            _trial(scratch, seed, {"DRAT": drat_checker, "LRAT": lrat_checker}, tally)
        tally["trials"] += 1
    return tally.finish()
