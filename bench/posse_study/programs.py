"""Finds Posse's programs, and runs commands under a time limit."""

import os
import shutil
import signal
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence


class StudyError(Exception):
    """A fault that the user can mend. The message is printed as it is."""


def find_program(name: str) -> str:
    """One of Posse's programs: in the checkout, in the prefix of this installation, or on PATH."""
    if name == "posse" and os.environ.get("POSSE"):
        return os.environ["POSSE"]
    above = Path(__file__).resolve().parents[2]
    parts = ("build", "launch", "slurm") if (above / "CMakeLists.txt").exists() else ("../bin",)
    folders = [(above / part).resolve() for part in parts]
    found = shutil.which(name, path=os.pathsep.join([*map(str, folders), *os.get_exec_path()]))
    if found is None:
        raise StudyError(f"cannot find {name}: run launch/setup, or set POSSE")
    return found


def posse(*arguments: str) -> str:
    """Runs one of posse's tools, and returns what it prints."""
    done = subprocess.run([find_program("posse"), *arguments], capture_output=True, text=True,
                          errors="replace", stdin=subprocess.DEVNULL)
    if done.returncode != 0:
        raise StudyError(done.stderr.strip())
    return done.stdout


def generate(scratch: Path, *arguments: object) -> None:
    """Runs `posse gen` into a scratch file, whatever that held."""
    scratch.unlink(missing_ok=True)
    posse("gen", *map(str, arguments), "--output", str(scratch))


@dataclass(frozen=True)
class Finished:
    code: int
    seconds: float
    killed: bool
    peak_bytes: int


def _end_group(leader: int, finished: threading.Event) -> None:
    """Asks a process group that we started to end, and insists after two seconds."""
    for number in (signal.SIGTERM, signal.SIGTERM, signal.SIGKILL):
        try:
            os.killpg(leader, number)
        except ProcessLookupError:
            return
        if finished.wait(1):
            return


def run_timed(command: Sequence[str], output: Path, errors: Path, limit: float) -> Finished:
    """Wall time covers the whole command, a launcher's start-up included."""
    with output.open("wb") as out, errors.open("wb") as err:
        began = time.monotonic()
        try:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=err,
                                       start_new_session=True)
        except OSError as error:
            raise StudyError(f"cannot run {command[0]}: {error.strerror}") from error
    finished = threading.Event()
    watchdog = threading.Timer(limit, _end_group, [process.pid, finished])
    watchdog.start()
    try:
        _, status, usage = os.wait4(process.pid, 0)
    except BaseException:
        _end_group(process.pid, finished)
        raise
    finally:
        seconds = time.monotonic() - began
        finished.set()
        watchdog.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    return Finished(process.returncode, seconds, seconds >= limit, 1024 * usage.ru_maxrss)
