"""Runs Posse and peers on the same formulas, checks every answer, and scores them."""

import argparse
import itertools
from typing import Sequence

from .console import Table, counted
from .formulas import SOURCES, find_formulas
from .programs import StudyError
from .runs import Result, Run, Solver, cross_checked, execute, parse_peers, words
from .scores import group, par2, time_ratio, unchecked, virtual_best
from .study import Study

TIME_LIMIT = 20


def print_scores(results: Sequence[Result]) -> None:
    """One row for each solver. Ratios are against the first row with the same kind of time."""
    rows = group(results, lambda result: result.run.solver.label)
    peers = [result for result in results if result.run.solver.command]
    if len({result.run.solver for result in peers}) > 1:
        rows["virtual best peer"] = virtual_best(peers)
    firsts: dict[bool, list[Result]] = {}
    kinds = {result.run.solver.simulated for result in results}
    table = Table(rows, "   solved", "wrong", "errors", "PAR-2 (s)", "peak MiB",
                  "time against the first")
    for label, runs in rows.items():
        statuses = [run.status for run in runs]
        simulated = runs[0].run.solver.simulated
        ratio, common = time_ratio(runs, firsts.setdefault(simulated, runs))
        against = ", against the first simulated" if simulated and len(kinds) > 1 else ""
        table.row(label, f"{sum(run.solved for run in runs)}/{len(runs)}", statuses.count("WRONG"),
                  statuses.count("ERROR"), par2(runs), max(run.peak_bytes for run in runs) >> 20,
                  f"{ratio:.2f}x on {counted(common, 'formula')}{against}" if ratio else "-")
    if doubt := unchecked(results):
        print(doubt)


def conclude(results: Sequence[Result]) -> int:
    """Prints the scores under a table of runs, and returns the number of faults."""
    results = cross_checked(results)
    print()
    print_scores(results)
    return sum(result.faulty for result in results)


def add_shared_flags(parser: argparse.ArgumentParser, time_limit: float) -> None:
    """The settings of a study that a comparison has too."""
    add = parser.add_argument
    add("--peer", action="append", dest="peers", metavar="'[NAME=]COMMAND'",
        help="may hold {file} and {seed}, and must print its model")
    add("--seeds", type=int, metavar="N", help="run seeds 1 to N (1)")
    add("--time-limit", type=float, metavar="SECONDS", help=f"for each run ({time_limit})")
    add("--shuffle", action="store_true",
        help="rename variables, flip signs and reorder clauses, by the seed")


def _posse_solver(text: str) -> Solver:
    ranks, *options = words(text) or ("",)
    if not ranks.isdigit() or int(ranks) < 1:
        raise StudyError(f"--posse '{text}' must start with a number of ranks")
    return Solver(" ".join(["posse", *options]), int(ranks), tuple(options))


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="posse-study compare", description=__doc__,
                                     argument_default=argparse.SUPPRESS)
    parser.add_argument("files", nargs="+", help=SOURCES)
    parser.add_argument("--posse", action="append", metavar="'RANKS [OPTIONS]'",
                        help="a way to run Posse; may be repeated (2)")
    add_shared_flags(parser, TIME_LIMIT)
    flags, study = vars(parser.parse_args(arguments)), Study(time_limit=TIME_LIMIT)
    ways = flags.pop("posse", ["2"])
    study.update(flags, "the command line")
    solvers = [*map(_posse_solver, ways), *parse_peers(study.peers)]
    formulas, results = find_formulas(study.files), []
    table = Table((formula.name[:44] for formula in formulas),
                  *(solver.label.ljust(25) for solver in solvers))
    for formula, seed in itertools.product(formulas, range(1, study.seeds + 1)):
        row = [execute(Run(formula, solver, seed, study.time_limit, study.shuffle))
               for solver in solvers]
        table.row(formula.name[:44], *(
            f"{run.status:7} {run.seconds:6.2f} {run.winner or run.note:10}" for run in row))
        results += row
    return int(conclude(results) > 0)
