"""The job scripts, through a real slurmctld and slurmd on loopback."""

import csv
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

from harness import (ENV, POSSE, ROOT, falsified, generate, run, start, status, wait_for_line,
                     wait_until)

PATH = os.environ["PATH"] + ":/usr/sbin"
POSSIBLE = os.geteuid() == 0 and shutil.which("slurmctld", path=PATH)
if not POSSIBLE and not os.environ.get("POSSE_REQUIRE_SLURM"):
    pytest.skip("needs root and Slurm (launch/setup --ci)", allow_module_level=True)

SUBMIT = ROOT / "slurm" / "posse-sbatch"
AWKWARD = "=a b'c\"$(touch x)<i>.cnf"
CONFIGURATION = """ClusterName=posse
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=8 State=UNKNOWN
PartitionName=first Nodes=ALL Default=YES State=UP
PartitionName=second Nodes=ALL State=UP
"""


def free_ports():
    anywhere = ("127.0.0.1", 0)
    with socket.create_server(anywhere) as one, socket.create_server(anywhere) as two:
        return one.getsockname()[1], two.getsockname()[1]


@pytest.fixture(scope="module")
def slurm():
    """The environment in which Slurm's commands reach the test's cluster."""
    with tempfile.TemporaryDirectory(prefix="slurm-") as name:
        folder = Path(name)
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)
        (folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=socket.gethostname().split(".")[0], folder=folder, ports=free_ports()))
        env = {key: value for key, value in ENV.items() if not key.startswith(("SLURM", "SBATCH"))}
        env.update(SLURM_CONF=str(folder / "slurm.conf"), PATH=PATH)
        daemons = []
        try:
            for words in (["munged", "-F", "--force", f"--key-file={folder}/key",
                           f"--socket={folder}/munge.socket", f"--pid-file={folder}/munge.pid",
                           f"--seed-file={folder}/seed"], ["slurmctld", "-D"], ["slurmd", "-D"]):
                daemons.append(subprocess.Popen(words, env=env))
                wait_until((folder / "munge.socket").exists)
            wait_until(lambda: "idle" in run(["sinfo", "-h", "-o", "%t"], env=env).stdout)
            yield env
            run(["scancel", "--user=root"], env=env)
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait()


def submit(env, folder, *words):
    done = run([SUBMIT, "--parsable", *words], env=env, cwd=folder)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def finished(env, job):
    """The job's record, once it has left the queue."""
    wait_until(lambda: not run(["squeue", "-h", "-j", job], env=env).stdout)
    return run(["scontrol", "show", "job", job], env=env).stdout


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


def test_the_warning_signal_ends_the_job_with_its_report(slurm, tmp_path, endless):
    # Slurm looks at limits twice a minute, and may send the signal up to a minute early.
    job = submit(slurm, tmp_path, "--ntasks=2", "--time=2", "--warn=85", "solve", endless,
                 "--json", "report")
    assert "JobState=COMPLETED" in finished(slurm, job)
    assert status((tmp_path / f"slurm-{job}.out").read_text()) == "UNKNOWN"
    assert "SIGUSR1" in json.loads((tmp_path / "report").read_text())["reason"]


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


def test_a_sweep_solves_each_line(slurm, tmp_path, unsatisfiable):
    generate(tmp_path / AWKWARD, "planted")
    (tmp_path / "list").write_text(f"{AWKWARD}\r\n{unsatisfiable}")
    job = submit(slurm, tmp_path, "--ntasks=2", "sweep", "list", "my results")
    assert re.findall(r"JobState=(\w+)", finished(slurm, job)) == ["COMPLETED"] * 2
    assert [status((tmp_path / "my results" / f"{i}.out").read_text()) for i in (1, 2)] == [
        "SATISFIABLE", "UNSATISFIABLE"]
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
