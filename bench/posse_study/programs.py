"""Finds Posse's programs, and runs commands under a time limit."""

import json
import os
import shutil
import signal
import subprocess
import threading
import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Optional, Sequence


class StudyError(Exception):
    """A fault that the user can mend. The message is printed as it is."""


def find_program(name: str) -> str:
    """One of Posse's programs: in the checkout, in the prefix of this installation, or on PATH.
    POSSE names posse, and so the build that has the programs called posse_*."""
    chosen = os.environ.get("POSSE")
    if name == "posse" and chosen:
        return chosen
    above = Path(__file__).resolve().parents[2]
    parts = ("build", "launch", "slurm") if (above / "CMakeLists.txt").exists() else ("../bin",)
    folders = [(above / part).resolve() for part in parts]
    if chosen and name.startswith("posse_"):
        folders.insert(0, Path(chosen).absolute().parent)
    found = shutil.which(name, path=os.pathsep.join([*map(str, folders), *os.get_exec_path()]))
    if found is None:
        flag = " --tests" if name.startswith("posse_") else ""
        raise StudyError(f"cannot find {name}: run launch/setup{flag}, or set POSSE")
    return found


def call(command: Sequence[object], **options: Any) -> str:
    """What a command prints. If it fails, its own words are the error."""
    try:
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True,
                              errors="replace", stdin=subprocess.DEVNULL, **options)
    except OSError as error:
        raise StudyError(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode != 0:
        raise StudyError(done.stderr.strip() or f"{command[0]}: exit {done.returncode}")
    return str(done.stdout)


def posse(*arguments: object) -> str:
    return call([find_program("posse"), *arguments])


@dataclass(frozen=True)
class Finished:
    command: list[str]
    code: int
    killed: bool
    seconds: float  # by the clock, with a launcher's start-up
    cpu_seconds: float  # with the processes that it waited for, and the kernel's part
    peak_bytes: int
    output: Path
    errors: str  # or else the exit code
    report: dict[str, Any] = field(default_factory=dict)  # of Posse


def _end_group(leader: int, finished: threading.Event) -> None:
    """Asks a process group that we started to end, and insists after two seconds."""
    for number in (signal.SIGTERM, signal.SIGTERM, signal.SIGKILL):
        try:
            os.killpg(leader, number)
        except ProcessLookupError:
            return
        if finished.wait(1):
            return


def run_timed(words: Sequence[object], folder: Path, limit: float,
              output: Optional[Path] = None) -> Finished:
    """Its output goes to `folder`, unless it has another place. At the limit it is killed."""
    command, output, errors = list(map(str, words)), output or folder / "output", folder / "errors"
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
    process.returncode = code = os.waitstatus_to_exitcode(status)
    return Finished(command, code, seconds >= limit, seconds, usage.ru_utime + usage.ru_stime,
                    1024 * usage.ru_maxrss, output,
                    errors.read_text(errors="replace").strip() or f"exit {code}")


def posse_command(formula: Path | str, ranks: int, options: Sequence[object]) -> list[str]:
    """With 0 ranks it is the program alone, without posse-run."""
    start = [find_program("posse-run"), "-n", ranks] if ranks else [find_program("posse")]
    return list(map(str, [*start, formula, *options]))


def run_posse(formula: Path | str, ranks: int, options: Sequence[object], folder: Path,
              limit: float, output: Optional[Path] = None) -> Finished:
    report = folder / "report.json"
    report.unlink(missing_ok=True)
    done = run_timed(posse_command(formula, ranks, ["--json", report, *options]), folder, limit,
                     output)
    return replace(done, report=json.loads(report.read_text())) if report.exists() else done
