"""Measures the speed targets of the kernels, the reader and the exchange, beside the peers."""

import argparse
import re
import statistics
import tempfile
from pathlib import Path
from typing import Any, Callable, Sequence

from .programs import find_program, generate
from .runs import words
from .solving import run_to_end, solve

# k, variables, clauses: a little above the threshold, so that no model ends a run early.
SHAPES = [(3, 250, 1125), (3, 5000, 21500), (5, 120, 2650), (5, 500, 10650), (7, 75, 6800),
          (7, 200, 17800)]


class Bench:
    def __init__(self, scratch: Path, repeats: int) -> None:
        self.scratch = scratch
        self.repeats = repeats
        self.missed = 0

    def formula(self, k: int, variables: int, clauses: int) -> str:
        path = self.scratch / f"{k}-{variables}.cnf"
        generate(path, "random", f"--k={k}", f"--vars={variables}", f"--clauses={clauses}")
        return str(path)

    def seconds(self, command: Sequence[str]) -> float:
        """Peers are cut off by their own options, after which they exit with 0."""
        return run_to_end(command, self.scratch / "out", self.scratch / "err", 300)

    def report(self, ranks: int, path: str, *options: str) -> Any:
        return solve(path, ranks, self.scratch, *options, patience=300).report

    def flip_rate(self, path: str, engine: str) -> float:
        [report] = self.report(1, path, f"--portfolio={engine}", "--time-limit=0.5")["engines"]
        return float(report["flips"] / report["seconds"])

    def peer_flip_rate(self, probsat: Sequence[str], path: str, k: int) -> float:
        self.seconds([*probsat, "--runs", "1", "--maxflips", str(2_000_000 // (k - 2) ** 2),
                      path, "1"])
        return float(re.findall(r"flips/sec\s*:\s*([\d.]+)", (self.scratch / "out").read_text())[0])

    def ratio(self, what: str, top: Callable[[], float], bottom: Callable[[], float],
              least: float) -> None:
        """The two alternate, and the median of the pairs' ratios counts."""
        pairs = [(top(), bottom()) for _ in range(self.repeats)]
        ratio = statistics.median(first / second for first, second in pairs)
        medians = " against ".join(f"{statistics.median(side):.3g}" for side in zip(*pairs))
        self.show(what, f"{ratio:.2f}x ({medians})", f">= {least}x", ratio >= least)

    def show(self, what: str, figure: str, target: str, met: bool) -> None:
        self.missed += not met
        print(f"{what:50} {figure:36} {target:9} {'met' if met else 'MISSED'}", flush=True)


def kernels(bench: Bench, probsat: Sequence[str]) -> None:
    for k, variables, clauses in SHAPES:
        path = bench.formula(k, variables, clauses)
        bench.ratio(f"walksat/probSAT flips/s, k={k}, n={variables}",
                    lambda: bench.flip_rate(path, "walksat"),
                    lambda: bench.peer_flip_rate(probsat, path, k), 2 if k == 3 else 1.5)
    small, large = bench.formula(3, 500, 2250), bench.formula(3, 5000, 21500)
    for engine in ("hsat", "twsat"):
        for variables, path in ((500, small), (5000, large)):
            bench.ratio(f"{engine}/probSAT flips/s, n={variables}",
                        lambda: bench.flip_rate(path, engine),
                        lambda: bench.peer_flip_rate(probsat, path, 3), 0.5)
        bench.ratio(f"{engine} flips/s, n=5000 against n=500",
                    lambda: bench.flip_rate(large, engine),
                    lambda: bench.flip_rate(small, engine), 0.5)


def reading(bench: Bench, cadical: Sequence[str]) -> None:
    """Both read 100 MB and stop: posse after making a plan, cadical before its first decision."""
    path = bench.formula(3, 1_000_000, 4_140_000)
    bench.ratio("reading 100 MB, cadical's seconds over posse's",
                lambda: bench.seconds([*cadical, "-q", "-n", "--lucky=0", "-d", "0", path]),
                lambda: bench.seconds([find_program("posse"), "plan", path]), 1)


def exchange(bench: Bench) -> None:
    endless = bench.formula(3, 1000, 4600)
    for portfolio in ("classic", "auto"):
        report = bench.report(2, endless, f"--portfolio={portfolio}", "--time-limit=3")
        share = 100 * report["exchange"]["seconds"] / report["seconds"]
        bench.show(f"exchange, {portfolio} on 2 ranks", f"{share:.2f} %", "< 2 %", share < 2)
    solvable = bench.formula(3, 1000, 4150)
    for ranks in (2, 16):
        worst = 1000 * max(bench.report(ranks, solvable, "--portfolio=classic",
                                        f"--seed={seed}")["stop_seconds"]
                           for seed in range(bench.repeats))
        bench.show(f"verdict to last of {ranks} ranks stopped, worst run", f"{worst:.1f} ms",
                   "< 100 ms", worst < 100)
    trivial = bench.formula(3, 5, 5)
    lone = 1000 * statistics.median(bench.seconds([find_program("posse"), trivial])
                                    for _ in range(21))
    bench.show("a trivial file without a launcher", f"{lone:.1f} ms", "< 20 ms", lone < 20)


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/speed", description=__doc__)
    parser.add_argument("--probsat", metavar="COMMAND")
    parser.add_argument("--cadical", metavar="COMMAND")
    parser.add_argument("--repeats", type=int, default=5, metavar="N")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="posse-speed-") as scratch:
        bench = Bench(Path(scratch), arguments.repeats)
        for name, part in (("probsat", kernels), ("cadical", reading)):
            if command := getattr(arguments, name):
                part(bench, words(command))
            else:
                print(f"skipped: the targets that need --{name}")
        exchange(bench)
    return int(bench.missed > 0)
