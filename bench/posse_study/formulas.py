"""The formulas of a benchmark, and what is known of their answers."""

import csv
import functools
import glob
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Optional

from .programs import StudyError

ENDINGS = tuple(base + packed for base in (".cnf", ".dimacs")
                for packed in ("", ".gz", ".xz", ".bz2", ".zst"))


@dataclass(frozen=True)
class Formula:
    path: str
    family: str
    known: Optional[str] = None  # SAT or UNSAT

    @property
    def name(self) -> str:
        return Path(self.path).name


@functools.cache
def _index(folder: Path) -> dict[Path, str]:
    """The answers in a corpus's index.tsv, which has the columns `file` and `status`."""
    if not (folder / "index.tsv").is_file():
        return {}
    with (folder / "index.tsv").open(encoding="utf-8-sig") as table:
        return {folder / row.get("file", ""): row["status"]
                for row in csv.DictReader(table, delimiter="\t")
                if row.get("status") in ("SAT", "UNSAT")}


def _formula(path: Path) -> Formula:
    path = Path(os.path.abspath(path))
    answers = (_index(folder).get(path) for folder in path.parents[:2])
    return Formula(str(path), path.parent.name, next(filter(None, answers), None))


def _listed(suite: Path) -> list[Path]:
    """A suite's lines are relative to its own folder, or to the one above."""
    paths = []
    for number, line in enumerate(suite.read_text(encoding="utf-8-sig").splitlines(), 1):
        if not line.strip() or line.startswith("#"):
            continue
        places = [folder / line.strip() for folder in suite.resolve().parents[:2]]
        found = [place for place in places if place.is_file()]
        if not found:
            raise StudyError(f"{suite}:{number}: there is no file {line.strip()}")
        paths.append(found[0])
    return paths


def _expand(source: str, base: Path) -> list[Path]:
    roots = [base] + [Path(corpus) for corpus in [os.environ.get("POSSE_CORPUS")] if corpus]
    for root in roots:
        path = root / source
        if path.is_dir():
            return sorted(file for file in path.rglob("*") if file.name.lower().endswith(ENDINGS))
        if path.is_file():
            return _listed(path) if path.suffix == ".txt" else [path]
        if matches := sorted(glob.glob(source, root_dir=root, recursive=True)):
            return [root / match for match in matches]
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
