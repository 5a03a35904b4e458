"""Short runs, in which answers meet start-up, preprocessing, rounds, limits and each other."""

import random
from pathlib import Path

from posse_study.programs import StudyError, generate, posse
from posse_study.solving import solve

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
LINES = {"SAT": "s SATISFIABLE", "UNSAT": "s UNSATISFIABLE", "UNKNOWN": "s UNKNOWN"}


def _run(number: int, folder: Path) -> None:
    chance = random.Random(number)
    truth, family = chance.choice(FORMULAS)
    formula, proof = folder / "formula.cnf", folder / "proof"
    generate(formula, *family.split(), "--seed", number)
    options: list[object] = ["--portfolio", chance.choice(PORTFOLIOS), "--seed", number]
    options += chance.choice([[], [], ["--deterministic"], ["--preprocess"], ["--proof", proof]])
    limited = chance.random() < 0.15
    if limited:
        options += ["--time-limit", round(chance.random() / 5, 3)]
    solved = solve(formula, chance.choice(RANKS), folder, *options, patience=120)
    answers = [line for line in solved.output.read_text().splitlines() if line.startswith("s ")]
    status = solved.report["status"]
    if answers != [LINES[status]] or (status != truth and not (limited and status == "UNKNOWN")):
        raise StudyError(f"{family} with {options}: {answers}, and {status} in the report")
    if status == "SAT":
        posse("check", str(formula), str(solved.output))
    elif status == "UNSAT" and proof in options:  # a limit does not abandon the proof
        posse("check", str(formula), "--proof", str(proof))


def soak(runs: int, folder: Path) -> int:
    faults = 0
    for number in range(runs):
        try:
            _run(number, folder)
        except StudyError as error:
            print(f"run {number}: {error}")
            faults += 1
    print(f"{runs} runs, {faults} faults")
    return faults
