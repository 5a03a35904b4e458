"""What a study is: its settings, from TOML and flags, and the runs that they ask for."""

import hashlib
import math
import os
import re
import tomllib
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from .formulas import Formula, find_formulas
from .outputs import Kind
from .programs import StudyError, posse
from .runs import Run, Solver, parse_peers, words
from .texts import read_text

SCHEMA = 1
GENERATED = Kind("a generated formula", rb"c posse gen |p ")


@dataclass
class Study:
    title: str = "Posse study"
    files: list[str] = field(default_factory=list)
    generate: list[str] = field(default_factory=list)
    instances: int = 1
    ranks: list[int] = field(default_factory=lambda: [1, 2])
    portfolios: list[str] = field(default_factory=lambda: ["auto"])
    peers: list[str] = field(default_factory=list)
    seeds: int = 1
    time_limit: float = 60
    shuffle: bool = False
    simulate: str = "auto"
    slurm: bool = False
    sbatch: list[str] = field(default_factory=list)
    out: str = "study"

    def update(self, settings: dict[str, Any], origin: str) -> None:
        names = [entry.name for entry in fields(self)]
        for key, value in settings.items():
            name = key.replace("-", "_")
            if name not in names:
                raise StudyError(f"{origin}: there is no setting '{key}'; there are "
                                 + ", ".join(names).replace("_", "-"))
            if isinstance(getattr(self, name), list) and not isinstance(value, list):
                value = [value]
            if expected := _expectation(name, getattr(self, name), value):
                raise StudyError(f"{origin}: {key} takes {expected}, not {value!r}")
            setattr(self, name, value)


def _expectation(name: str, default: Any, value: Any) -> str:
    """What `value` should have been, or nothing if it is right."""
    def counts(number: Any) -> bool:
        return type(number) is int and number >= 1

    if name == "ranks":
        return "" if value and all(map(counts, value)) else "whole numbers from 1 up"
    if name in ("seeds", "instances"):
        return "" if counts(value) else "a whole number from 1 up"
    if name == "time_limit":
        return "" if type(value) in (int, float) and 0 < value < 1e8 else "positive seconds"
    if name == "simulate":
        return "" if value in ("auto", "always", "never") else "auto, always or never"
    if isinstance(default, list):
        return "" if all(isinstance(item, str) for item in value) else "a list of strings"
    return "" if type(value) is type(default) else f"a {type(default).__name__}"


def read_settings(path: Path) -> dict[str, Any]:
    try:
        settings = tomllib.loads(read_text(path))
    except (OSError, ValueError, RecursionError) as error:
        raise StudyError(f"{path}: {error}") from error
    if settings.pop("schema", SCHEMA) != SCHEMA:
        raise StudyError(f"{path}: this version reads schema {SCHEMA}")
    return settings


def _generated(study: Study) -> list[Formula]:
    """Instance i of a family has the seed i, unless its line gives one."""
    formulas = []
    folder = Path(study.out).resolve() / "formulas"
    for line in study.generate:
        arguments = words(line)
        seeded = any(word.startswith("--seed") for word in arguments)
        for seed in [[]] if seeded else [[f"--seed={i + 1}"] for i in range(study.instances)]:
            text = posse("gen", *arguments, *seed)
            if not re.match(GENERATED.pattern, text.encode()):
                raise StudyError(f"posse gen {line} prints no formula")
            path = folder / f"{arguments[0]}-{hashlib.sha256(text.encode()).hexdigest()[:10]}.cnf"
            folder.mkdir(parents=True, exist_ok=True)
            if not path.exists() or path.read_bytes() != text.encode():
                GENERATED.write(path, text)
            formulas.append(Formula(str(path), line, recipe=" ".join([line, *seed])))
    return formulas


def _solvers(study: Study) -> list[Solver]:
    """Simulated times are compared only with each other. So if there are any, the fewest ranks are
    simulated too, beside their measured runs."""
    cores = len(os.sched_getaffinity(0))
    crowded = {"always": 1, "auto": math.inf if study.slurm else cores + 1, "never": math.inf}
    ways = [(ranks, ranks >= crowded[study.simulate]) for ranks in study.ranks]
    if any(simulated for _, simulated in ways):
        ways.append((min(study.ranks), True))
    ways.sort(key=lambda way: (way[1], way[0]))
    solvers = [Solver(portfolio, ranks, ("--portfolio", *words(portfolio)), simulated=simulated)
               for portfolio in study.portfolios for ranks, simulated in ways]
    return list(dict.fromkeys(solvers + parse_peers(study.peers)))


def runs_of(study: Study, base: Path) -> list[Run]:
    """Solvers vary fastest, so that those being compared meet the same state of the machine.

    Writing a timeline takes time, so only the first seed on the most ranks has one."""
    formulas = list(dict.fromkeys(find_formulas(study.files, base) + _generated(study)))
    solvers = _solvers(study)
    if not formulas or not solvers:
        raise StudyError("a study needs formulas (files or generate) and a portfolio or a peer")
    return [Run(formula, solver, seed, float(study.time_limit), study.shuffle,
                seed == 1 and solver.ranks == max(study.ranks) and not solver.command)
            for formula in formulas for seed in range(1, study.seeds + 1) for solver in solvers]
