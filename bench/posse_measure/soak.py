"""Short runs, in which answers meet start-up, preprocessing, rounds, limits and each other."""

import random

from .scratch import Scratch
from .tally import Tally

FORMULAS = [
    ("SAT", "planted --vars 10 --ratio 2"),
    ("SAT", "planted --vars 300 --ratio 4.2"),
    ("SAT", "planted --vars 5000 --ratio 3"),
    ("SAT", "queens"),
    ("UNSAT", "random --vars 10 --ratio 20"),
    ("UNSAT", "random --vars 140 --ratio 5.5"),
    ("UNSAT", "dubois --degree 6"),
]
PORTFOLIOS = ["auto", "classic", "cdcl", "lookahead,probsat", "walksatz,cdcl:cubes=true"]
RANKS = [1, 2, 2, 3, 3, 4, 5, 8]


def _trial(scratch: Scratch, seed: int) -> None:
    chance = random.Random(seed)
    truth, family = chance.choice(FORMULAS)
    formula = scratch.generate(*family.split(), "--seed", seed)
    options: list[object] = ["--portfolio", chance.choice(PORTFOLIOS), "--seed", seed]
    options += chance.choice([[], [], ["--deterministic"], ["--preprocess"],
                              ["--proof", scratch.proof]])
    allowed = [truth]
    if chance.random() < 0.15:
        options += ["--time-limit", round(chance.random() / 5, 3)]
        allowed.append("UNKNOWN")
    solved = scratch.solve(formula, chance.choice(RANKS), *options, patience=120)
    scratch.check_answer(formula, solved, *allowed)
    if solved.report["status"] == "UNSAT" and "--proof" in options:  # a limit does not abandon it
        scratch.check_proof(formula)


def soak(scratch: Scratch, runs: int = 1000) -> int:
    """Whether many short runs on mixed rank counts all end with the right answer."""
    tally = Tally(runs=runs)
    for seed in range(runs):
        with tally.trial(f"seed {seed}", scratch):
            _trial(scratch, seed)
    return tally.finish()
