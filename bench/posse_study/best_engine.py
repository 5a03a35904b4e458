"""Compares `auto` with the best single engine for each formula, in simulated runs."""

import argparse
import json
import math
import subprocess
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Optional, Sequence

from .formulas import find_formulas
from .outputs import Kind
from .programs import StudyError, find_program

ANALYSES = ["xor:complete=false", "counting:budget=0.05",
            "symmetry:complete=false:budget=0.03:mode=focused"]
# The engines that can plausibly win, by the answer.
RIVALS = {
    "SAT": ["cdcl", "cdcl:mode=stable", "probsat", "ddfw", "paws:max-increases=4",
            "novelty:adaptive=true", "fold:fallback=false", "survey:fallback=false",
            "xor:complete=false"],
    "UNSAT": ["cdcl", "cdcl:mode=focused", "lookahead", *ANALYSES],
}
# About what it takes to start two ranks. Without it, runs of a few milliseconds rule the mean.
START_SECONDS = 0.25
CACHE = Kind("a cache of best engines", rb'\{\s*"-?\d+ /[^\n]*": \{\s*"portfolio": ')


@dataclass(frozen=True)
class Simulated:
    portfolio: str
    answer: str
    work: float
    critical_path: float
    winner: str
    shares: str = ""


def simulate(path: str, portfolio: str, ranks: int, limit: float, seed: int) -> Simulated:
    done = subprocess.run(
        [find_program("posse_simulate"), path, "--portfolio", portfolio, "--ranks", str(ranks),
         "--time-limit", str(limit), "--seed", str(seed)], capture_output=True, text=True)
    if done.returncode != 0:
        raise StudyError(f"{path}: {done.stderr.strip()}")
    answer, *pairs = done.stdout.splitlines()[-1].split()
    fields = dict(pair.split("=") for pair in pairs)
    return Simulated(portfolio, answer, float(fields["work"]), float(fields["critical_path"]),
                     fields["winner"], fields["shares"])


def best_engine(path: str, auto: Simulated, limit: float, seed: int) -> Optional[Simulated]:
    """Each engine is cut off at the best work so far, so the kind that won in `auto` goes first."""
    rivals = RIVALS.get(auto.answer) or list(dict.fromkeys(RIVALS["SAT"] + RIVALS["UNSAT"]))
    best: Optional[Simulated] = None
    for rival in sorted(rivals, key=lambda rival: rival.split(":")[0] != auto.winner):
        run = simulate(path, rival, 1, best.work if best else limit, seed)
        if run.answer == "UNKNOWN":
            continue
        if auto.answer not in ("UNKNOWN", run.answer):
            raise StudyError(f"{path}: {rival} and auto disagree")
        if best is None or run.work < best.work:
            best = run
    return best


def mean_ratio(pairs: Sequence[tuple[float, float]], added: float) -> float:
    return math.exp(sum(math.log((a + added) / (b + added)) for a, b in pairs) / len(pairs))


def summary(rows: Sequence[tuple[Simulated, Simulated]]) -> str:
    """An unsolved run of `auto` counts with the time at which it was stopped."""
    lines = [f"auto over the best engine, geometric mean of {len(rows)} formulas:"]
    for measure in ("work", "critical_path"):
        # The times are printed in milliseconds.
        pairs = [(max(getattr(auto, measure), 0.001), max(getattr(best, measure), 0.001))
                 for auto, best in rows]
        lines.append(f"  {measure}: {mean_ratio(pairs, 0):.2f}, and with {START_SECONDS} s added "
                     f"to each run {mean_ratio(pairs, START_SECONDS):.2f}")
    return "\n".join(lines)


def _cached(path: Path, inputs: Sequence[str]) -> dict[str, Simulated]:
    CACHE.check(path, inputs)
    try:
        records = json.loads(path.read_bytes()) if CACHE.is_in(path) else {}
        return {key: Simulated(**record) for key, record in records.items()}
    except (ValueError, TypeError) as error:
        raise StudyError(f"{path} is damaged; delete it to start afresh") from error


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bench/best-engine", description=__doc__)
    parser.add_argument("files", nargs="+", help="files, folders, patterns or .txt suites, "
                        "here or under POSSE_CORPUS")
    parser.add_argument("--ranks", type=int, default=2, help="of auto; an engine has one")
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS", help="of work")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cache", type=Path, metavar="FILE",
                        help="keeps the best engines, for runs in which only auto has changed")
    return parser


def main() -> int:
    arguments = _parser().parse_args()
    cache: Optional[Path] = arguments.cache
    formulas = find_formulas(arguments.files)
    known = _cached(cache, [formula.path for formula in formulas]) if cache else {}
    limit, seed = arguments.time_limit, arguments.seed
    rows = []
    for formula in formulas:
        auto = simulate(formula.path, "auto", arguments.ranks, limit, seed)
        if formula.known and auto.answer not in ("UNKNOWN", formula.known):
            raise StudyError(f"{formula.path}: auto's answer is wrong")
        key = f"{seed} {formula.path}"
        best = known.get(key) or best_engine(formula.path, auto, limit, seed)
        line = f"{formula.name[:40]:40} {auto.answer:7} {auto.work:7.3f} {auto.winner:10}"
        if best is None:
            print(line, "no single engine solves it", flush=True)
            continue
        print(line, f"{best.work:7.3f} {auto.work / max(best.work, 0.001):6.2f}x",
              f"{best.portfolio:24} auto ran {auto.shares}", flush=True)
        rows.append((auto, best))
        known[key] = best
        if cache:
            CACHE.write(cache, json.dumps(known, indent=1, default=asdict))
    if rows:
        print("\n" + summary(rows))
    return 0
