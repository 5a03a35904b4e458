"""Runs of posse_simulate, which are timed by their `work`. That is estimated from ticks, so it is
the same on any machine and under any load."""

from typing import Sequence

from posse_study.programs import StudyError, call, find_program
from posse_study.runs import Result, Run, cross_checked

LEAST_SECONDS = 0.001  # the last digit that it prints


def simulate(run: Run) -> Result:
    """The report has the fields of its last line, as text. It checks a model itself."""
    output = call([find_program("posse_simulate"), run.formula.path, "--ranks", run.solver.ranks,
                   "--seed", run.seed, "--time-limit", run.limit, *run.solver.options])
    status, *pairs = output.splitlines()[-1].split()
    fields = dict(pair.split("=") for pair in pairs)
    return Result(run, status, min(max(float(fields["work"]), LEAST_SECONDS), run.limit),
                  fields["winner"], report=fields)


def require_agreement(results: Sequence[Result]) -> None:
    for result in cross_checked(results):
        if result.faulty:
            raise StudyError(f"{result.run.formula.name}, {result.run.solver.name}, seed "
                             f"{result.run.seed}: UNSAT, but {result.note}")
