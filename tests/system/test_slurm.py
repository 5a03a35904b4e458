"""The job scripts, through a real slurmctld and slurmd on loopback."""

import csv
import json
import os
import re
import signal

import pytest

from cluster import cluster, finished, record_of, skip_without_slurm, submit
from harness import (POSSE, ROOT, falsified, generate, posse, run, start, status, wait_for_line,
                     wait_until)

skip_without_slurm()
AWKWARD = "=a b'c\"$(touch x)<i>.cnf"


@pytest.fixture(scope="module")
def slurm():
    with cluster() as env:
        yield env


def wait_for_log(folder, job, pattern):
    log = folder / f"slurm-{job}.out"
    wait_until(lambda: log.exists() and re.search(pattern, log.read_text()))


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_a_solved_job_is_completed(launcher, slurm, tmp_path):
    formula = generate(tmp_path / AWKWARD, "planted")
    # What `module` is on a cluster: a shell function that the job inherits.
    env = {**slurm, "BASH_FUNC_module%%": '() { echo "$@" > modules; }'}
    job = submit(env, tmp_path, "--partition=second", "--account=logic", "--ntasks=3", "--time=5",
                 "--modules", "gcc openmpi/4", f"--launcher={launcher}", "solve", formula,
                 "--json", "report")
    record = finished(slurm, job)
    for field in ("JobState=COMPLETED", "Partition=second", "Account=logic", "TimeLimit=00:05:00"):
        assert field in record
    assert falsified(formula, (tmp_path / f"slurm-{job}.out").read_text()) == 0
    report = json.loads((tmp_path / "report").read_text())
    assert (report["ranks"], report["slurm_job"]) == (3, job)
    assert (tmp_path / "modules").read_text() == "load gcc openmpi/4\n"


def writing_its_proof(slurm, folder, formula, *settings):
    """A warned job that has its answer, and cannot end: nobody reads the pipe for its proof."""
    folder.mkdir()
    os.mkfifo(folder / "proof")
    job = submit(slurm, folder, "--time=5", *settings, "solve", formula, "--checkpoint", "state",
                 "--proof", "proof", "--portfolio", "cdcl")
    wait_for_log(folder, job, "s UNSATISFIABLE")
    assert run(["scancel", "--batch", "--signal=USR1", job], env=slurm).returncode == 0
    return job


def test_the_end_of_a_jobs_time(slurm, tmp_path, endless, unsatisfiable):
    """One test for all cases, because Slurm looks at limits only twice a minute."""
    late = {ranks: writing_its_proof(slurm, tmp_path / ranks, unsatisfiable, f"--ntasks={ranks}")
            for ranks in "12"}
    for job in late.values():
        done = run(["scontrol", "update", f"JobId={job}", "EndTime=now+2"], env=slurm)
        assert done.returncode == 0, done.stderr
    # Slurm may send the signal up to a minute early.
    job = submit(slurm, tmp_path, "--ntasks=2", "--time=2", "--warn=85", "solve", endless,
                 "--json", "report")
    for ranks, requeued in late.items():
        wait_for_log(tmp_path / ranks, requeued, "requeued as job .*: the time ran out")
        wait_until(lambda: "Restarts=1" in record_of(slurm, requeued))
        run(["scancel", requeued], env=slurm)
    assert "JobState=COMPLETED" in finished(slurm, job)
    assert status((tmp_path / f"slurm-{job}.out").read_text()) == "UNKNOWN"
    assert "SIGUSR1" in json.loads((tmp_path / "report").read_text())["reason"]


def test_a_warned_job_that_is_cancelled_is_not_requeued(slurm, tmp_path, unsatisfiable):
    job = writing_its_proof(slurm, tmp_path / "job", unsatisfiable, "--ntasks=2")
    assert run(["scancel", job], env=slurm).returncode == 0
    record = finished(slurm, job)
    assert "JobState=CANCELLED" in record and "Restarts=0" in record


