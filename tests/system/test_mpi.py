"""Real mpirun, and posse-run."""

import json
import os
import signal

import pytest

from harness import (POSSE_RUN, command, falsified, generate, posse, run, solve, start, status,
                     wait_for_line)

FIVE_KINDS = {"walksat", "hsat", "twsat", "chsat", "walksatz"}


@pytest.mark.parametrize("ranks", [1, 2, 3, 16])
def test_classic_answers(ranks, satisfiable, unsatisfiable):
    done, report = solve(satisfiable, "--portfolio", "classic", ranks=ranks)
    assert (done.returncode, status(done.stdout)) == (0, "SATISFIABLE")
    assert falsified(satisfiable, done.stdout) == 0
    assert {engine["name"] for engine in report["engines"]} == FIVE_KINDS
    assert {engine["rank"] for engine in report["engines"]} == set(range(ranks))
    done, report = solve(unsatisfiable, "--portfolio", "classic", ranks=ranks)
    assert (done.returncode, status(done.stdout), report["status"]) == (0, "UNSATISFIABLE", "UNSAT")


def test_sixteen_ranks_hold_the_eight_subtrees_and_use_what_they_exchange(endless, tmp_path):
    process = start(command(endless, "--portfolio", "classic", "--json", tmp_path / "report",
                            "--log-dir", tmp_path / "logs", ranks=16))
    for _ in range(7):
        wait_for_line(process, r" [1-9]\d* clauses shared")
    process.send_signal(signal.SIGUSR1)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    engines = json.loads((tmp_path / "report").read_text())["engines"]
    cubes = [tuple(cube) for engine in engines if engine["name"] == "walksatz"
             for cube in engine["subtrees"][:1]]
    assert len(set(cubes)) == 8 and {len(cube) for cube in cubes} == {3}
    assert any(engine["clauses_imported"] for engine in engines)
    assert any(engine["seeded_restarts"] for engine in engines if engine["name"] == "hsat")
    assert len(list((tmp_path / "logs").iterdir())) == 16


def test_unsat_from_chsat(unsatisfiable):
    _, report = solve(unsatisfiable, "--portfolio", "walksat,chsat:propagate=1:shorten=1:retrace=1",
                      ranks=2)
    assert (report["status"], report["winner"]) == ("UNSAT", {"rank": 1, "engine": "chsat"})


def test_unsat_from_subtrees_on_different_ranks(tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 200, "--ratio", 4.6)
    _, report = solve(formula, "--portfolio", "walksatz", "--deterministic", ranks=3)
    assert report["status"] == "UNSAT"
    assert all(engine["subtrees_refuted"] for engine in report["engines"])


@pytest.mark.parametrize("arguments, stdin, cause", [
    (["-"], b"p cnf 1 1\none 0\n", "<stdin>:2: expected a literal, found 'one'"),
    (["/nonexistent.cnf"], b"", "/nonexistent.cnf: cannot open"),
    (["-", "--nonsense"], b"", "--nonsense"),
])
def test_an_error_is_printed_once_and_ends_every_rank(arguments, stdin, cause):
    done = posse(*arguments, ranks=3, stdin=stdin)
    assert (done.returncode, done.stdout, done.stderr.count(cause)) == (1, "", 1)


def test_competition_codes_on_request(unsatisfiable):
    assert posse(unsatisfiable, "--exit-codes", "competition", ranks=2).returncode == 20


def test_posse_run_gives_competition_codes(satisfiable, unsatisfiable):
    done = run([POSSE_RUN, "-n", 2, "-"], stdin=satisfiable.read_bytes())
    assert (done.returncode, done.stderr, falsified(satisfiable, done.stdout)) == (10, "", 0)
    assert run([POSSE_RUN, "-n", 3, unsatisfiable]).returncode == 20
    assert run([POSSE_RUN, "-n", 1, unsatisfiable]).returncode == 20
    assert run([POSSE_RUN, "-n", 2, unsatisfiable, "--exit-codes", "zero"]).returncode == 0
    assert run([POSSE_RUN, "-n", 2, "/nonexistent.cnf"]).returncode == 1
    assert run([POSSE_RUN, "-n", 0, satisfiable]).returncode == 1


def test_ctrl_c_under_posse_run(endless, tmp_path):
    process = start([POSSE_RUN, "-n", 2, endless, "--json", tmp_path / "report"],
                    start_new_session=True)
    wait_for_line(process, "flips/s")
    os.killpg(process.pid, signal.SIGINT)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert json.loads((tmp_path / "report").read_text())["ranks"] == 2
