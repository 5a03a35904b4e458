"""A study's results on disk: one JSON file for each run, written whole or not at all."""

import fcntl
import functools
import gzip
import hashlib
import io
import json
import os
import shutil
import zlib
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, Callable, Optional

from .breakdown import condensed
from .formulas import Formula
from .outputs import Kind
from .programs import StudyError, find_program
from .runs import Result, Run, Solver, execute

SCHEMA = 1
TASK_CORES = 1  # what Slurm gives the job of a simulated run
RECORD = Kind("the record of a run", rb'\{\s*"schema": \d+,\s*"run": ')
# The header of a gzip file holds the name of its content.
PACKED_NAME = "posse-timeline.json"
PACKED_TIMELINE = Kind("the timeline of a run", rb"\x1f\x8b.{8}%b\0" % PACKED_NAME.encode())
BUILDS = Kind("a study's list of builds", rb"([0-9a-f]{64}\n)+\Z")


@functools.cache
def content_hash(path: str) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _key(run: Run) -> str:
    """It does not depend on where the formula lies, so a study can be moved."""
    solver = run.solver
    identity = [run.formula.name, content_hash(run.formula.path), solver.ranks, solver.options,
                solver.command, solver.simulated, run.seed, run.limit, run.shuffle]
    return hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:24]


def _load(path: Path) -> dict[str, Any]:
    """The record in a file, with its `run` as a Run."""
    try:
        record: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
        if record.pop("schema") != SCHEMA:
            raise StudyError(f"{path}: this version reads schema {SCHEMA}")
        run = record["run"]
        for name in ("options", "command"):
            run["solver"][name] = tuple(run["solver"][name])
        run.update(formula=Formula(**run["formula"]), solver=Solver(**run["solver"]))
        record["run"] = Run(**run)
    except (ValueError, KeyError, TypeError) as error:
        raise StudyError(f"{path} is damaged; delete it to repeat that run") from error
    return record


def _save(path: Path, record: dict[str, Any]) -> None:
    RECORD.write(path, json.dumps({"schema": SCHEMA, **record}))


def _timeline_path(record: Path) -> Path:
    return record.with_suffix(".timeline.json.gz")


def _save_timeline(path: Path, text: bytes) -> None:
    """Without one, that of an earlier attempt must go."""
    if text:
        packed = io.BytesIO()
        with gzip.GzipFile(PACKED_NAME, "wb", 6, packed, mtime=0) as file:
            file.write(text)
        PACKED_TIMELINE.write(path, packed.getvalue())
    elif PACKED_TIMELINE.is_in(path):
        path.unlink()


def read_timeline(path: Path) -> bytes:
    """Raises a ValueError if the file is damaged."""
    try:
        return gzip.decompress(path.read_bytes())
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ValueError(error) from error


def _run_into(path: Path, run: Run, make: Callable[[Run], Result]) -> None:
    RECORD.check(path)
    result = make(run)
    if str(result.report.get("reason")).startswith("interrupted"):
        raise KeyboardInterrupt  # not a time-out: the run is still to be made
    record = asdict(replace(result, report=condensed(result.report)))
    _save_timeline(_timeline_path(path), record.pop("timeline"))
    _save(path, record)


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        (self.folder / "runs").mkdir(parents=True, exist_ok=True)
        self._lock = os.open(self.folder / "lock", os.O_CREAT | os.O_RDWR | os.O_CLOEXEC, 0o644)
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise StudyError(f"another posse-study is working in {folder}") from error
        except OSError:
            pass  # some cluster file systems have no locks

    def record_program(self) -> bool:
        """Adds posse's hash to those of the builds used here. True if there are others."""
        program, record = find_program("posse"), self.folder / "program.sha256"
        hashes = {content_hash(shutil.which(program) or program)}
        if record.exists() and any((self.folder / "runs").glob("*.json")):
            hashes.update(record.read_text(errors="replace").split())
        BUILDS.write(record, "".join(f"{entry}\n" for entry in sorted(hashes)))
        return len(hashes) > 1

    def _path(self, run: Run) -> Path:
        return self.folder / "runs" / f"{_key(run)}.json"

    def has(self, run: Run) -> bool:
        return self._path(run).exists()

    def result(self, run: Run) -> Optional[Result]:
        return self.obtain(run) if self.has(run) else None

    def timeline(self, run: Run) -> Optional[Path]:
        path = _timeline_path(self._path(run))
        return path if path.exists() else None

    def discard(self, run: Run) -> None:
        self._path(run).unlink()

    def obtain(self, run: Run, make: Callable[[Run], Result] = execute) -> Result:
        """The stored result, which is made first if there is none."""
        if not self.has(run):
            _run_into(self._path(run), run, make)
        return replace(Result(**_load(self._path(run))), run=run)

    def write_task(self, run: Run) -> Path:
        """A file from which `run_task`, in another process, makes the run."""
        path = self._path(run).with_suffix(".task")
        _save(path, {"run": asdict(run)})
        return path


def run_task(task: Path) -> None:
    if not task.with_suffix(".json").exists():
        _run_into(task.with_suffix(".json"), _load(task)["run"],
                  functools.partial(execute, cores=TASK_CORES))