@pytest.mark.parametrize("ranks, requeues", [(2, 1), (1, 0)])
def test_a_job_that_loses_a_rank_is_requeued_within_bounds(ranks, requeues, slurm, tmp_path,
                                                           unsatisfiable):
    config = 'checkpoint = "my state"\ncheckpoint_interval = 0.1\nportfolio = "{}"'
    (tmp_path / "config").write_text(config.format("walksat"), encoding="utf-16")
    (tmp_path / "rank").write_text(f'#!/bin/sh\necho $$ > pid\nexec {POSSE} "$@"\n')
    (tmp_path / "rank").chmod(0o755)
    job = submit(dict(slurm, POSSE=str(tmp_path / "rank")), tmp_path, f"--ntasks={ranks}",
                 f"--requeues={requeues}", "solve", unsatisfiable, "--config", "config",
                 "--json", "report")
    wait_until((tmp_path / "my state").exists)
    (tmp_path / "config").write_text(config.format("lookahead"))
    os.kill(int((tmp_path / "pid").read_text()), signal.SIGKILL)
    if not requeues:
        record = finished(slurm, job)
        assert "JobState=FAILED" in record and "Restarts=0" in record
        assert "not requeued, though a rank has died" in (tmp_path / f"slurm-{job}.out").read_text()
        return
    record = finished(slurm, job)
    assert "JobState=COMPLETED" in record and "Restarts=1" in record
    report = json.loads((tmp_path / "report").read_text())
    assert (report["status"], report["resumed"]) == ("UNSAT", True)


def test_a_users_error_is_not_requeued(slurm, tmp_path, unsatisfiable):
    (tmp_path / "notes").write_text("not a formula, and not a checkpoint\n")
    jobs = [submit(slurm, tmp_path, "--ntasks=1", "solve", "notes", "--checkpoint", "state"),
            submit(slurm, tmp_path, "--ntasks=2", "solve", unsatisfiable, "--checkpoint", "notes")]
    for job in jobs:
        record = finished(slurm, job)
        assert "JobState=FAILED" in record and "Restarts=0" in record


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_a_warned_job_is_requeued_and_resumes(launcher, slurm, tmp_path, unsatisfiable):
    (tmp_path / "config").write_text('portfolio = "walksat"')
    job = submit(slurm, tmp_path, "--ntasks=2", f"--launcher={launcher}", "solve", unsatisfiable,
                 "--checkpoint", "state", "--config", "config", "--json", "report")
    log = tmp_path / f"slurm-{job}.out"
    wait_until(lambda: log.exists() and "flips/s" in log.read_text())
    (tmp_path / "config").write_text('portfolio = "lookahead"')
    assert run(["scancel", "--batch", "--signal=USR1", job], env=slurm).returncode == 0
    record = finished(slurm, job)
    assert "JobState=COMPLETED" in record and "Restarts=1" in record
    assert re.findall(r"(?m)^s (\w+)", log.read_text()) == ["UNKNOWN", "UNSATISFIABLE"]
    assert json.loads((tmp_path / "report").read_text())["resumed"]


