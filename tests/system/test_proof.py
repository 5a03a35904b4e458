"""--proof and posse check --proof.

POSSE_PROOF_CHECKER adds a second checker of DRAT, such as drat-trim, and POSSE_LRAT_CHECKER one of
LRAT, such as cake_lpr."""

import gzip
import json
import os
import re
import resource
import subprocess

import pytest

from harness import ENV, POSSE, generate, limited, posse, run, solve, status


def verify(formula, proof):
    done = posse("check", formula, "--proof", proof)
    assert (done.returncode, done.stderr, status(done.stdout)) == (0, "", "VERIFIED")
    if "POSSE_PROOF_CHECKER" in os.environ:
        assert "s VERIFIED" in run([os.environ["POSSE_PROOF_CHECKER"], formula, proof]).stdout


@pytest.mark.parametrize("portfolio, ranks, encoding", [
    ("auto", 0, "text"), ("classic", 2, "binary"), ("auto", 16, "binary"), ("classic", 16, "text")])
def test_a_refutation_is_verified(portfolio, ranks, encoding, tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 200, "--ratio", 4.7)
    proof, scratch = tmp_path / "proof", tmp_path / "scratch"
    scratch.mkdir()
    done, report = solve(formula, "--portfolio", portfolio, "--proof", proof, "--proof-format",
                         encoding, "--scratch-dir", scratch, ranks=ranks)
    assert (report["status"], report["proof"]) == ("UNSAT", str(proof))
    assert ("counting's longest sums" in done.stdout) == (portfolio == "auto")
    assert proof.read_bytes().endswith(b"\n0\n" if encoding == "text" else b"\0a\0")
    assert not list(scratch.iterdir())
    verify(formula, proof)


@pytest.mark.parametrize("text", ["p cnf 1 1\n0\n", "p cnf 1 2\n1 1 0\n-1 0\n",
                                  "p cnf 3 5\n3 -3 0\n1 2 1 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"])
def test_the_proof_is_of_the_input_as_read(text, tmp_path):
    (tmp_path / "f.cnf").write_text(text)
    assert posse(tmp_path / "f.cnf", "--proof", tmp_path / "proof").returncode == 20
    verify(tmp_path / "f.cnf", tmp_path / "proof")


@pytest.mark.parametrize("ranks", [0, 3])
def test_parity_reasoning_is_proved(ranks, tmp_path):
    formula = generate(tmp_path / "f.cnf", "tseitin", "--vertices", 150)
    _, report = solve(formula, "--proof", tmp_path / "proof", ranks=ranks)
    assert report["winner"]["engine"] == "xor"
    verify(formula, tmp_path / "proof")


@pytest.mark.parametrize("portfolio, winner, holes", [
    ("auto", "counting", 20), ("symmetry*2", "symmetry", 11)])
def test_pigeons_are_proved_in_any_order(portfolio, winner, holes, tmp_path):
    plain = generate(tmp_path / "plain.cnf", "pigeons", "--holes", holes)
    formula = generate(tmp_path / "f.cnf", "shuffle", plain)
    posse(formula, "--portfolio", portfolio, "--proof", tmp_path / "proof", "--json",
          tmp_path / "report", ranks=2)
    assert json.loads((tmp_path / "report").read_text())["winner"]["engine"] == winner
    verify(formula, tmp_path / "proof")


def test_a_run_says_what_it_cannot_prove(tmp_path):
    formula = generate(tmp_path / "f.cnf", "dubois")
    done = posse(formula, "--portfolio", "symmetry", "--proof", tmp_path / "proof", "-q")
    assert done.returncode == 20 and "cannot log: symmetry" in done.stderr
    (tmp_path / "proof.gz").write_bytes(gzip.compress((tmp_path / "proof").read_bytes()))
    assert posse("check", formula, "--proof", tmp_path / "proof.gz").returncode == 0


