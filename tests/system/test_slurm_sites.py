"""Slurm as sites have it: several nodes, shells in steps, other defaults, hidden partitions."""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess

import pytest

from cluster import PATH, SUBMIT, cluster, finished, skip_without_slurm, submit
from harness import CLEAN_UP, POSSE, POSSE_RUN, ROOT, kill, run, start, status, wait_until

skip_without_slurm()
SITE = """MpiDefault=pmi2
MaxArraySize=1000
PartitionName=secret Nodes=ALL State=UP Hidden=YES"""


@pytest.fixture(scope="module")
def slurm():
    with cluster(nodes=4, more=SITE) as env:
        # The nodes would take each other's shared memory for their own.
        yield dict(env, OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,tcp")


def before_on_path(env, folder, name, script):
    """An environment in which `name` is the script, with the real program in $real."""
    (folder / name).write_text(f"#!/bin/sh\nreal={shutil.which(name, path=PATH)}\n{script}\n")
    (folder / name).chmod(0o755)
    return dict(env, PATH=f"{folder}:{env['PATH']}")


def type_into_shell(env, folder, srun_options, *lines):
    """Types the lines into the shell of `srun --pty`, and returns what the terminal showed."""
    keyboard, terminal = os.openpty()
    CLEAN_UP.callback(os.close, keyboard)
    shell = subprocess.Popen(["srun", *srun_options, "--pty", "bash", "--norc"], env=env,
                             cwd=folder, stdin=terminal, stdout=terminal, stderr=terminal)
    CLEAN_UP.callback(kill, shell)
    CLEAN_UP.callback(os.close, terminal)
    os.write(keyboard, "; ".join([*lines, "exit\n"]).encode())
    shell.wait(timeout=120)
    return os.read(keyboard, 1 << 16).decode()


def ranks_in(report):
    return json.loads(report.read_text())["ranks"]


@pytest.mark.parametrize("plugin", ["none", "pmix"])
def test_in_the_shell_of_srun_pty(plugin, slurm, tmp_path, unsatisfiable):
    solve = f"-q {unsatisfiable} --json"
    shown = type_into_shell(
        slurm, tmp_path, [f"--mpi={plugin}", "--ntasks=3"],
        f"{POSSE} {solve} alone", "echo $? >> codes",
        f"{POSSE_RUN} {solve} all", "echo $? >> codes",
        f"{SUBMIT} --wait --ntasks=1 solve {solve} job", "echo $? >> codes")
    assert (tmp_path / "codes").read_text().split() == ["20", "20", "0"], shown
    assert [ranks_in(tmp_path / name) for name in ("alone", "all", "job")] == [1, 3, 1]


def test_a_wrapper_script_is_still_a_rank(slurm, tmp_path, unsatisfiable):
    done = run(["srun", "--mpi=pmix", "--ntasks=2", "sh", "-c", '"$@"; exit', "sh", POSSE,
                unsatisfiable, "--json", tmp_path / "report"], env=slurm)
    assert (done.returncode, ranks_in(tmp_path / "report")) == (0, 2)


def test_variables_of_an_outer_job_do_not_count(slurm, tmp_path, unsatisfiable):
    stale = dict(slurm, SLURM_NTASKS="1", SLURM_NPROCS="1", SLURM_STEP_NUM_TASKS="5")
    solve = f"-q {unsatisfiable} --json"
    done = run(["sbatch", "--wait", "--nodes=4", "--output=log", "--wrap",
                f"{POSSE_RUN} {solve} all; {POSSE} {solve} alone; true"], env=stale, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "log").read_text() == "s UNSATISFIABLE\n" * 2
    assert (ranks_in(tmp_path / "all"), ranks_in(tmp_path / "alone")) == (4, 1)


def test_the_ranks_are_the_tasks_of_all_nodes(slurm, tmp_path, unsatisfiable):
    env = before_on_path(slurm, tmp_path, "srun", 'echo "$@" > words; exec $real "$@"')
    job = submit(env, tmp_path, "--nodes=3", "--ntasks=5", "--cpus-per-task=4", "solve",
                 unsatisfiable, "--json", "report")
    assert "JobState=COMPLETED" in finished(slurm, job)
    assert ranks_in(tmp_path / "report") == 5
    assert "--cpus-per-task 4 " in (tmp_path / "words").read_text()


@pytest.mark.parametrize("wish, ompi_info, chosen", [
    ([], "MCA pmix: ext3x", "pmix"),  # the site's default does not fit this Open MPI
    ([], "MCA pmix: s2", "pmi2"),
    (["--mpi=cray_shasta"], "MCA pmix: ext3x", "cray_shasta")])
def test_the_plugin_is_the_users_or_one_that_fits(wish, ompi_info, chosen, slurm, tmp_path):
    env = before_on_path(slurm, tmp_path, "ompi_info", f"echo {ompi_info}")
    # No task starts, since this host's Open MPI could not use every plugin.
    env = before_on_path(env, tmp_path, "srun",
                         'echo "$1" > first; [ "$1" != --mpi=list ] || exec $real "$@"')
    job = submit(env, tmp_path, "--ntasks=2", *wish, "solve", "f.cnf")
    finished(slurm, job)
    assert (tmp_path / "first").read_text() == f"--mpi={chosen}\n"


def test_from_a_login_node_pipes_and_lists_work(slurm, tmp_path, satisfiable, unsatisfiable):
    each = shlex.join([str(POSSE_RUN), "-q", "-n"])
    done = run(["salloc", "--quiet", "--nodes=2", "bash", "-c",
                f"while read f; do {each} $f; echo $?; done; {each} <(cat {unsatisfiable}); "
                f"echo $?; {each} {satisfiable} --json >(cat); echo $?"],
               stdin=f"{satisfiable}\n{unsatisfiable}\n".encode(), env=slurm)
    assert re.findall(r"(?m)^\d+", done.stdout) == ["10", "20", "20", "1"], done.stderr
    assert "rank 0 runs on another host" in done.stderr


def test_a_sweep_may_be_longer_than_an_array(slurm, tmp_path, satisfiable, unsatisfiable):
    (tmp_path / "list").write_text(f"{satisfiable}\n" * 2000 + f"{unsatisfiable}\n")
    jobs = submit(slurm, tmp_path, "--hold", "--ntasks=1", "sweep", "list", "results").split()
    queued = run(["squeue", "-h", "--array", "-o", "%i", "-j", ",".join(jobs)], env=slurm)
    assert len(set(queued.stdout.split())) == 2001
    run(["scancel", *jobs[:-1]], env=slurm)
    run(["scontrol", "release", jobs[-1]], env=slurm)
    finished(slurm, jobs[-1])
    assert {path.name: status(path.read_text()) for path in tmp_path.glob("results/*.out")} == {
        "1999.out": "SATISFIABLE", "2000.out": "SATISFIABLE", "2001.out": "UNSATISFIABLE"}


def test_a_study_may_be_longer_than_an_array(slurm, tmp_path, satisfiable):
    study = start([ROOT / "bench/posse-study", satisfiable, "--ranks", 1, "--seeds", 1001,
                   "--slurm", "--sbatch=--hold"], env=slurm, cwd=tmp_path)
    wait_until(lambda: study.poll() is not None
               or len(run(["squeue", "-h", "--array"], env=slurm).stdout.splitlines()) == 1001)
    assert study.poll() is None
    run(["scancel", "--state=PENDING"], env=slurm)


def test_a_study_waits_for_a_hidden_partition(slurm, tmp_path, satisfiable):
    # Nothing is hidden from root.
    env = before_on_path(slurm, tmp_path, "squeue",
                         'exec setpriv --reuid=65534 --regid=65534 --clear-groups $real "$@"')
    job = submit(slurm, tmp_path, "--hold", "--partition=secret", "solve", satisfiable)
    assert run(["squeue", "-h", "--partition=secret"], env=slurm).stdout
    assert not run(["squeue", "-h", "--user=root"], env=env).stdout
    run(["scancel", job], env=slurm)
    done = run([ROOT / "bench/posse-study", satisfiable, "--ranks", 1, "--slurm",
                "--sbatch=--partition=secret"], env=env, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    with (tmp_path / "study" / "results.csv").open() as table:
        assert [row["status"] for row in csv.DictReader(table)] == ["SAT"]
