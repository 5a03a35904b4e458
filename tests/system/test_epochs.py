"""Runs that move on to a simplified or restricted formula, under real MPI."""

import re
from pathlib import Path

import pytest

from harness import (PROGRESS, command, falsified, generate, posse, rank_processes, solve, start,
                     status, wait_for_line)

GAIN = ["--epoch-gain", 0.3, "--deterministic", "--portfolio", "cdcl:simplify=1,walksat,cdcl"]


def padded(path, family, variables, ratio):
    """Random 3-SAT with each clause cut in two at a new variable, which elimination removes."""
    lines = generate(path, family, "--vars", variables, "--ratio", ratio).read_text().splitlines()
    clauses = [line.split() for line in lines if line[0] not in "cp"]
    halves = [f"{a} {b} {link} 0\n-{link} {c} 0\n"
              for link, (a, b, c, _) in enumerate(clauses, variables + 1)]
    path.write_text(f"p cnf {variables + len(clauses)} {2 * len(clauses)}\n" + "".join(halves))
    return path


def test_a_plain_run_has_one_epoch(unsatisfiable):
    _, report = solve(unsatisfiable, ranks=2)
    [epoch] = report["epochs"]
    assert 0 <= epoch.pop("seconds") <= report["seconds"]
    assert epoch == {"reason": "start", "ranks": 2, "variables": 150, "clauses": 720}


@pytest.mark.parametrize("encoding, ranks", [("binary", 3), ("lrat", 2), ("lrat-text", 0)])
def test_the_proof_is_of_the_input(encoding, ranks, tmp_path):
    formula = padded(tmp_path / "f.cnf", "random", 200, 4.6)
    proof = tmp_path / "proof"
    done, report = solve(formula, *GAIN, "--proof", proof, "--proof-format", encoding, ranks=ranks)
    first, second, *_ = report["epochs"]
    assert (status(done.stdout), second["reason"]) == ("UNSATISFIABLE", "simplified")
    assert second["variables"] <= 200 < first["variables"] and first["seconds"] < second["seconds"]
    assert f"with {second['variables']} variables" in done.stdout
    assert posse("check", formula, "--proof", proof).returncode == 0


def test_a_model_is_one_of_the_input_also_under_assumptions(tmp_path):
    formula = padded(tmp_path / "f.cnf", "random", 300, 4.15)
    slow = [*GAIN[:-1], "cdcl:simplify=1:walk=false,dp"]
    done, report = solve(formula, *slow, ranks=2)
    assert falsified(formula, done.stdout) == 0 and report["epochs"][1]["reason"] == "simplified"
    literal = re.search(r" -?400 ", done.stdout)[0].strip()
    done, report = solve(formula, *slow, "--solo", 0, f"--assume={literal}", ranks=2)
    assert falsified(formula, done.stdout) == 0 and f" {literal} " in done.stdout
    assert [epoch["reason"] for epoch in report["epochs"]][:2] == ["start", "simplified"]


@pytest.fixture
def simplified(tmp_path):
    """An endless formula, whose checkpoint `state` has a simplified one."""
    formula = padded(tmp_path / "f.cnf", "random", 600, 4.7)
    process = start(command(formula, *GAIN, "--checkpoint", tmp_path / "state"))
    wait_for_line(process, "epoch 2")
    process.terminate()
    process.communicate()
    assert (tmp_path / "state").read_text().startswith("posse-checkpoint 3\n")
    return formula


def test_the_ranks_of_a_host_share_both_formulas_and_the_snapshot(simplified, tmp_path):
    process = start(command(simplified, "--checkpoint", tmp_path / "state", ranks=3))
    wait_for_line(process, PROGRESS)
    blocks = [set(re.findall(r"/dev/shm/posse-\w+", Path(f"/proc/{pid}/maps").read_text()))
              for pid in rank_processes(process)]
    assert len(blocks[0]) == 3 and blocks == 3 * blocks[:1]


def test_a_resumed_run_scores_its_best_assignment_by_the_input(simplified, tmp_path):
    best = tmp_path / "best"
    _, report = solve(simplified, "--checkpoint", tmp_path / "state", "--best", best,
                      "--portfolio", "gsat:max-tries=1", ranks=2)
    [epoch] = report["epochs"]
    assert epoch["reason"] == "resumed" and epoch["variables"] <= 600
    assert report["best_falsified"] == falsified(simplified, best.read_text()) > 0


def test_falsifications_are_not_counted_on_a_simplified_formula(simplified, tmp_path):
    before = (tmp_path / "state").read_bytes()
    done = posse(simplified, "--checkpoint", "state", "--falsifications", "counts", cwd=tmp_path)
    assert done.returncode == 1 and "has a simplified formula" in done.stderr
    assert (tmp_path / "state").read_bytes() == before


@pytest.fixture
def colouring(tmp_path):
    """Unsatisfiable, with no clique that shows it. Without cuts it takes hours."""
    plain = generate(tmp_path / "plain.cnf", "colouring", "--vertices", 60, "--colours", 9,
                     "--density", 0.5)
    return generate(tmp_path / "f.cnf", "shuffle", plain)


@pytest.mark.parametrize("encoding, ranks", [("binary", 3), ("lrat", 2), ("lrat", 0)])
def test_symmetry_begins_an_epoch_whose_proof_is_of_the_input(colouring, encoding, ranks, tmp_path):
    proof = tmp_path / "proof"
    done, report = solve(colouring, "--deterministic", "--proof", proof, "--proof-format", encoding,
                         ranks=ranks)
    assert [epoch["reason"] for epoch in report["epochs"]] == ["start", "symmetry"]
    assert status(done.stdout) == "UNSATISFIABLE" and report["winner"]["engine"] != "symmetry"
    assert posse("check", colouring, "--proof", proof).returncode == 0


def test_cuts_serve_a_tree_search(colouring):
    _, report = solve(colouring, "--portfolio", "symmetry:complete=false,lookahead", ranks=2)
    assert report["winner"]["engine"] == "lookahead"


def test_symmetry_says_that_it_does_less_for_the_proof(tmp_path):
    formula = generate(tmp_path / "f.cnf", "pigeons", "--holes", 7)
    proof = tmp_path / "proof"
    done = posse(formula, "--portfolio", "symmetry:proof-lemmas=1500", "--proof", proof)
    assert done.returncode == 20 and "symmetry stops after 1 cut, " in done.stderr
    assert posse("check", formula, "--proof", proof).returncode == 0
