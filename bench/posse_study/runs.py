"""One solver on one formula: runs it, and checks what it answers."""

import math
import os
import re
import shlex
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Callable, Optional, Sequence

from .console import counted
from .formulas import Formula
from .programs import Finished, StudyError, posse, run_posse, run_timed

SOLVED = ("SAT", "UNSAT")
GRACE_SECONDS = 20  # for Posse to start, and to stop by itself at its limit
RANKS_A_SECOND = 64  # and a second more for so many ranks, which a launcher must start and end
LATE_MODEL = "a model came after the limit"  # ends the note of a run that does not count as solved
KNOWN_SAT = "the formula is known to be satisfiable"
TIMELINE = "timeline.json"  # in a run's scratch folder

Timer = Callable[[Sequence[object], Path, float], Finished]


@dataclass(frozen=True)
class Solver:
    """Posse with `options` on `ranks` ranks, or a peer's `command`."""

    name: str
    ranks: int = 1
    options: tuple[str, ...] = ()
    command: tuple[str, ...] = ()
    simulated: bool = False

    @property
    def label(self) -> str:
        if self.command:
            return self.name
        return f"{self.name} x{self.ranks}" + (" (simulated)" if self.simulated else "")

    @property
    def title(self) -> str:
        """The label in words, for plots and sentences."""
        if self.command:
            return self.name
        return f"{self.name} on {counted(self.ranks, 'rank')}" + " (simulated)" * self.simulated

    @property
    def launch_seconds(self) -> int:
        """What its ranks add to the time that it is given beyond its limit."""
        return self.ranks // RANKS_A_SECOND


def words(line: str) -> tuple[str, ...]:
    try:
        return tuple(shlex.split(line))
    except ValueError as error:
        raise StudyError(f"{line}: {error}") from error


def parse_peer(text: str) -> Solver:
    """[NAME=]COMMAND, where {file} and {seed} are filled in. Without {file}, it goes last."""
    named = re.fullmatch(r"([\w.+-]+)=(.*)", text, re.DOTALL)
    command = words(named[2] if named else text)
    if not command:
        raise StudyError(f"the peer '{text}' has no command")
    if not any("{file}" in word for word in command):
        command += ("{file}",)
    return Solver(named[1] if named else Path(command[0]).name, command=command)


def parse_peers(texts: Sequence[str]) -> list[Solver]:
    """Results are grouped by name, so different peers may not share one."""
    peers = list(dict.fromkeys(map(parse_peer, texts)))
    if len({peer.name for peer in peers}) < len(peers):
        raise StudyError("two peers have the same name: write each as NAME=COMMAND")
    return peers


@dataclass(frozen=True)
class Run:
    formula: Formula
    solver: Solver
    seed: int
    limit: float
    shuffle: bool = False
    wants_timeline: bool = False


@dataclass(frozen=True)
class Result:
    run: Run
    status: str  # SAT, UNSAT, UNKNOWN, WRONG or ERROR
    seconds: float
    winner: str = ""
    note: str = ""
    peak_bytes: int = 0
    report: dict[str, Any] = field(default_factory=dict)
    timeline: bytes = b""  # the file of --timeline, until a Store has put it away

    @property
    def solved(self) -> bool:
        return self.status in SOLVED

    @property
    def faulty(self) -> bool:
        return self.status in ("WRONG", "ERROR")


def _input_for(run: Run, scratch: Path) -> str:
    """Posse reads the file as published. Peers get a plain copy, since most refuse quirks."""
    if not run.shuffle and not run.solver.command:
        return run.formula.path
    copy = str(scratch / "input.cnf")
    posse("gen", "shuffle" if run.shuffle else "copy", run.formula.path, "--seed", run.seed,
          "--output", copy)
    return copy


def _claim(output: Path) -> Optional[str]:
    claims = re.findall(rb"^s (UN)?SATISFIABLE\b", output.read_bytes(), re.MULTILINE)
    return ("UNSAT" if claims[0] else "SAT") if claims else None


def _is_series(run: Run, report: dict[str, Any]) -> bool:
    """Whether the file holds queries. The options that ask them leave the same field."""
    return "queries" in report and "models" not in report and not any(
        option.startswith("--assume") for option in run.solver.options)


