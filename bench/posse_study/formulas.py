"""The formulas of a benchmark, and what is known of their answers."""

import functools
import glob
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterable, Optional

from .programs import StudyError
from .texts import read_table, read_text

SOURCES = "files, folders, patterns or .txt suites, here or under POSSE_CORPUS"
PACKED = r"(\.(gz|xz|lzma|bz2|zstd?))?$"
FORMULA_NAME = re.compile(r"\.(cnf|dimacs|knf|cnfp|cnf\+|xcnf|xnf|icnf)" + PACKED, re.IGNORECASE)
ANSWERS = {"SAT": "SAT", "SATISFIABLE": "SAT", "UNSAT": "UNSAT", "UNSATISFIABLE": "UNSAT",
           "UNKNOWN": None, "?": None, "-": None, "": None}


@dataclass(frozen=True)
class Formula:
    path: str
    family: str
    known: Optional[str] = None  # SAT or UNSAT
    recipe: str = field(default="", compare=False)  # the arguments of posse gen, if that made it

    @property
    def name(self) -> str:
        return Path(self.path).name

    @property
    def title(self) -> str:
        """For a reader, to whom a generated file's name says little."""
        return self.recipe or self.name


def _unpacked(path: Path) -> Path:
    """A formula has the same answer however it is compressed."""
    return Path(re.sub(PACKED, "", os.path.normpath(path), flags=re.IGNORECASE))


def _spellings(line: str) -> list[str]:
    """What a list or an index may mean by a path: itself, or the one that Windows wrote so."""
    return [line, line.strip('"').replace("\\", "/")]


@functools.cache
def _indexes(folder: Path) -> dict[Path, str]:
    """The folder's index.tsv, in any case, and its text."""
    return {path: read_text(path) for path in folder.glob("[Ii][Nn][Dd][Ee][Xx].[Tt][Ss][Vv]")}


@functools.cache
def _answers(index: Path) -> dict[Path, str]:
    answers: dict[Path, str] = {}
    for place, (file, status) in read_table(index, ["file", "status"]):
        if status.upper() not in ANSWERS:
            raise StudyError(f"{place}: the status '{status}' is not SAT, UNSAT or UNKNOWN")
        if not status and len(file.split()) > 1 and not (index.parent / file).exists():
            raise StudyError(f"{place}: this row does not have the columns of the header")
        if answer := ANSWERS[status.upper()]:
            for name in _spellings(file):
                if answers.setdefault(_unpacked(index.parent / name), answer) != answer:
                    raise StudyError(f"{place}: an earlier row gives {file} the other status")
    return answers


def _formula(path: Path) -> Formula:
    """The nearest index with an answer counts. One that does not mention the file may be about
    something else, and is not parsed."""
    path = Path(os.path.abspath(path))
    plain = _unpacked(path)
    answers = (_answers(index).get(plain) for folder in path.parents
               for index, text in _indexes(folder).items() if plain.name in text)
    return Formula(str(path), path.parent.name, next(filter(None, answers), None))


def _listed(suite: Path) -> list[Path]:
    """A suite's lines are relative to its own folder, or to the one above."""
    paths = []
    for number, line in enumerate(map(str.strip, read_text(suite).split("\n")), 1):
        if not line or line.startswith("#"):
            continue
        places = (folder / name for folder in suite.resolve().parents[:2]
                  for name in _spellings(line))
        if not (found := next(filter(os.path.isfile, places), None)):
            raise StudyError(f"{suite}:{number}: there is no file {line}")
        paths.append(found)
    return paths


def _formulas_at(path: Path) -> list[Path]:
    if path.is_dir():
        return sorted(file for file in path.rglob("*")
                      if FORMULA_NAME.search(file.name) and not file.is_dir())
    return _listed(path) if path.suffix.lower() == ".txt" else [path]


def _expand(source: str, base: Path) -> list[Path]:
    roots = [base] + [Path(corpus) for corpus in [os.environ.get("POSSE_CORPUS")] if corpus]
    for root in roots:
        if (root / source).is_dir() or (root / source).is_file():
            return _formulas_at(root / source)
        if matches := sorted(glob.glob(source, root_dir=root, recursive=True)):
            return [path for match in matches for path in _formulas_at(root / match)]
    return []


def find_formulas(sources: Iterable[str], base: Path = Path()) -> list[Formula]:
    """Each source is a file, a folder, a pattern or a .txt suite, in `base` or POSSE_CORPUS."""
    formulas: list[Formula] = []
    for source in sources:
        paths = _expand(source, base)
        if not paths:
            hint = "" if os.environ.get("POSSE_CORPUS") else " (POSSE_CORPUS is not set)"
            raise StudyError(f"{source}: no formula found{hint}")
        formulas += map(_formula, paths)
    return list(dict.fromkeys(formulas))
