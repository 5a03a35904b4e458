"""Satisfiable formulas whose shapes punish recursion and quadratic work."""

from pathlib import Path
from typing import Callable

from posse_study.outputs import Kind
from posse_study.programs import StudyError, posse

SHAPE = Kind("an earlier shape", rb"c measure shape ")


def _dimacs(variables: int, clauses: list[str]) -> str:
    return f"p cnf {variables} {len(clauses)}\n" + " 0\n".join(clauses) + " 0\n"


def long_clause(size: int) -> str:
    """All its literals but the last become false, one by one."""
    return _dimacs(size + 1, [" ".join(map(str, range(1, size + 1)))] + [
        f"{-var} {sign * (size + 1)}" for var in range(1, size) for sign in (1, -1)])


def busy_variable(size: int) -> str:
    return _dimacs(size + 2,
                   [f"{1 if var % 2 else -1} {var} {-var - 1}" for var in range(2, size + 2)])


def chain(size: int) -> str:
    """Its first variable is true, but not by a unit clause."""
    return _dimacs(size + 2, [f"1 {size + 2}", f"1 {-size - 2}"] + [
        f"{-var} {var + 1}" for var in range(1, size + 1)])


def easy_random(size: int) -> str:
    return posse("gen", "random", "--vars", size // 3, "--clauses", size)


SHAPES: dict[str, Callable[[int], str]] = {
    "long-clause": long_clause, "busy-variable": busy_variable, "chain": chain,
    "random": easy_random}


def shape(name: str, size: int, file: Path) -> None:
    """Writes a formula for growth: a long-clause, busy-variable, chain or random one."""
    if name not in SHAPES:
        raise StudyError(f"there is no shape '{name}'; there are {', '.join(SHAPES)}")
    SHAPE.check(file)
    SHAPE.write(file, f"c measure shape {name} {size}\n" + SHAPES[name](size))
