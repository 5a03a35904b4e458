"""Counts what many trials come to."""

import collections
import contextlib
from typing import Iterator

from posse_study.console import Table
from posse_study.programs import StudyError

from .scratch import Scratch


class Tally(collections.Counter[str]):
    @contextlib.contextmanager
    def trial(self, name: str, scratch: Scratch) -> Iterator[None]:
        """It finds no file of an earlier one. A fault is printed and counted, and ends no other."""
        scratch.clear()
        try:
            yield
        except StudyError as error:
            print(f"{name}: {error}", flush=True)
            self["faults"] += 1

    def finish(self) -> int:
        """Prints the counts, and returns the faults."""
        outcomes = [*sorted(self.keys() - {"faults"}), "faults"]
        table = Table(outcomes, "count")
        for outcome in outcomes:
            table.row(outcome, self[outcome])
        return self["faults"]
