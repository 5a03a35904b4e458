"""--checkpoint, and runs that end early."""

import os
import random
import signal
import time

import pytest

from harness import (ENV, command, generate, is_running, posse, rank_processes, solve, start,
                     status, wait_for_line, wait_until)


def records(checkpoint, kind):
    return [line for line in checkpoint.read_text().splitlines() if line.startswith(kind)]


@pytest.mark.parametrize("number, ranks", [(signal.SIGUSR1, 3), (signal.SIGTERM, 0)])
def test_a_signal_saves_and_any_rank_count_resumes(number, ranks, endless, tmp_path):
    checkpoint = tmp_path / "state"
    options = ["--checkpoint", checkpoint, "--portfolio", "lookahead,cdcl,walksat"]
    process = start(command(endless, *options, ranks=ranks))
    wait_for_line(process, r"best \d+ falsified .* [1-9]\d* clauses shared")
    assert not checkpoint.exists()
    process.send_signal(number)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert all(records(checkpoint, kind) for kind in ("clause", "elite", "open", "learned"))
    best = int(records(checkpoint, "elite")[0].split()[1])

    written = checkpoint.stat().st_mtime_ns
    done, report = solve(endless, *options, "--time-limit", 3, ranks=2)
    assert "resuming from" in done.stdout and report["resumed"]
    assert report["best_falsified"] <= best
    assert checkpoint.stat().st_mtime_ns > written


def test_a_damaged_or_foreign_checkpoint_is_refused_and_kept(unsatisfiable, satisfiable, tmp_path):
    checkpoint = tmp_path / "state"
    posse(unsatisfiable, "--checkpoint", checkpoint, "--portfolio", "gsat:max-tries=1")
    whole = checkpoint.read_bytes()
    for formula, content, cause in [
            (satisfiable, whole, "of another formula"),
            (unsatisfiable, whole[:-20], "cut short"),
            (unsatisfiable, whole.replace(b"\n", b"\r\n"), "line ends"),
            (unsatisfiable, whole.replace(b"checkpoint 2", b"checkpoint 3"), "format '3'"),
            (unsatisfiable, b"my thesis", "not a Posse checkpoint")]:
        checkpoint.write_bytes(content)
        done = posse(formula, "--checkpoint", checkpoint, "-q", ranks=2 * (formula == satisfiable))
        assert (done.returncode, done.stdout, done.stderr.count(cause)) == (1, "", 1)
        assert checkpoint.read_bytes() == content


def test_a_proof_starts_again_on_a_checkpoint_without_one(tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 200, "--ratio", 4.7)
    checkpoint, proof = tmp_path / "state", tmp_path / "proof"
    posse(formula, "--checkpoint", checkpoint, "--deterministic", "--portfolio",
          "chsat:propagate=1:shorten=1:max-iterations=20000")
    assert records(checkpoint, "clause")
    before = checkpoint.read_bytes()
    done = posse(formula, "--checkpoint", checkpoint, "--proof", proof)
    assert done.returncode == 20 and "takes only its assignments" in done.stderr
    assert posse("check", formula, "--proof", proof).returncode == 0
    assert checkpoint.read_bytes() == before


@pytest.mark.parametrize("seed", range(3))
def test_a_killed_rank_fails_the_job_which_then_resumes(seed, tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 230, "--ratio", 4.6)
    checkpoint = tmp_path / "state"
    words = command(formula, "--checkpoint", checkpoint, "--checkpoint-interval", 0, "--portfolio",
                    "dp:branch=matrix-order", ranks=3)
    # As by default, the other ranks get SIGTERM and a second in which they could print.
    process = start(words, env=dict(ENV, OMPI_MCA_odls_base_sigkill_timeout="1"))
    wait_until(checkpoint.exists)
    ranks = rank_processes(process)
    time.sleep(random.Random(seed).random() / 2)
    os.kill(ranks[seed], signal.SIGKILL)
    output = process.communicate(timeout=120)[0]
    assert process.returncode != 0 and "\ns " not in output
    wait_until(lambda: not any(map(is_running, ranks)))
    _, report = solve(formula, "--checkpoint", checkpoint, "--portfolio", "lookahead", ranks=2)
    assert (report["status"], report["resumed"]) == ("UNSAT", True)
