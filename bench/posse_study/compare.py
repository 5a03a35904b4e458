"""Runs Posse and peers on the same formulas, checks every answer, and scores them."""

import argparse
from typing import Sequence

from .console import Table, counted
from .formulas import find_formulas
from .programs import StudyError
from .runs import Result, Run, Solver, cross_checked, execute, parse_peers, words
from .scores import group, par2, time_ratio, unchecked, virtual_best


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


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bench/compare", description=__doc__)
    parser.add_argument("files", nargs="+", help="files, folders, patterns or .txt suites, "
                        "here or under POSSE_CORPUS")
    parser.add_argument("--posse", action="append", metavar="'RANKS [OPTIONS]'",
                        help="a way to run Posse; may be repeated (default: 2)")
    parser.add_argument("--peer", action="append", default=[], metavar="'[NAME=]COMMAND'",
                        help="may hold {file} and {seed}, and must print its model")
    parser.add_argument("--time-limit", type=float, default=20, metavar="SECONDS")
    parser.add_argument("--seeds", type=int, default=1, metavar="N", help="run seeds 1 to N")
    parser.add_argument("--shuffle", action="store_true",
                        help="rename variables, flip signs and reorder clauses, by the seed")
    return parser


def _posse_solver(text: str) -> Solver:
    ranks, *options = words(text) or ("",)
    if not ranks.isdigit() or int(ranks) < 1:
        raise StudyError(f"--posse '{text}' must start with a number of ranks")
    return Solver(" ".join(["posse", *options]), int(ranks), tuple(options))


def main() -> int:
    arguments = _parser().parse_args()
    results = []
    if arguments.seeds < 1 or not arguments.time_limit > 0:
        raise StudyError("--seeds and --time-limit must be positive")
    solvers = [*map(_posse_solver, arguments.posse or ["2"]), *parse_peers(arguments.peer)]
    for formula in find_formulas(arguments.files):
        for seed in range(1, arguments.seeds + 1):
            row = [execute(Run(formula, solver, seed, arguments.time_limit, arguments.shuffle))
                   for solver in solvers]
            cells = (f"{run.status:7} {run.seconds:6.2f} {run.winner or run.note:10}"
                     for run in row)
            print(f"{formula.name[:44]:44}", *cells, flush=True)
            results += row
    results = cross_checked(results)
    print()
    print_scores(results)
    return int(any(result.faulty for result in results))
