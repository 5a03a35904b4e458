"""The CDCL engine against Debian's cadical, on formulas too large for brute force."""

import re

import pytest

from harness import command, falsified, generate, posse, run, solve, start, status, wait_for_line

FAMILIES = [
    ("random", "--vars", 150),
    ("mixed", "--lengths", "2-3-4-5", "--vars", 400, "--ratio", 3.1),
    ("colouring", "--vertices", 90, "--colours", 4, "--density", 0.088),
    ("tseitin", "--vertices", 16),
]
HASTY = "cdcl:check=true:probe-interval=2:eliminate-interval=4:reduce-interval=30:mode-interval=30"


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family[0])
def test_answers_agree_with_cadical(family, tmp_path):
    for seed in range(1, 7):
        formula = generate(tmp_path / "f.cnf", *family, "--seed", seed)
        proof = tmp_path / "proof"
        done = posse(formula, proof, "--portfolio", HASTY, "--seed", seed)
        assert done.returncode == run(["cadical", "-q", "-n", formula]).returncode
        if status(done.stdout) == "SATISFIABLE":
            assert falsified(formula, done.stdout) == 0
        else:
            assert posse("check", formula, "--proof", proof).returncode == 0


def test_the_report_says_what_each_technique_did(tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 200, "--ratio", 4.6)
    _, report = solve(formula, "--portfolio", "cdcl,cdcl:vivify=false,walksat")
    first, second, walker = report["engines"]
    assert first["cdcl"]["conflicts"] == first["conflicts"] > 0
    assert first["cdcl"]["vivified_clauses"] > 0 == second["cdcl"]["vivified_clauses"]
    assert first["cdcl"]["remaining_variables"] <= 200 and "cdcl" not in walker


def test_the_progress_line_shows_conflicts_and_variables(tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 700, "--ratio", 4.6)
    process = start(command(formula, "--portfolio", "cdcl"))
    wait_for_line(process, re.compile(r" [1-9]\d* conflicts; (700|6\d\d) variables left"))
