"""What it costs a search to be saved, or cut short and resumed."""

import statistics
from typing import Sequence

from posse_study.console import Table
from posse_study.formulas import Formula
from posse_study.programs import Finished, StudyError

from .scratch import Scratch


def _effort(solved: Finished) -> int:
    """CDCL counts conflicts and no nodes, and a tree search the reverse."""
    return sum(engine.get("conflicts", 0) + engine.get("nodes", 0)
               for engine in solved.report["engines"])


def resume(scratch: Scratch, files: Sequence[Formula], portfolio: str = "cdcl",
           ranks: Sequence[int] = (2, 1, 3, 2), proof_format: str = "lrat",
           checker: str = "") -> None:
    """The conflicts or nodes of a refutation in parts, over those of one run.

    There is a part on each rank count, and all but the last take equal times. The one run has the
    first count. A second checker gets the formula and the proof."""
    table = Table([formula.name for formula in files], "   at once", "  in parts", "ratio",
                  "at once (s)", "last part (s)", "checkpoint (MB)", "its proof (MB)")
    ratios = []
    for formula in files:
        scratch.clear()
        plain = scratch.generate("copy", formula.path)
        options: list[object] = ["--portfolio", portfolio, "--deterministic"]
        whole = scratch.solve(plain, ranks[0], *options)
        options += ["--checkpoint", scratch.checkpoint, "--proof", scratch.proof, "--proof-format",
                    proof_format]
        share = whole.report["seconds"] / (len(ranks) + 1)
        parts = [scratch.solve(plain, count, *options, "--time-limit", share)
                 for count in ranks[:-1]]
        if {part.report["status"] for part in parts} != {"UNKNOWN"}:
            raise StudyError(f"{formula.name}: this needs two rank counts or more, and a formula "
                             "that takes some seconds")
        sizes = [path.stat().st_size / 1e6 if path.exists() else 0.0
                 for path in (scratch.checkpoint, scratch.checkpoint.with_suffix(".steps"))]
        parts.append(scratch.solve(plain, ranks[-1], *options))
        scratch.check_answer(plain, parts[-1], "UNSAT")
        scratch.check_proof(plain, checker)
        once, in_parts = _effort(whole), sum(map(_effort, parts))
        ratios.append(in_parts / once)
        table.row(formula.name, once, in_parts, f"{ratios[-1]:.3f}", whole.report["seconds"],
                  parts[-1].report["seconds"], *sizes)
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}, at most {max(ratios):.2f}")


def saving(scratch: Scratch, files: Sequence[Formula], ranks: int = 2, portfolio: str = "cdcl",
           seconds: float = 100, interval: float = 10, repeats: int = 3) -> int:
    """The share of its conflicts that a run loses by saving, which should be under 3 %.

    Runs with and without saves take turns, and each is cut after so many seconds. Conflicts come in
    bursts, so the propagations are given too."""
    table = Table([formula.name for formula in files], "conflicts", "with saves", "lost",
                  "propagations", "with saves", "checkpoint (MB)")
    missed = 0
    for formula in files:
        conflicts, propagations = [0, 0], [0, 0]
        for seed in range(1, repeats + 1):
            for saves in (False, True):
                scratch.checkpoint.unlink(missing_ok=True)
                options = ["--checkpoint", scratch.checkpoint, "--checkpoint-interval", interval]
                solved = scratch.solve(formula.path, ranks, "--portfolio", portfolio, "--seed",
                                       seed, "--time-limit", seconds, *(options if saves else []))
                scratch.check_answer(formula.path, solved, "UNKNOWN")
                conflicts[saves] += _effort(solved)
                propagations[saves] += sum(engine.get("cdcl", {}).get("propagations", 0)
                                           for engine in solved.report["engines"])
        lost = 1 - conflicts[True] / max(1, conflicts[False])
        missed += lost >= 0.03
        table.row(formula.name, *conflicts, f"{lost:.1%}", *propagations,
                  scratch.checkpoint.stat().st_size / 1e6)
    return missed
