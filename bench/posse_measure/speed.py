"""The speed of the kernels, the reader and the exchange, against their targets."""

import itertools
import re
import statistics
from functools import partial
from pathlib import Path
from typing import Callable, Iterator

from posse_study.console import Table
from posse_study.programs import find_program
from posse_study.runs import words

from .scratch import Scratch

Target = tuple[str, str, str, bool]  # what, its figure, its target, and whether that is met
Probe = Callable[[], float]
# k, variables, clauses: a little above the threshold, so that no model ends a run early.
SIZES = [(3, 250, 1125), (3, 5000, 21500), (5, 120, 2650), (5, 500, 10650), (7, 75, 6800),
         (7, 200, 17800)]
HUNDRED_MB = (3, 1_000_000, 4_140_000)
FLIP_SECONDS = 0.5
EXCHANGE_SECONDS = 3
STOPPING_RANKS = (2, 16)


def _random(scratch: Scratch, k: int, variables: int, clauses: int) -> Path:
    return scratch.generate("random", f"--k={k}", f"--vars={variables}", f"--clauses={clauses}",
                            name=f"{k}-{variables}")


def _ratio(what: str, top: Probe, bottom: Probe, least: float, repeats: int) -> Target:
    """The two alternate, and the median of the pairs' ratios counts."""
    pairs = [(top(), bottom()) for _ in range(repeats)]
    ratio = statistics.median(first / second for first, second in pairs)
    medians = " against ".join(f"{statistics.median(side):.3g}" for side in zip(*pairs))
    return what, f"{ratio:.2f}x ({medians})", f">= {least}x", ratio >= least


def _kernels(scratch: Scratch, probsat: str, repeats: int) -> Iterator[Target]:
    def own(path: Path, engine: str) -> float:
        [report] = scratch.solve(path, 1, "--portfolio", engine, "--time-limit",
                                 FLIP_SECONDS).report["engines"]
        return float(report["flips"] / report["seconds"])

    def peer(path: Path, k: int) -> float:
        done = scratch.run(*words(probsat), "--runs", 1, "--maxflips", 2_000_000 // (k - 2) ** 2,
                           path, 1)
        return float(re.findall(r"flips/sec\s*:\s*([\d.]+)", done.output.read_text())[0])

    for k, variables, clauses in SIZES:
        path = _random(scratch, k, variables, clauses)
        yield _ratio(f"walksat/probSAT flips/s, k={k}, n={variables}",
                     partial(own, path, "walksat"), partial(peer, path, k), 2 if k == 3 else 1.5,
                     repeats)
    small, large = _random(scratch, 3, 500, 2250), _random(scratch, 3, 5000, 21500)
    for engine in ("hsat", "twsat"):
        for variables, path in ((500, small), (5000, large)):
            yield _ratio(f"{engine}/probSAT flips/s, n={variables}", partial(own, path, engine),
                         partial(peer, path, 3), 0.5, repeats)
        yield _ratio(f"{engine} flips/s, n=5000 against n=500", partial(own, large, engine),
                     partial(own, small, engine), 0.5, repeats)


def _reading(scratch: Scratch, cadical: str, repeats: int) -> Iterator[Target]:
    """Both read and stop: posse after making a plan, cadical before its first decision."""
    path = _random(scratch, *HUNDRED_MB)
    yield _ratio("reading 100 MB, cadical's seconds over posse's",
                 lambda: scratch.run(*words(cadical), "-q", "-n", "--lucky=0", "-d", 0,
                                     path).seconds,
                 lambda: scratch.run(find_program("posse"), "plan", path).seconds, 1, repeats)


def _exchange(scratch: Scratch, repeats: int) -> Iterator[Target]:
    endless = _random(scratch, 3, 1000, 4600)
    for portfolio in ("classic", "auto"):
        report = scratch.solve(endless, 2, "--portfolio", portfolio, "--time-limit",
                               EXCHANGE_SECONDS).report
        share = 100 * report["exchange"]["seconds"] / report["seconds"]
        yield f"exchange, {portfolio} on 2 ranks", f"{share:.2f} %", "< 2 %", share < 2
    solvable = _random(scratch, 3, 1000, 4150)
    for ranks in STOPPING_RANKS:
        worst = 1000 * max(scratch.solve(solvable, ranks, "--portfolio=classic", "--seed",
                                         seed).report["stop_seconds"] for seed in range(repeats))
        yield (f"verdict to last of {ranks} ranks stopped, worst run", f"{worst:.1f} ms",
               "< 100 ms", worst < 100)
    trivial = _random(scratch, 3, 5, 5)
    lone = 1000 * statistics.median(scratch.run(find_program("posse"), trivial).seconds
                                    for _ in range(4 * repeats + 1))
    yield "a trivial file without a launcher", f"{lone:.1f} ms", "< 20 ms", lone < 20


def speed(scratch: Scratch, probsat: str = "", cadical: str = "", repeats: int = 5) -> int:
    """The speed of the kernels, the reader and the exchange, against their targets.

    The kernels need the command of probSAT, and the reader that of CaDiCaL."""
    parts = []
    for name, command, part in (("probsat", probsat, _kernels), ("cadical", cadical, _reading)):
        if command:
            parts.append(part(scratch, command, repeats))
        else:
            print(f"skipped: the targets that need --{name}")
    table, missed = Table([50 * " "], "figure".rjust(36), "  target", "result"), 0
    for what, *cells, met in itertools.chain(*parts, _exchange(scratch, repeats)):
        table.row(what, *cells, "met" if met else "MISSED")
        missed += not met
    return missed
