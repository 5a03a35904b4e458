"""Whether proofs pass, and what they cost."""

import itertools
import re
import statistics
from functools import partial
from pathlib import Path
from typing import Sequence

from posse_study.console import Table
from posse_study.formulas import Formula
from posse_study.programs import StudyError, find_program, run_timed

from .scratch import CHECKER_SECONDS, Scratch
from .tally import Tally

SETUPS = list(itertools.product(("auto", "classic"), (1, 2, 16)))


def proofs(scratch: Scratch, files: Sequence[Formula], checker: str = "",
           time_limit: float = 5) -> int:
    """Whether the proofs of unsatisfiable files pass.

    The files take the portfolios, rank counts and formats in turn. A second checker gets the
    formula and the proof."""
    tally = Tally()
    for index, formula in enumerate(files):
        portfolio, ranks = SETUPS[index % len(SETUPS)]
        with tally.trial(formula.name, scratch):
            solved = scratch.solve(
                formula.path, ranks, "--portfolio", portfolio, "--proof", scratch.proof,
                "--proof-format", "binary" if index % 5 else "text",
                "--time-limit", time_limit + ranks / 8)
            scratch.check_answer(formula.path, solved, "UNSAT", "UNKNOWN")
            outcome = "not refuted in time"
            if solved.report["status"] == "UNSAT":
                scratch.check_proof(formula.path, checker)
                outcome = f"verified, {portfolio} on {ranks}"
            print(f"{formula.name}: {outcome}", flush=True)
            tally[outcome] += 1
    faults = tally.finish()
    if not any(outcome.startswith("verified") for outcome in tally):
        raise StudyError("no proof was verified")
    return faults


def _check_parts(scratch: Scratch, formula: Path, folder: Path, ranks: int) -> tuple[float, float]:
    """The wall time, and the CPU time of the busiest rank."""
    done = run_timed([find_program("posse-run"), "-n", ranks, "check", formula, "--proof", folder],
                     scratch.folder, CHECKER_SECONDS)
    found = re.search(r"at most (\S+) CPU seconds(?s:.*)s VERIFIED", done.output.read_text())
    if not found:
        raise StudyError(f"posse rejects the parts: {done.errors}")
    return done.seconds, float(found[1])


def _parts_cost(scratch: Scratch, files: Sequence[Formula], portfolio: str, ranks: int,
                checker: str) -> None:
    table = Table([formula.name for formula in files], "without (s)", "with (s)", "ratio",
                  "by the clock", "    MB", "check on 1 (s)", f"on {ranks} (s)", "gain",
                  "by the clock")
    folder, ratios = scratch.folder / "parts", []
    for formula in files:
        plain = scratch.generate("copy", formula.path)
        solve = partial(scratch.solve, plain, ranks, "--portfolio", portfolio, "--deterministic")
        without, proving = solve(), solve("--proof-parts", folder)
        (wall, alone), (walls, together) = (_check_parts(scratch, plain, folder, count)
                                            for count in (1, ranks))
        if checker:
            scratch.run(find_program("posse"), "merge", plain, "--proof", folder, "--output",
                        scratch.proof)
            scratch.check_proof(plain, checker)
        ratios.append((proving.cpu_seconds / without.cpu_seconds, proving.seconds / without.seconds,
                       alone / together, wall / walls))
        table.row(formula.name, without.cpu_seconds, proving.cpu_seconds, *ratios[-1][:2],
                  sum(path.stat().st_size for path in folder.iterdir()) / 1e6, alone, together,
                  *ratios[-1][2:])
    means = [statistics.geometric_mean(column) for column in zip(*ratios)]
    table.row("mean", "", "", *means[:2], "", "", "", *means[2:])


def proof_cost(scratch: Scratch, files: Sequence[Formula], portfolio: str = "auto", ranks: int = 2,
               proof_format: str = "lrat", checker: str = "") -> None:
    """The CPU time to write a proof, and to check it.

    The runs are deterministic, so the search is the same with a proof and without, unless the proof
    switches some of it off. A second checker gets the formula and the proof. The format `parts`
    stands for --proof-parts. Those are checked on one rank and on all, where the busiest one's time
    counts, and merged for a second checker."""
    if proof_format == "parts":
        return _parts_cost(scratch, files, portfolio, ranks, checker)
    table = Table([formula.name for formula in files], "without (s)", "with (s)", "ratio", "    MB",
                  "posse check (s)", *(["second checker (s)"] if checker else []))
    ratios = []
    for formula in files:
        plain = scratch.generate("copy", formula.path)
        solve = partial(scratch.solve, plain, ranks, "--portfolio", portfolio, "--deterministic")
        without = solve().cpu_seconds
        proving = solve("--proof", scratch.proof, "--proof-format", proof_format).cpu_seconds
        checks = [check.cpu_seconds for check in scratch.check_proof(plain, checker)]
        ratios.append(proving / without)
        table.row(formula.name, without, proving, ratios[-1], scratch.proof.stat().st_size / 1e6,
                  *checks)
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}")
