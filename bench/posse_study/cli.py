"""From formulas to speed-up plots: runs a study, here or through Slurm, and writes its report.

The same command resumes an interrupted study. Flags override the TOML file."""

import argparse
import signal
import sys
from pathlib import Path
from typing import Sequence

from . import compare, explanation, trace
from .console import Table, counted, progress
from .findings import Findings, findings
from .formulas import SOURCES
from .programs import StudyError
from .report import check_reports, write_reports
from .runs import Run, cross_checked
from .slurm import run_on_slurm
from .store import Store, run_task
from .study import Study, read_settings, runs_of

TOOLS = {"compare": compare.main, "plot-trace": trace.main}


def _numbers(text: str) -> list[int]:
    return [int(word) for word in text.split(",")]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="posse-study", description=__doc__,
                                     argument_default=argparse.SUPPRESS,
                                     epilog="posse-study compare scores solvers and saves nothing, "
                                     "and posse-study plot-trace draws the file of posse --trace. "
                                     "Each has its own --help.")
    add = parser.add_argument
    add("sources", nargs="*", default=[], metavar="STUDY.toml|FILES",
        help=f"a study, or formulas: {SOURCES}")
    add("--generate", action="append", metavar="'FAMILY OPTIONS'", help="arguments of posse gen")
    add("--instances", type=int, metavar="N", help="formulas of each generated family (1)")
    add("--ranks", type=_numbers, metavar="N,N,...", help="rank counts (1,2)")
    add("--portfolio", action="append", dest="portfolios", metavar="'SPEC [OPTIONS]'",
        help="may be repeated (auto)")
    compare.add_shared_flags(parser, Study.time_limit)
    add("--simulate", choices=["auto", "always", "never"],
        help="time deterministic runs by their critical path (auto: when ranks exceed cores)")
    add("--slurm", action="store_true", help="submit the runs as job arrays, and wait")
    add("--sbatch", action="append", metavar="OPTION",
        help="for posse-sbatch, such as --sbatch=--partition=long")
    add("--title", help="of the report")
    add("--out", metavar="FOLDER", help="for results.csv, report.html and each run (study)")
    add("--retry-errors", action="store_true", default=False, help="repeat the runs that failed")
    add("--task", type=Path, default=None, help=argparse.SUPPRESS)
    return parser


def _make_runs(study: Study, runs: Sequence[Run], store: Store) -> None:
    missing = [run for run in runs if not store.has(run)]
    done = len(runs) - len(missing)
    with progress(len(runs), done) as show:
        if study.slurm and missing:
            run_on_slurm(runs, store, study.sbatch, lambda: show(sum(map(store.has, runs))))
            return
        for count, run in enumerate(missing, done + 1):
            store.obtain(run)  # it is there by now if another folder holds the same file
            show(count)


def _print_summary(found: Findings) -> None:
    compare.print_scores(found.results)
    for row in found.speed_ups:
        if row.solver != row.baseline:
            interval = " ({:.2f} to {:.2f})".format(*row.interval) if row.interval else ""
            print(f"speed-up of {row.solver.label}: {row.text}{interval}")
    for heads, rows in explanation.tables(found.causes):
        print()
        table = Table(rows, *heads)
        for label, cells in rows.items():
            table.row(label, *cells)
    print("", *explanation.sentences(found.causes), sep="\n")


def _conduct(study: Study, base: Path, retry_errors: bool) -> int:
    store = Store(Path(study.out))
    runs = runs_of(study, base)
    check_reports(store.folder, runs)
    for run in runs if retry_errors else []:
        if (earlier := store.result(run)) and earlier.status == "ERROR":
            store.discard(run)
    if store.record_program():
        print(f"posse-study: warning: {study.out} holds results of another build of posse; "
              "to measure this one alone, choose a new --out", file=sys.stderr)
    _make_runs(study, runs, store)
    results = cross_checked([result for result in map(store.result, runs) if result])
    if len(results) < len(runs):
        raise StudyError(f"{counted(len(runs) - len(results), 'job')} left no result; see the logs "
                         f"in {store.folder / 'slurm'}. The same command submits what is missing")
    found = findings(results)
    write_reports(study.title, found, store)
    _print_summary(found)
    print(f"report: {store.folder / 'report.html'}")
    return int(any(result.faulty for result in results))


def main(words: Sequence[str]) -> int:
    if words and words[0] in TOOLS:
        return TOOLS[words[0]](words[1:])
    flags = vars(_parser().parse_intermixed_args(words))
    sources, task, retry_errors = flags.pop("sources"), flags.pop("task"), flags.pop("retry_errors")
    try:
        if task:
            # Slurm's warning may come early. The children would inherit SIG_IGN.
            signal.signal(signal.SIGUSR1, lambda *_: None)
            run_task(task)
            return 0
        study, base = Study(), Path()
        if sources and sources[0].lower().endswith(".toml"):
            path = Path(sources.pop(0))
            study.update(read_settings(path), str(path))
            base = base if sources else path.parent
        study.update({**flags, **({"files": sources} if sources else {})}, "the command line")
        return _conduct(study, base, retry_errors)
    except KeyboardInterrupt:
        print("\nposse-study: interrupted; the same command goes on from here", file=sys.stderr)
        return 130
