"""Satisfiable formulas whose shapes punish recursion and quadratic work."""

from pathlib import Path
from typing import Callable

from posse_study.programs import posse


def _write(path: Path, variables: int, clauses: list[str]) -> None:
    path.write_text(f"p cnf {variables} {len(clauses)}\n" + " 0\n".join(clauses) + " 0\n")


def long_clause(size: int, path: Path) -> None:
    """All its literals but the last become false, one by one."""
    _write(path, size + 1, [" ".join(map(str, range(1, size + 1)))] + [
        f"{-var} {sign * (size + 1)}" for var in range(1, size) for sign in (1, -1)])


def busy_variable(size: int, path: Path) -> None:
    _write(path, size + 2,
           [f"{1 if var % 2 else -1} {var} {-var - 1}" for var in range(2, size + 2)])


def chain(size: int, path: Path) -> None:
    """Its first variable is true, but not by a unit clause."""
    _write(path, size + 2, [f"1 {size + 2}", f"1 {-size - 2}"] + [
        f"{-var} {var + 1}" for var in range(1, size + 1)])


def easy_random(size: int, path: Path) -> None:
    posse("gen", "random", "--vars", str(size // 3), "--clauses", str(size), "--output", str(path))


SHAPES: dict[str, Callable[[int, Path], None]] = {
    "long-clause": long_clause, "busy-variable": busy_variable, "chain": chain,
    "random": easy_random}
