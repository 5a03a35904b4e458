"""A real Slurm on loopback, in a scratch folder."""

import contextlib
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

from harness import ENV, ROOT, run, wait_until

PATH = os.environ["PATH"] + ":/usr/sbin"
SUBMIT = ROOT / "slurm" / "posse-sbatch"
CONFIGURATION = """ClusterName=posse
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
TmpFS={folder}/tmp-%n
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=5
{nodes}
PartitionName=first Nodes=ALL Default=YES State=UP
PartitionName=second Nodes=ALL State=UP
{more}
"""


def skip_without_slurm():
    possible = os.geteuid() == 0 and shutil.which("slurmctld", path=PATH)
    if not possible and not os.environ.get("POSSE_REQUIRE_SLURM"):
        pytest.skip("needs root and Slurm (launch/setup --slurm)", allow_module_level=True)


def free_ports(count):
    with contextlib.ExitStack() as servers:
        return [servers.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
                for _ in range(count)]


def slurmd(node, host, folder):
    """MPI tells nodes apart by their host names, so each has its own."""
    words = ["slurmd", "-D", "-N", node]
    if node == host:
        return words
    hosts = folder / f"hosts-{node}"
    hosts.write_text(f"127.0.0.1 localhost {host} {node}\n")
    return ["unshare", "--uts", "--mount", "sh", "-c",
            f'hostname {node} && mount --bind "$0" /etc/hosts && exec "$@"', hosts, *words]


@contextlib.contextmanager
def cluster(nodes=1, more=""):
    """Gives the environment in which Slurm's commands reach it. All its nodes are this host."""
    if nodes > 1 and run(["unshare", "--uts", "--mount", "true"]).returncode != 0:
        pytest.skip("cannot make namespaces")
    with tempfile.TemporaryDirectory(prefix="slurm-") as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)
        host = socket.gethostname().split(".")[0]
        port, *ports = free_ports(1 + nodes)
        names = [host] if nodes == 1 else [f"node{number}" for number in range(nodes)]
        (folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=host, folder=folder, port=port, more=more, nodes="\n".join(
                f"NodeName={node} NodeAddr=127.0.0.1 Port={own} CPUs=8"
                for node, own in zip(names, ports))))
        for node in names:
            (folder / f"tmp-{node}").mkdir()
        env = {key: value for key, value in ENV.items() if not key.startswith(("SLURM", "SBATCH"))}
        env.update(SLURM_CONF=str(folder / "slurm.conf"), PATH=PATH)
        # Later versions look for systemd unless they are told not to.
        if run(["slurmd", "-V"], env=env).stdout.split()[1] >= "23.11":
            (folder / "cgroup.conf").write_text("CgroupPlugin=disabled\n")
        daemons = []
        try:
            for words in (["munged", "-F", "--force", f"--key-file={folder}/key",
                           f"--socket={folder}/munge.socket", f"--pid-file={folder}/munge.pid",
                           f"--seed-file={folder}/seed"], ["slurmctld", "-D"],
                          *(slurmd(node, host, folder) for node in names)):
                daemons.append(subprocess.Popen(words, env=env))
                wait_until((folder / "munge.socket").exists)
            wait_until(lambda: run(["sinfo", "-h", "-o", "%t"], env=env).stdout == "idle\n")
            yield env
            run(["scancel", "--user=root"], env=env)
            wait_until(lambda: not run(["squeue", "--all", "-h"], env=env).stdout)
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait()


def submit(env, folder, *words):
    done = run([SUBMIT, "--parsable", *words], env=env, cwd=folder)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def record_of(env, job):
    return run(["scontrol", "show", "job", job], env=env).stdout


def finished(env, job):
    """The job's record, once it has left the queue."""
    wait_until(lambda: not run(["squeue", "-h", "-j", job], env=env).stdout)
    return record_of(env, job)
