"""Series of queries in iCNF: easy ones about a given formula, model checking and planning."""

import itertools
import random
from typing import Sequence


class Script:
    def __init__(self) -> None:
        self.lines = ["p inccnf"]
        self.variables = 0

    def new(self, count: int) -> list[int]:
        self.variables += count
        return list(range(self.variables - count + 1, self.variables + 1))

    def clause(self, *literals: int) -> None:
        self.lines.append(" ".join(map(str, [*literals, 0])))

    def query(self, *assumptions: int) -> None:
        self.lines.append(" ".join(map(str, ["a", *assumptions, 0])))

    def text(self) -> str:
        return "\n".join(self.lines) + "\n"

    def both(self, a: int, b: int) -> int:
        [y] = self.new(1)
        for clause in ((-y, a), (-y, b), (y, -a, -b)):
            self.clause(*clause)
        return y

    def differ(self, a: int, b: int) -> int:
        [y] = self.new(1)
        for clause in ((-y, a, b), (-y, -a, -b), (y, -a, b), (y, a, -b)):
            self.clause(*clause)
        return y

    def plus(self, first: Sequence[int], second: Sequence[int]) -> list[int]:
        """Of two numbers of one width, lowest bit first, without the last carry."""
        total, carry = [self.differ(first[0], second[0])], self.both(first[0], second[0])
        for a, b in zip(first[1:], second[1:]):
            half = self.differ(a, b)
            total.append(self.differ(half, carry))
            carry = -self.both(-self.both(a, b), -self.both(half, carry))
        return total

    def times(self, first: Sequence[int], second: Sequence[int]) -> list[int]:
        total = [self.both(a, second[0]) for a in first]
        for shift in range(1, len(first)):
            row = [self.both(a, second[shift]) for a in first[:-shift]]
            total[shift:] = self.plus(total[shift:], row)
        return total


def easy(plain_cnf: str, count: int) -> str:
    """Each query assumes three random literals."""
    script, chance = Script(), random.Random(1)
    header, *clauses = (line for line in plain_cnf.splitlines() if not line.startswith("c"))
    script.lines += clauses
    variables = range(1, int(header.split()[2]) + 1)
    for _ in range(count):
        script.query(*(chance.choice((var, -var)) for var in chance.sample(variables, 3)))
    return script.text()


def model_checking(width: int, steps: int) -> str:
    """Two machines add a product to a register in each step, with the factors in either order.
    Each query asks whether the registers can differ after one more step, which they cannot."""
    script = Script()
    left = right = script.new(width)
    for _ in range(steps):
        a, b = script.new(width), script.new(width)
        left, right = script.plus(left, script.times(a, b)), script.plus(right, script.times(b, a))
        [bad] = script.new(1)
        script.clause(-bad, *(script.differ(x, y) for x, y in zip(left, right)))
        script.query(bad)
    return script.text()


def planning(side: int, moves: int, horizon: int) -> str:
    """A sliding puzzle, scrambled by `moves` that never step back. Each query asks for a plan of
    one more move, up to `horizon`."""
    script, chance = Script(), random.Random(1)
    cells = range(side * side)
    near = [[q for q in cells if abs(p // side - q // side) + abs(p % side - q % side) == 1]
            for p in cells]
    tiles, gap, before = list(cells), 0, 0
    for _ in range(moves):
        before, gap = gap, chance.choice([q for q in near[gap] if q != before])
        tiles[before], tiles[gap] = tiles[gap], tiles[before]

    def board() -> list[list[int]]:
        """By cell and tile. Tile 0 is the gap."""
        holds = [script.new(len(cells)) for _ in cells]
        for group in holds + [[cell[tile] for cell in holds] for tile in cells]:
            script.clause(*group)
            for a, b in itertools.combinations(group, 2):
                script.clause(-a, -b)
        return holds

    now = board()
    for p in cells:
        script.clause(now[p][tiles[p]])
    for _ in range(horizon):
        then = board()
        for p in cells:
            script.clause(-now[p][0], *(then[q][0] for q in near[p]))
            for tile in cells[1:]:
                script.clause(-now[p][tile], then[p][0], then[p][tile])
                for q in near[p]:
                    script.clause(-now[p][0], -then[q][0], -now[q][tile], then[p][tile])
        now = then
        script.query(*(now[p][p] for p in cells))
    return script.text()
