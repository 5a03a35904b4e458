"""Shows how many runs are done."""

import contextlib
from typing import Callable, Iterator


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