def _fault_of_model(path: str, output: Path) -> str:
    try:
        posse("check", path, output)
    except StudyError as error:
        return str(error).rsplit(": ", 1)[-1]
    return ""


def wall_limit(run: Run, cores: Optional[int]) -> float:
    """Simulated ranks take turns on `cores`, or else on the cores of this host."""
    if not run.solver.simulated:
        return run.limit
    return run.limit * 1.5 * math.ceil(run.solver.ranks / (cores or len(os.sched_getaffinity(0))))


def _launch(run: Run, path: str, scratch: Path, cores: Optional[int], run_peer: Timer) -> Finished:
    solver = run.solver
    if solver.command:
        return run_peer([word.replace("{seed}", str(run.seed)).replace("{file}", path)
                         for word in solver.command], scratch, run.limit)
    assert solver.ranks >= 1
    limit = wall_limit(run, cores)
    options = ["--seed", run.seed, "--time-limit", limit,
               *(["--timeline", scratch / TIMELINE] if run.wants_timeline else []), *solver.options,
               *(["--deterministic"] if solver.simulated else [])]
    return run_posse(path, solver.ranks, options, scratch,
                     limit + GRACE_SECONDS + solver.launch_seconds)


def execute(run: Run, cores: Optional[int] = None, run_peer: Timer = run_timed) -> Result:
    with tempfile.TemporaryDirectory(prefix="posse-run-") as folder:
        scratch = Path(folder)
        try:
            path = _input_for(run, scratch)
        except StudyError as error:
            return Result(run, "ERROR", 0, note=str(error))
        finished = _launch(run, path, scratch, cores, run_peer)
        output, report = finished.output, finished.report
        # A run that ends before its search has no critical path.
        seconds = (report.get("critical_path_seconds", 0.0) if run.solver.simulated
                   else finished.seconds)
        result = Result(run, "UNKNOWN", min(seconds, run.limit), report=report,
                        peak_bytes=report.get("peak_rank_bytes", finished.peak_bytes))
        if finished.killed and not run.solver.command:
            # Its report would say that it was interrupted, as if by the user.
            grace = GRACE_SECONDS + run.solver.launch_seconds
            result = replace(result, status="ERROR", report={},
                             note=f"killed {grace} s after its limit")
        elif (scratch / TIMELINE).exists():
            result = replace(result, timeline=(scratch / TIMELINE).read_bytes())
        claim, series = _claim(output), _is_series(run, report)
        if series:
            whole = report["status"] in SOLVED and not report["queries"]["UNKNOWN"]
            claim = report["status"] if whole else None
        if claim is None:
            if finished.killed or finished.code == 0 or (series and finished.code == 10):
                return result
            return replace(result, status="ERROR", note=finished.errors.splitlines()[0])
        # posse check takes no series. Posse has checked each of its models before printing it.
        fault = _fault_of_model(path, output) if claim == "SAT" and not series else ""
        if fault and not finished.killed:  # a kill may cut a model short
            return replace(result, status="WRONG", note=fault)
        if seconds > run.limit or finished.killed:
            if claim == "SAT" and not fault:
                return replace(result, note="; ".join(filter(None, [result.note, LATE_MODEL])))
            return result
        return replace(result, status=claim, winner=(report.get("winner") or {}).get("engine", ""))


def cross_checked(results: Sequence[Result]) -> list[Result]:
    """An UNSAT is wrong if any other run has a checked model of that formula, however late, or if
    an index says that there is one. That is judged anew each time, since an index may be mended."""
    results = [replace(result, status="UNSAT", note="") if result.note == KNOWN_SAT else result
               for result in results]
    faults = {result.run.formula: "another run found a model" for result in results
              if result.status == "SAT" or result.note.endswith(LATE_MODEL)}
    faults |= {result.run.formula: KNOWN_SAT for result in results
               if result.run.formula.known == "SAT"}
    return [replace(result, status="WRONG", note=faults[result.run.formula])
            if result.status == "UNSAT" and result.run.formula in faults else result
            for result in results]
