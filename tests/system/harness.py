"""Runs the built program as a user would, and checks answers without its help."""

import contextlib
import json
import os
import re
import resource
import signal
import subprocess
import tempfile
import threading
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
POSSE = os.environ.get("POSSE", str(ROOT / "build" / "posse"))
ENV = dict(
    os.environ,
    POSSE=POSSE,
    UCX_LOG_FILE="stderr",
    OMPI_ALLOW_RUN_AS_ROOT="1",
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
    OMPI_MCA_orte_execute_quiet="1",
    PRTE_MCA_prte_execute_quiet="1",
    OMPI_MCA_btl_tcp_if_include="lo",
    OMPI_MCA_odls_base_sigkill_timeout="0",
)
# Open MPI 5 refuses to start if its daemons are given lo alone. See loopback.py.
OPEN_MPI_4 = " 4." in subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout
if OPEN_MPI_4:
    ENV["OMPI_MCA_oob_tcp_if_include"] = "lo"
    # Test files run side by side, and an mpirun that ends removes the folder that it shares.
    _SESSIONS = tempfile.TemporaryDirectory(prefix="posse-mpi-", ignore_cleanup_errors=True)
    ENV["OMPI_MCA_orte_tmpdir_base"] = _SESSIONS.name
POSSE_RUN = ROOT / "launch" / "posse-run"
PROGRESS = r"(?m)^c +\d+\.\d s  "  # the start of a progress line
CLEAN_UP = contextlib.ExitStack()  # conftest.py unwinds it after each test


def command(*arguments, ranks=0):
    raw = [] if OPEN_MPI_4 else ["--output", ":raw"]
    launcher = ["mpirun", *raw, "--oversubscribe", "-np", str(ranks)] if ranks else []
    return launcher + [POSSE] + [str(argument) for argument in arguments]


def run(words, stdin=b"", env=None, **options):
    done = subprocess.run([str(word) for word in words], input=stdin, capture_output=True,
                          env=env or ENV, timeout=300, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def posse(*arguments, ranks=0, **options):
    return run(command(*arguments, ranks=ranks), **options)


def limited(kind, most):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (most, most))}


def children(pid):
    return [int(word) for word in run(["ps", "-o", "pid=", "--ppid", pid]).stdout.split()]


def family(pid):
    """The process and its descendants."""
    members = [pid]
    for member in members:
        members.extend(children(member))
    return members


def kill(process):
    """With its descendants, which would keep its output open."""
    for pid in family(process.pid) if process.poll() is None else []:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


def start(words, env=None, patience=300, **options):
    """The process is killed after `patience` seconds, or when the test ends."""
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, **options}
    process = subprocess.Popen([str(word) for word in words], env=env or ENV, text=True, **options)
    timer = threading.Timer(patience, kill, [process])
    timer.start()
    for step in (process.wait, lambda: kill(process), timer.cancel):  # they run in reverse
        CLEAN_UP.callback(step)
    return process


def wait_for_line(process, pattern):
    for line in process.stdout:
        if re.search(pattern, line):
            return
    raise AssertionError(f"the output ended before '{pattern}'")


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(") ")[-1][0] != "Z"
    except OSError:
        return False


def rank_processes(launcher):
    """The ids of a running mpirun's children, by rank."""
    def rank(child):
        variables = Path(f"/proc/{child}/environ").read_bytes()
        return int(variables.split(b"OMPI_COMM_WORLD_RANK=")[1].split(b"\0")[0])

    return sorted(children(launcher.pid), key=rank)


def generate(path, family, *options):
    assert posse("gen", family, *options, "--output", path).returncode == 0
    return path


def solve(formula, *arguments, ranks=0):
    """Returns the finished process and its report."""
    report = Path(formula).with_suffix(".json")
    done = posse(formula, "--json", report, *arguments, ranks=ranks)
    assert done.stderr == ""
    return done, json.loads(report.read_text())


def status(output):
    """The one status of an output that holds only c, s and v lines."""
    lines = output.splitlines()
    assert all(line[:2] in ("c ", "s ", "v ") for line in lines), output
    [line] = [line for line in lines if line.startswith("s ")]
    return line[2:]


def values(output):
    numbers = [int(word) for line in output.splitlines() if line.startswith("v ")
               for word in line.split()[1:]]
    assert numbers.pop() == 0
    assert [abs(number) for number in numbers] == list(range(1, len(numbers) + 1))
    return set(numbers)


def falsified(formula, output):
    true = values(output)
    lines = [line for line in Path(formula).read_text().splitlines() if line[0] not in "cp"]
    return sum(true.isdisjoint(map(int, line.split())) for line in lines)
