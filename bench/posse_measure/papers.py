"""The experiments of the papers, which bench/experiments holds."""

import subprocess
from typing import Sequence

from posse_study.programs import find_program


def papers(only: Sequence[str] = (), effort: float = 1) -> int:
    """The experiments of the five papers, as the tables of docs/internals/papers.md.

    --only takes gensat, walksatz, chsat, gsat and sun. --effort scales the budgets of the slow
    rows. Rows on published files need POSSE_CORPUS."""
    return subprocess.run([find_program("posse_papers"), *only, str(effort)]).returncode
