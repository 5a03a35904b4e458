"""What it costs CDCL to be cut short and resumed, with a proof."""

import statistics
from pathlib import Path
from typing import Sequence

from posse_study.programs import StudyError, generate
from posse_study.solving import Solved, solve

from .proofs import verify


def _conflicts(solved: Solved) -> int:
    return sum(engine["conflicts"] for engine in solved.report["engines"])


def resume_cdcl(files: Sequence[Path], ranks: Sequence[int], encoding: str, checker: str | None,
                folder: Path) -> None:
    """One run on the first rank count, against one part on each. The parts take equal times."""
    plain, proof, state = folder / "plain.cnf", folder / "proof", folder / "state"
    ratios = []
    for file in files:
        generate(plain, "copy", file)
        options: list[object] = ["--portfolio", "cdcl", "--deterministic"]
        whole = solve(plain, ranks[0], folder, *options)
        options += ["--checkpoint", state, "--proof", proof, "--proof-format", encoding]
        share = whole.report["seconds"] / (len(ranks) + 1)
        parts = [solve(plain, count, folder, *options, "--time-limit", share)
                 for count in ranks[:-1]]
        sizes = [path.stat().st_size / 1e6 for path in (state, folder / "state.steps")]
        parts.append(solve(plain, ranks[-1], folder, *options))
        if [part.report["status"] for part in parts] != (len(ranks) - 1) * ["UNKNOWN"] + ["UNSAT"]:
            raise StudyError(f"{file.name} is not an unsatisfiable formula that takes some seconds")
        verify(plain, proof, checker)
        counts = [_conflicts(part) for part in parts]
        ratios.append(sum(counts) / _conflicts(whole))
        print(f"{file.name}: {_conflicts(whole)} conflicts at once; {counts} in parts: "
              f"{ratios[-1]:.2f}; checkpoint {sizes[0]:.1f} MB, steps {sizes[1]:.1f} MB; "
              f"{whole.report['seconds']:.1f} s at once, last part "
              f"{parts[-1].report['seconds']:.1f} s; verified")
        for path in folder.glob("state*"):
            path.unlink()
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}, at most {max(ratios):.2f}")
