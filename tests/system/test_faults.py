"""Slow ranks, full disks, limits and hostile input."""

import gzip
import json
import os
import resource
import signal
import subprocess

import pytest

from harness import (ENV, POSSE, ROOT, command, falsified, generate, limited, posse,
                     rank_processes, run, solve, start, status, wait_for_line)

OUTPUTS = ["--json", "--output", "--best", "--trace", "--timeline", "--proof", "--checkpoint"]


def test_a_silent_process_is_killed_with_its_children():
    with pytest.raises(AssertionError, match="the output ended"):
        wait_for_line(start(["sh", "-c", "sleep 600; echo late"], patience=0.2), "late")


def test_a_model_among_the_proofs_is_a_fault(satisfiable, unsatisfiable):
    for files, code in (([unsatisfiable], 0), ([unsatisfiable, satisfiable], 1)):
        assert run([ROOT / "bench" / "measure", "proofs", *files]).returncode == code


def test_a_sample_of_short_runs():
    done = run([ROOT / "bench" / "measure", "soak", "--runs", 30])
    assert done.stdout.split() == ["count", "runs", "30", "faults", "0"], done.stdout + done.stderr


def test_the_time_limit_is_announced_while_a_rank_is_stopped(endless):
    process = start(command(endless, "--time-limit", 4, ranks=3))
    wait_for_line(process, "variables")
    wait_for_line(process, "flips/s")
    stopped = rank_processes(process)[2]
    os.kill(stopped, signal.SIGSTOP)
    try:
        wait_for_line(process, "s UNKNOWN")
    finally:
        os.kill(stopped, signal.SIGCONT)
    assert process.wait() == 0


def test_a_rank_that_cannot_hold_the_formula_ends_the_job(tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 500_000, "--ratio", 4)
    os.mkfifo(tmp_path / "pipe")
    process = start(command(tmp_path / "pipe", "-q", ranks=2), stderr=subprocess.PIPE)
    with open(tmp_path / "pipe", "wb") as pipe:  # once it opens, MPI has started
        rank = rank_processes(process)[1]
        with open(f"/proc/{rank}/statm") as pages:
            most = int(pages.read().split()[0]) * resource.getpagesize() + 2**23
        resource.prlimit(rank, resource.RLIMIT_AS, (most, most))
        pipe.write(formula.read_bytes())
    output, errors = process.communicate()
    assert (process.returncode, output) == (1, "") and "out of memory" in errors


@pytest.mark.parametrize("option", OUTPUTS)
def test_an_unwritable_path_is_reported_before_the_search(option, endless, tmp_path):
    for path in (tmp_path / "missing" / "file", tmp_path):
        done = posse(endless, option, path)
        assert (done.returncode, done.stdout) == (1, "") and f"{path}: cannot write" in done.stderr


def test_two_outputs_cannot_share_a_path(endless, tmp_path):
    done = posse(endless, "--json", "state", "--checkpoint", "./state", cwd=tmp_path)
    assert done.returncode == 1 and "two outputs" in done.stderr


@pytest.mark.parametrize("option", ["--json", "--output", "--best"])
def test_a_full_disk_keeps_the_verdict_and_the_old_file(option, satisfiable, tmp_path):
    posse(option, tmp_path / "old", stdin=b"p cnf 1 1\n1 0\n")
    old = (tmp_path / "old").read_text()
    (tmp_path / "link").symlink_to("old")
    done = posse(satisfiable, option, tmp_path / "link", **limited(resource.RLIMIT_FSIZE, 100))
    assert (done.returncode, falsified(satisfiable, done.stdout)) == (1, 0)
    assert (tmp_path / "old").read_text() == old and not list(tmp_path.glob("*.tmp"))


