"""Proof logs in a folder that is held in memory."""

import json

import pytest

from harness import generate, posse, run, status

pytestmark = pytest.mark.skipif(run(["stat", "-fc", "%T", "/dev/shm"]).stdout != "tmpfs\n",
                                reason="/dev/shm is not a tmpfs")
IN_MEMORY = ["--scratch-dir", "/dev/shm"]


@pytest.mark.parametrize("limit, ranks", [(["--memory-limit", "32M"], 0),
                                          (["--host-memory", "60M"], 2)])
def test_the_run_ends_with_a_checkpoint_that_resumes(limit, ranks, tmp_path):
    formula = generate(tmp_path / "f.cnf", "pigeons", "--holes", 16)
    words = [formula, "--proof", tmp_path / "proof", "--checkpoint", tmp_path / "state"]
    done = posse(*words, "--portfolio", "cdcl", "--proof-format", "lrat", *IN_MEMORY, *limit,
                 "--json", tmp_path / "report", ranks=ranks)
    assert (done.returncode, status(done.stdout)) == (0, "UNKNOWN")
    assert f"give --scratch-dir a folder on a disk, or raise {limit[0]}" in done.stderr
    report = json.loads((tmp_path / "report").read_text())
    assert report["reason"] == "memory limit reached"
    assert not any("shed" in engine for engine in report["engines"])
    done = posse(*words, "--portfolio", "counting")
    assert done.returncode == 20 and "learned clauses" in done.stdout
    assert posse("check", formula, "--proof", tmp_path / "proof").returncode == 0


def test_a_small_log_does_no_harm(unsatisfiable, tmp_path):
    done = posse(unsatisfiable, "--proof", tmp_path / "proof", "--proof-format", "lrat", *IN_MEMORY,
                 "--portfolio", "cdcl", "--memory-limit", "64M")
    assert (done.returncode, done.stderr) == (20, "")
