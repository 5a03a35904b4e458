"""Limits, signals and kills that come after UNSAT, while the proof is written."""

import fcntl
import os
import signal
import subprocess

import pytest

from harness import CLEAN_UP, command, kill, posse, start, status, wait_for_line, wait_until


def begin_proof(formula, *options, ranks=0):
    """The run stands in the middle of its proof until the returned reader reads."""
    pipe = formula.with_name("pipe")
    os.mkfifo(pipe)
    reader = CLEAN_UP.enter_context(open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb"))
    fcntl.fcntl(reader, fcntl.F_SETPIPE_SZ, 4096)
    os.set_blocking(reader.fileno(), True)
    process = start(command(formula, pipe, "--portfolio", "cdcl", *options, ranks=ranks),
                    stderr=subprocess.PIPE, cwd=formula.parent)
    wait_for_line(process, "s UNSATISFIABLE")
    assert reader.peek(1)
    return process, reader


def is_proof(formula, proof):
    return posse("check", formula, "--proof", "-", stdin=proof).returncode == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_lets_the_proof_be_finished(number, unsatisfiable):
    process, reader = begin_proof(unsatisfiable)
    process.send_signal(number)
    assert is_proof(unsatisfiable, reader.read()) and process.wait() == 20


def test_so_does_the_time_limit_which_says_so(unsatisfiable):
    process, reader = begin_proof(unsatisfiable, "--time-limit", 3, "--proof-format", "text")
    assert "time limit reached, but" in process.stderr.readline()
    assert is_proof(unsatisfiable, reader.read()) and process.wait() == 20


def test_a_second_signal_gives_the_proof_up(unsatisfiable, tmp_path):
    process, _ = begin_proof(unsatisfiable, "--output", "answer")
    assert (tmp_path / "answer").read_text() == "s UNSATISFIABLE\n"
    wait_until(lambda: process.terminate() or process.poll() is not None)
    assert process.returncode == 1


@pytest.mark.parametrize("first, then, encoding", [(0, 2, "lrat"), (3, 0, "text")])
def test_after_a_kill_the_checkpoint_needs_no_more_search(first, then, encoding, unsatisfiable,
                                                          tmp_path):
    process, _ = begin_proof(unsatisfiable, "--checkpoint", "state", ranks=first)
    kill(process)
    process.wait()
    done = posse(unsatisfiable, "proof", "--checkpoint", "state", "--proof-format", encoding,
                 "--portfolio", "walksat", ranks=then, cwd=tmp_path)
    assert (status(done.stdout), done.stderr) == ("UNSATISFIABLE", "")
    assert is_proof(unsatisfiable, (tmp_path / "proof").read_bytes())


def test_a_run_that_needed_no_checkpoint_leaves_none(unsatisfiable, tmp_path):
    assert posse(unsatisfiable, "proof", "--checkpoint", "state", cwd=tmp_path).returncode == 20
    assert sorted(os.listdir(tmp_path)) == ["proof", unsatisfiable.name]
