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
    wait_for_line(process, r"best assignment: \d+ .* [1-9]\d* clauses shared")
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
            (unsatisfiable, whole.replace(b"checkpoint 2", b"checkpoint 4"), "format '4'"),
            (unsatisfiable, b"my thesis", "not a Posse checkpoint")]:
        checkpoint.write_bytes(content)
        done = posse(formula, "--checkpoint", checkpoint, "-q", ranks=2 * (formula == satisfiable))
        assert (done.returncode, done.stdout, done.stderr.count(cause)) == (1, "", 1)
        assert checkpoint.read_bytes() == content


def test_a_proof_starts_again_on_a_checkpoint_without_one_and_saves(tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 200, "--ratio", 4.7)
    checkpoint, proof = tmp_path / "state", tmp_path / "proof"
    brief = ["--checkpoint", checkpoint, "--deterministic", "--portfolio",
             "chsat:propagate=1:shorten=1:max-iterations=20000"]
    checkpoint.touch(0o600)
    (tmp_path / "state.unproved").write_text("older")
    posse(formula, *brief)
    assert records(checkpoint, "clause")
    before = checkpoint.read_bytes()
    done = posse(formula, *brief, "--proof", proof)
    assert done.returncode == 0 and "takes only its assignments" in done.stderr
    assert records(checkpoint, "clause") and records(checkpoint, "proof")
    assert (tmp_path / "state.unproved.2").read_bytes() == before
    assert (tmp_path / "state.unproved").read_text() == "older"
    for name in ("state", "state.steps", "state.unproved.2"):
        assert (tmp_path / name).stat().st_mode & 0o777 == 0o600
    done = posse(formula, "--checkpoint", checkpoint, "--proof", proof)
    assert (done.returncode, done.stderr) == (20, "")
    assert posse("check", formula, "--proof", proof).returncode == 0


@pytest.mark.parametrize("proof", [[], ["--proof", "proof"]])
def test_a_second_run_is_refused_before_the_first_has_saved(proof, endless, tmp_path):
    (tmp_path / "link").symlink_to("state")
    process = start(command(endless, "--checkpoint", "state", *proof), cwd=tmp_path)
    wait_for_line(process, "variables")
    before = sorted(os.listdir(tmp_path))
    for name in ("state", "link"):
        done = posse(endless, "--checkpoint", name, *proof, "-t", 9, cwd=tmp_path)
        assert (done.returncode, done.stdout) == (1, "")
        assert f"another run is using this checkpoint (process {process.pid} on" in done.stderr
    assert sorted(os.listdir(tmp_path)) == before
    process.send_signal(signal.SIGTERM)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert records(tmp_path / "state", "open") and not list(tmp_path.glob("*lock"))


def test_a_run_that_has_lost_its_lock_saves_nothing(endless, tmp_path):
    process = start(command(endless, "--checkpoint", "state"), cwd=tmp_path)
    wait_for_line(process, "variables")
    (tmp_path / "other").write_text("posse-lock node7 41 other-boot 5 9.5 1\n")
    (tmp_path / "other").rename(tmp_path / "state.posse-lock")
    process.send_signal(signal.SIGTERM)
    assert process.wait() == 1 and not (tmp_path / "state").exists()


def test_a_run_says_that_it_waits_for_a_lock_and_touches_nothing(unsatisfiable, tmp_path):
    assert posse(unsatisfiable, "proof", cwd=tmp_path).returncode == 20
    (tmp_path / "state.posse-lock").write_text("posse-lock node7 41 other-boot 5 9.5 1\n")
    before = sorted(os.listdir(tmp_path))
    done = posse(unsatisfiable, "proof", "--checkpoint", "state", "-t", 0.2, cwd=tmp_path)
    assert status(done.stdout) == "UNKNOWN" and "waiting to see" in done.stderr
    assert sorted(os.listdir(tmp_path)) == before


def test_a_large_state_of_cdcl_comes_from_another_rank(tmp_path):
    """It is several times larger than one piece of a message."""
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 100000, "--ratio", 4.6)
    checkpoint = tmp_path / "state"
    process = start(command(formula, "--checkpoint", checkpoint, "--portfolio", "gsat,cdcl",
                            ranks=2))
    wait_for_line(process, r" [1-9]\d* conflicts")
    process.send_signal(signal.SIGUSR1)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert len(records(checkpoint, "kept")) > 400000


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
