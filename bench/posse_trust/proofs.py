"""Whether proofs pass, and what they cost."""

import collections
import itertools
import os
import shlex
import statistics
import subprocess
from pathlib import Path
from typing import Callable, Sequence

from posse_study.programs import StudyError, find_program, generate
from posse_study.solving import solve

SETUPS = list(itertools.product(("auto", "classic"), (1, 2, 16)))
COPIES = 4


def _passes(words: Sequence[str]) -> bool:
    return b"s VERIFIED" in subprocess.run(words, capture_output=True).stdout


def verify(formula: Path, proof: Path, checker: str | None) -> None:
    """Raises a StudyError unless `posse check` and the second checker, if any, accept the proof."""
    own = [find_program("posse"), "check", str(formula), "--proof", str(proof)]
    for words in [own] + ([[*shlex.split(checker), str(formula), str(proof)]] if checker else []):
        if not _passes(words):
            raise StudyError(f"{words[0]} rejects the proof")


def check_all(files: Sequence[Path], checker: str | None, limit: float, folder: Path) -> int:
    """The files take the portfolios, rank counts and formats in turn. Returns the faults."""
    plain, proof = str(folder / "plain.cnf"), str(folder / "proof")
    tally: collections.Counter[str] = collections.Counter()
    for index, file in enumerate(files):
        portfolio, ranks = SETUPS[index % len(SETUPS)]
        encoding = "text" if index % 5 == 0 else "binary"
        solved = solve(file, ranks, folder, "--portfolio", portfolio, "--proof", proof,
                       "--proof-format", encoding, "--time-limit", limit + ranks / 8)
        outcome = "not refuted in time"
        if solved.report["status"] == "SAT":
            outcome = "ANSWERED SAT"
        elif solved.report["status"] == "UNSAT":
            generate(Path(plain), "copy", file)
            passed = _passes([find_program("posse"), "check", str(file), "--proof", proof]) and (
                checker is None or _passes([*shlex.split(checker), plain, proof]))
            outcome = f"verified, {portfolio} on {ranks}" if passed else "REJECTED"
        print(f"{file.name}: {outcome}")
        tally[outcome] += 1
    for outcome, count in sorted(tally.items()):
        print(f"{count:5} {outcome}")
    if not any(outcome.startswith("verified") for outcome in tally):
        raise StudyError("no proof was verified")
    return tally["REJECTED"] + tally["ANSWERED SAT"]


def cost(files: Sequence[Path], portfolio: str, ranks: int, folder: Path) -> None:
    """The reports' seconds, which include the merge, in alternating runs on shuffled copies.

    A seed alone hardly changes CDCL's search, so one lucky search would decide the ratio."""
    copy, proof = folder / "copy.cnf", folder / "proof"
    ratios = []
    for file in files:
        sums = [0.0, 0.0]
        for seed in range(1, COPIES + 1):
            generate(copy, "shuffle", file, "--seed", seed)
            for proving in (False, True):
                proof.unlink(missing_ok=True)
                options = ["--portfolio", portfolio, "--seed", seed] + proving * ["--proof", proof]
                sums[proving] += solve(copy, ranks, folder, *options).report["seconds"] / COPIES
        ratios.append(sums[1] / sums[0])
        print(f"{file.name}: {sums[0]:.2f} s, {sums[1]:.2f} s with a proof of "
              f"{proof.stat().st_size / 1e6:.0f} MB: {ratios[-1]:.2f}")
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}")


def _cpu_seconds(action: Callable[[], object]) -> float:
    """Of the processes that `action` starts and waits for, the kernel's part included."""
    before = os.times()
    action()
    after = os.times()
    return (after.children_user + after.children_system
            - before.children_user - before.children_system)


def lrat_cost(files: Sequence[Path], ranks: int, checker: str | None, folder: Path) -> None:
    """CPU times of deterministic runs, so the search is the same with a proof and without."""
    plain, proof = folder / "plain.cnf", folder / "proof"

    def accept(*words: object) -> None:
        if not _passes([str(word) for word in words]):
            raise StudyError(f"{words[0]} rejects the proof")

    for file in files:
        generate(plain, "copy", file)
        without = _cpu_seconds(lambda: solve(plain, ranks, folder, "--deterministic"))
        proving = _cpu_seconds(lambda: solve(plain, ranks, folder, "--deterministic", "--proof",
                                             proof, "--proof-format", "lrat"))
        own = _cpu_seconds(lambda: accept(find_program("posse"), "check", plain, "--proof", proof))
        line = (f"{file.name}: {without:.1f} s, {proving:.1f} s with LRAT of "
                f"{proof.stat().st_size / 1e6:.0f} MB: {proving / without:.2f}; check {own:.1f} s")
        if checker is not None:
            words = shlex.split(checker)
            other = _cpu_seconds(lambda: accept(*words, plain, proof))
            line += f", second checker {other:.1f} s"
        print(line)
