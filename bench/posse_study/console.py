"""What the commands show: counts, tables and progress."""

import contextlib
from typing import Callable, Iterable, Iterator


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


class Table:
    """Prints each row as it comes, since the next may take minutes. So the first column is as wide
    as the longest of the rows' `names`, and each other as wide as its head."""

    def __init__(self, names: Iterable[str], *heads: str) -> None:
        self._widths = [max(map(len, names), default=0), *map(len, heads)]
        self.row("", *heads)

    def row(self, name: str, *cells: object) -> None:
        assert len(cells) < len(self._widths)
        texts = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
        print(name.ljust(self._widths[0]), *map(str.rjust, texts, self._widths[1:]), sep="  ",
              flush=True)


@contextlib.contextmanager
def progress(total: int, done: int) -> Iterator[Callable[[int], object]]:
    """Gives a function that takes the number of runs done. Without tqdm there is no bar."""
    try:
        from tqdm import tqdm
    except ImportError:
        yield lambda count: None
        return
    with tqdm(total=total, initial=done, unit="run", mininterval=0, miniters=1) as bar:
        yield lambda count: bar.update(count - bar.n)