def test_a_full_disk_for_the_proof_or_the_checkpoint(unsatisfiable, endless, tmp_path):
    done = posse(unsatisfiable, "--proof", "/dev/full", ranks=2)
    assert (done.returncode, status(done.stdout)) == (1, "UNSATISFIABLE")
    assert "No space left" in done.stderr
    done = posse(endless, "--checkpoint", tmp_path / "state", "--portfolio",
                 "walksat:max-tries=1:max-flips=9", **limited(resource.RLIMIT_FSIZE, 256))
    assert (done.returncode, status(done.stdout)) == (1, "UNKNOWN")
    assert "state: cannot write" in done.stderr
    # A first save, which has no assignment yet, may have had room.
    assert [path.name for path in tmp_path.glob("state*")] in ([], ["state"])
    assert posse(endless, "--checkpoint", tmp_path / "state", "-t", 0.1).returncode == 0


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Large enough for the second thread, and too hard to solve."""
    return generate(tmp_path_factory.mktemp("large") / "large.cnf", "random", "--vars", 150000,
                    "--ratio", 4.6)


def test_a_large_formula_is_searched_and_stopped(large):
    process = start(command(large, "--json", large.with_suffix(".json"), ranks=2))
    wait_for_line(process, "clauses shared")
    process.send_signal(signal.SIGUSR1)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert json.loads(large.with_suffix(".json").read_text())["engines"][0]["seconds"] > 0


def until_warned(formula, mebibytes, portfolio, warning):
    process = start(command(formula, "--memory-limit", f"{mebibytes}M", "--portfolio", portfolio,
                            "--json", formula.with_suffix(".json")), stderr=subprocess.STDOUT)
    wait_for_line(process, warning)
    wait_for_line(process, "clauses shared")
    process.send_signal(signal.SIGUSR1)
    assert process.wait() == 0
    report = json.loads(formula.with_suffix(".json").read_text())
    assert report["peak_rank_bytes"] <= mebibytes << 20
    return report["engines"]


def test_short_memory_sheds_learned_clauses_first(endless):
    engines = until_warned(endless, 26, "cdcl*2,chsat:propagate=1", "learned clauses are dropped")
    assert all(engine["clause_sheddings"] and "shed" not in engine for engine in engines)


def test_engines_that_do_not_fit_are_shed(large):
    engines = until_warned(large, 200, "cdcl*3", "cdcl is stopped")
    assert {engine.get("shed", False) for engine in engines} == {False, True}


@pytest.mark.parametrize("mebibytes, reason", [(15, "memory limit reached while reading"),
                                               (60, "memory limit reached")])
def test_too_little_memory_gives_unknown(mebibytes, reason, large):
    done = posse(large, "--memory-limit", f"{mebibytes}M", "--portfolio", "cdcl", "--json",
                 large.with_suffix(".json"))
    assert (done.returncode, status(done.stdout)) == (0, "UNKNOWN")
    report = json.loads(large.with_suffix(".json").read_text())
    assert report["reason"] == reason and report["peak_rank_bytes"] <= mebibytes << 20


def test_the_default_memory_limit_is_a_part_of_the_allocation(satisfiable):
    for variables, mebibytes in [({"SLURM_MEM_PER_NODE": "600"}, 300),
                                 ({"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_ON_NODE": "4"}, 200)]:
        done = posse(satisfiable, "-q", "-n", "--json", "/dev/stderr", ranks=2,
                     env=dict(ENV, **variables))
        assert json.loads(done.stderr)["memory_limit_bytes"] == mebibytes << 20


def test_a_header_alone_allocates_nothing():
    cap = limited(resource.RLIMIT_DATA, 64 << 20)
    done = posse("-", stdin=b"p cnf 250000000 1000000000\n1 0\n", **cap)
    assert done.returncode == 1 and "cut short" in done.stderr
    done = posse("-", stdin=b"p cnf 250000001 1\n", **cap)
    assert done.returncode == 1 and "the limit is 250000000" in done.stderr
    done = subprocess.run([POSSE, "-"], input=b"p cnf 20000000 1\n1 0\n",
                          stdout=subprocess.DEVNULL, **cap)
    assert done.returncode == 10


def test_an_oversized_file_and_a_decompression_bomb_are_refused(tmp_path):
    with (tmp_path / "hollow.cnf").open("wb") as hollow:
        hollow.truncate(65 << 30)
    assert "exceeds the limit of 64 GiB" in posse(tmp_path / "hollow.cnf").stderr
    (tmp_path / "hollow.cnf").unlink()
    done = posse("-", stdin=gzip.compress(b" " * (1 << 22)) * 2000)
    assert done.returncode == 1 and "expands more than 500 times" in done.stderr


@pytest.mark.parametrize("shape", ["long-clause", "busy-variable", "chain"])
def test_extreme_shapes_are_solved(shape, tmp_path):
    formula = tmp_path / "f.cnf"
    assert run([ROOT / "bench" / "measure", "shape", shape, 200000, formula]).returncode == 0
    for portfolio in ("auto", "classic"):
        done, _ = solve(formula, "--portfolio", portfolio)
        assert falsified(formula, done.stdout) == 0


def test_a_german_locale_changes_nothing(unsatisfiable, tmp_path):
    made = run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"])
    assert made.returncode == 0, made.stderr
    german = dict(ENV, LOCPATH=str(tmp_path), LC_ALL="de_DE")
    assert run(["locale", "decimal_point"], env=german).stdout == ",\n"
    words = [ROOT / "launch" / "posse-run", "-n", 2, unsatisfiable, "-q", "--deterministic",
             "--portfolio", "walksat:noise=0.25,satz", "--time-limit", 99.5, "--memory-limit",
             "1.5G", "--json", tmp_path / "report"]
    searches = []
    for env in (ENV, german):
        assert run(words, env=env).returncode == 20
        engines = json.loads((tmp_path / "report").read_text())["engines"]
        searches.append([(engine["options"], engine["flips"]) for engine in engines])
    assert searches[0] == searches[1]
    assert "found '1,5'" in posse(unsatisfiable, "--time-limit", "1,5", env=german).stderr