def test_a_requeued_job_ends_with_one_proof(slurm, tmp_path):
    formula = generate(tmp_path / "f.cnf", "pigeons", "--holes", 16)
    # CDCL would take days. It adds variables, and so does the engine that ends the proof.
    (tmp_path / "config").write_text('portfolio = "cdcl"')
    job = submit(slurm, tmp_path, "--ntasks=2", "solve", formula, "proof", "--checkpoint", "state",
                 "--proof-format", "lrat", "--config", "config")
    log = tmp_path / f"slurm-{job}.out"
    wait_until(lambda: log.exists() and re.search(r" [1-9]\d* conflicts", log.read_text()))
    (tmp_path / "config").write_text('portfolio = "cdcl,counting"')
    assert run(["scancel", "--batch", "--signal=USR1", job], env=slurm).returncode == 0
    record = finished(slurm, job)
    assert "JobState=COMPLETED" in record and "Restarts=1" in record
    assert re.findall(r"(?m)^s (\w+)", log.read_text()) == ["UNKNOWN", "UNSATISFIABLE"]
    assert re.search(r"resuming .* learned clauses, [1-9]\d* bytes of proof", log.read_text())
    assert posse("check", formula, "--proof", tmp_path / "proof").returncode == 0


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_a_cancelled_job_leaves_its_checkpoint(launcher, slurm, tmp_path, endless):
    job = submit(slurm, tmp_path, "--ntasks=2", f"--launcher={launcher}", "solve", endless,
                 "--checkpoint", "state", "--json", "report")
    log = tmp_path / f"slurm-{job}.out"
    wait_until(lambda: log.exists() and "flips/s" in log.read_text())
    assert run(["scancel", job], env=slurm).returncode == 0
    assert "JobState=CANCELLED" in finished(slurm, job)
    assert (tmp_path / "state").exists(), log.read_text()
    assert json.loads((tmp_path / "report").read_text())["status"] == "UNKNOWN"


def test_a_sweep_solves_each_line(slurm, tmp_path, unsatisfiable):
    generate(tmp_path / AWKWARD, "planted")
    (tmp_path / "list").write_text(f"{AWKWARD}\r\n\r\n{unsatisfiable} \r\n\r\n", encoding="utf-16")
    job = submit(slurm, tmp_path, "--ntasks=2", "sweep", "list", "my results", "--proof", "p")
    assert re.findall(r"JobState=(\w+)", finished(slurm, job)) == ["COMPLETED"] * 3
    results = tmp_path / "my results"
    assert [status((results / f"{i}.out").read_text()) for i in (1, 3)] == [
        "SATISFIABLE", "UNSATISFIABLE"]
    assert posse("check", unsatisfiable, "--proof", results / "3.p").returncode == 0
    assert not (tmp_path / "x").exists()


def test_a_killed_task_ends_the_step_without_a_verdict(slurm, tmp_path, endless):
    step = start(["srun", "--mpi=pmix", "--ntasks=3", "sh", "-c",
                  'echo $$ > "task-$SLURM_PROCID"; exec "$0" "$1"', POSSE, endless],
                 env=slurm, cwd=tmp_path)
    wait_for_line(step, "flips/s")
    os.kill(int((tmp_path / "task-2").read_text()), signal.SIGKILL)
    assert not re.search("(?m)^s ", step.communicate(timeout=120)[0])
    assert step.returncode != 0


def test_tasks_that_mpi_did_not_join_stop(slurm, satisfiable):
    done = run(["srun", "--mpi=none", "--ntasks=3", POSSE, satisfiable], env=slurm)
    assert (done.returncode, done.stdout, done.stderr.count("Slurm started 3 tasks")) == (1, "", 1)


def test_a_study_runs_as_job_arrays_and_resumes(slurm, tmp_path):
    generate(tmp_path / AWKWARD, "planted")
    words = [ROOT / "bench/posse-study", AWKWARD, "--ranks", "1,3", "--slurm", "--out", "my study",
             "--sbatch=--partition=second"]
    for seeds in (1, 2):
        done = run(words + ["--seeds", seeds], env=slurm, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
    with (tmp_path / "my study" / "results.csv").open() as table:
        assert [(row["status"], row["simulated"]) for row in csv.DictReader(table)] == [
            ("SAT", "0")] * 4
    assert len(list((tmp_path / "my study" / "slurm").glob("slurm-*.out"))) == 4


def test_a_simulated_study_runs_in_one_task(slurm, tmp_path, satisfiable):
    done = run([ROOT / "bench/posse-study", satisfiable, "--ranks", 3, "--slurm", "--simulate",
                "always"], env=slurm, cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    with (tmp_path / "study" / "results.csv").open() as table:
        assert [(row["status"], row["simulated"]) for row in csv.DictReader(table)] == [
            ("SAT", "1")]