def test_check_rejects_half_a_proof_and_another_formula(unsatisfiable, satisfiable, tmp_path):
    proof = tmp_path / "proof"
    posse(unsatisfiable, "--proof", proof)
    assert posse("check", satisfiable, "--proof", proof).returncode == 1
    proof.write_bytes(proof.read_bytes()[:proof.stat().st_size // 3])
    done = posse("check", unsatisfiable, "--proof", proof)
    assert (done.returncode, done.stdout) == (1, "") and f"{proof}: step " in done.stderr


def test_no_proof_is_left_without_unsat(satisfiable, tmp_path):
    _, report = solve(satisfiable, "--proof", tmp_path / "proof", ranks=2)
    assert (report["status"], report["proof"]) == ("SAT", None)
    assert not list(tmp_path.glob("proof*"))


def test_a_rank_without_scratch_space_stops_the_run_at_once(endless, tmp_path):
    script = '[ "$OMPI_COMM_WORLD_RANK" = 0 ] || export TMPDIR=/nonexistent; exec "$@"'
    done = run(["mpirun", "--oversubscribe", "-np", 2, "sh", "-c", script, "sh", POSSE, endless,
                "-q", "--proof", tmp_path / "proof"])
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.count("cannot keep the proof log") == 1


@pytest.mark.parametrize("encoding", ["binary", "lrat"])
def test_a_full_scratch_disk_loses_the_proof_but_not_the_verdict(encoding, unsatisfiable, tmp_path):
    done = posse(unsatisfiable, "--proof", tmp_path / "proof", "--proof-format", encoding,
                 env=dict(ENV, TMPDIR=str(tmp_path)), **limited(resource.RLIMIT_FSIZE, 500))
    assert (done.returncode, status(done.stdout)) == (1, "UNSATISFIABLE")
    assert "cannot keep the proof log" in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == [unsatisfiable.name]


def verify_lrat(formula, proof):
    done = posse("check", formula, "--proof", proof)
    assert (done.returncode, done.stderr, status(done.stdout)) == (0, "", "VERIFIED")
    if "POSSE_LRAT_CHECKER" in os.environ:
        assert "s VERIFIED" in run([os.environ["POSSE_LRAT_CHECKER"], formula, proof]).stdout


@pytest.mark.parametrize("family, portfolio, ranks, encoding", [
    (("random", "--vars", 200, "--ratio", 4.7), "auto", 0, "lrat-text"),
    (("random", "--vars", 200, "--ratio", 4.7), "cdcl*2,lookahead", 7, "lrat"),
    (("tseitin", "--vertices", 60), "auto", 3, "lrat-text"),
    (("pigeons", "--holes", 7), "auto", 2, "lrat")])
def test_lrat_is_verified(family, portfolio, ranks, encoding, tmp_path):
    formula, proof = generate(tmp_path / "f.cnf", *family), tmp_path / "proof"
    _, report = solve(formula, "--portfolio", portfolio, "--proof", proof, "--proof-format",
                      encoding, ranks=ranks)
    assert (report["status"], report["proof"]) == ("UNSAT", str(proof))
    if encoding == "lrat-text":
        assert re.fullmatch(r"\d+ 0( \d+)+ 0", proof.read_text().splitlines()[-1])
    else:
        assert proof.read_bytes().startswith(b"a") and not proof.read_bytes().endswith(b"\0a\0")
    verify_lrat(formula, proof)


@pytest.mark.parametrize("text", ["p cnf 1 1\n0\n", "p cnf 1 2\n1 1 0\n-1 0\n",
                                  "p cnf 3 5\n3 -3 0\n1 2 1 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"])
def test_lrat_numbers_the_clauses_of_the_file(text, tmp_path):
    (tmp_path / "f.cnf").write_text(text)
    done = posse(tmp_path / "f.cnf", tmp_path / "proof", "--proof-format", "lrat-text")
    assert done.returncode == 20
    verify_lrat(tmp_path / "f.cnf", tmp_path / "proof")


@pytest.mark.parametrize("encoding", ["lrat", "lrat-text"])
def test_lrat_goes_to_standard_output_or_is_compressed(encoding, unsatisfiable, tmp_path):
    with open(tmp_path / "output", "wb") as output:
        subprocess.run([POSSE, unsatisfiable, "--proof", "-", "--proof-format", encoding],
                       stdout=output, env=ENV, timeout=300)
    posse(unsatisfiable, tmp_path / "proof.zst", "--proof-format", encoding)
    for name in ("output", "proof.zst"):
        assert posse("check", unsatisfiable, "--proof", tmp_path / name).returncode == 0


def test_check_rejects_lrat_without_its_end_and_of_another_formula(unsatisfiable, satisfiable,
                                                                   tmp_path):
    proof = tmp_path / "proof"
    posse(unsatisfiable, "--proof", proof, "--proof-format", "lrat-text")
    done = posse("check", satisfiable, "--proof", proof)
    assert (done.returncode, done.stdout) == (1, "") and "does not follow" in done.stderr
    proof.write_text("".join(proof.read_text().splitlines(keepends=True)[:-1]))
    done = posse("check", unsatisfiable, "--proof", proof)
    assert (done.returncode, done.stdout) == (1, "") and "without the empty clause" in done.stderr
