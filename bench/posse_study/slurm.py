"""Makes a study's runs as Slurm job arrays, one or more for each rank count and kind of time."""

import getpass
import hashlib
import math
import os
import time
from pathlib import Path
from typing import Callable, Sequence

from .outputs import Kind
from .programs import call, find_program
from .runs import Run, wall_limit
from .store import TASK_CORES, Store

TASKS = Kind("a list of tasks", rb"\.\./runs/")
JOB_NAME = Kind("the name of a study's jobs", rb"posse-study-[0-9a-f]+\Z")


def _call(command: Sequence[str], folder: Path) -> str:
    script = str(Path(__file__).resolve().parents[1] / "posse-study")
    return call(command, cwd=folder, env=dict(os.environ, POSSE_STUDY=script))


def _wait(name: str, folder: Path, tick: Callable[[], object]) -> None:
    pause = 0.5
    # Without --all, jobs in hidden partitions would seem to be over.
    query = ["squeue", "--all", "--noheader", "--user", getpass.getuser(), "--name", name]
    while _call(query, folder):
        tick()
        time.sleep(pause)
        pause = min(30, 1.1 * pause)
    tick()


def _submit(runs: Sequence[Run], store: Store, options: Sequence[str], folder: Path) -> None:
    names = dict.fromkeys(store.write_task(run).name for run in runs)  # copies share a task
    text = "".join(f"../runs/{name}\n" for name in names)
    listing = folder / f"tasks-{hashlib.sha256(text.encode()).hexdigest()[:12]}.txt"
    TASKS.write(listing, text)
    # Three minutes cover start-up, checking, and the warning signal, up to two before the end.
    solver, limit = runs[0].solver, max(wall_limit(run, TASK_CORES) for run in runs)
    minutes = math.ceil((limit + solver.launch_seconds) / 60) + 3
    # Simulated ranks share one task, and srun refuses to start more tasks than the job has.
    tasks, launcher = (1, ["--launcher=mpirun"]) if solver.simulated else (solver.ranks, [])
    _call([find_program("posse-sbatch"), f"--ntasks={tasks}", f"--time={minutes}", *options,
           *launcher, "sweep", listing.name], folder)


def run_on_slurm(runs: Sequence[Run], store: Store, options: Sequence[str],
                 tick: Callable[[], object]) -> None:
    """Jobs that an interrupted call left in the queue are waited for, not submitted again."""
    folder = store.folder / "slurm"
    folder.mkdir(exist_ok=True)
    if not JOB_NAME.is_in(folder / "job-name"):
        JOB_NAME.write(folder / "job-name", f"posse-study-{os.urandom(4).hex()}")
    name = (folder / "job-name").read_text()
    _wait(name, folder, tick)
    missing = [run for run in runs if not store.has(run)]
    for kind in sorted({(run.solver.ranks, run.solver.simulated) for run in missing}):
        alike = [run for run in missing if (run.solver.ranks, run.solver.simulated) == kind]
        _submit(alike, store, [*options, f"--job-name={name}"], folder)
    _wait(name, folder, tick)
