"""Times series of queries, and lists of models."""

import argparse
import json
import shlex
import statistics
import tempfile
from pathlib import Path
from typing import Sequence

from . import queries
from .programs import StudyError, find_program, posse
from .solving import run_to_end, solve

PATIENCE_SECONDS = 600
REPEATS = 3


def _replay(series: Path, ways: dict[str, Sequence[object]], repeats: int) -> dict[str, float]:
    """Median seconds by way, which must all give the same answers."""
    output, errors = series.with_suffix(".out"), series.with_suffix(".err")
    times: dict[str, list[float]] = {name: [] for name in ways}
    answers = set()
    for _ in range(repeats):
        for name, words in ways.items():
            run_to_end([*words, series], output, errors, PATIENCE_SECONDS)
            answer, seconds = output.read_text().split(" seconds=")
            answers.add(answer)
            times[name].append(float(seconds))
    if len(answers) > 1:
        raise StudyError(f"{series.stem}: the answers differ: {sorted(answers)}")
    medians = {name: statistics.median(seconds) for name, seconds in times.items()}
    print(f"{series.stem}: {answers.pop().split(' digest')[0]};",
          ", ".join(f"{name} {seconds:.3f} s" for name, seconds in medians.items()), flush=True)
    return medians


def _ways(peer: str | None) -> dict[str, Sequence[object]]:
    replay = find_program("posse_replay")
    ways: dict[str, Sequence[object]] = {
        "one rank": [replay, "--library", Path(replay).with_name("libposse-ipasir.so")],
        "two ranks": ["mpirun", "--bind-to", "none", "--oversubscribe", "-np", 2, replay,
                      "--collective"]}
    return ways | ({"peer": [replay, "--library", peer]} if peer else {})


def _easy(arguments: argparse.Namespace, folder: Path) -> None:
    for file in arguments.files:
        series = folder / f"{Path(file).name}.icnf"
        series.write_text(queries.easy(posse("gen", "copy", file), arguments.queries))
        _replay(series, _ways(arguments.peer), REPEATS)


def _hard(arguments: argparse.Namespace, folder: Path) -> None:
    ways = _ways(arguments.peer)
    ways["afresh"] = [*ways["one rank"], "--afresh"]
    rows = []
    for name, text in {"model-checking-7": queries.model_checking(7, 12),
                       "model-checking-8": queries.model_checking(8, 5),
                       "puzzle-4": queries.planning(4, 48, 48),
                       "puzzle-5": queries.planning(5, 40, 31)}.items():
        (folder / f"{name}.icnf").write_text(text)
        rows.append(_replay(folder / f"{name}.icnf", ways, 1))
    for slow, fast in (("afresh", "one rank"), ("one rank", "two ranks")):
        gain = statistics.geometric_mean(row[slow] / row[fast] for row in rows)
        print(f"{slow} over {fast}: {gain:.2f}")


def _models(arguments: argparse.Namespace, folder: Path) -> None:
    """The models are written as text, and then thrown away."""
    nowhere, errors, report = Path("/dev/null"), folder / "errors", folder / "report"
    for file in arguments.files:
        for count in ("10000", "all"):
            words = [find_program("posse"), file, "--models", count, "--json", report]
            seconds = run_to_end(words, nowhere, errors, PATIENCE_SECONDS)
            facts = json.loads(report.read_text())
            print(f"{Path(file).name}: {facts['models']} models in {seconds:.2f} s and "
                  f"{facts['peak_rank_bytes'] >> 20} MiB")
        one, many = (solve(file, ranks, folder, "--models", "all", "--deterministic", "-n",
                           "--output", nowhere).report for ranks in (1, arguments.ranks))
        if one["models"] != many["models"]:
            raise StudyError(f"{file}: the counts differ")
        paths = [run["critical_path_seconds"] for run in (one, many)]
        print(f"  simulated: {paths[0]:.2f} s on one rank, {paths[1]:.2f} s on {arguments.ranks}: "
              f"{paths[0] / paths[1]:.1f}", flush=True)
        if arguments.peer:
            seconds = run_to_end([*shlex.split(arguments.peer), file], nowhere, errors,
                                 PATIENCE_SECONDS)
            print(f"  peer: {seconds:.2f} s")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bench/series", description=__doc__)
    commands = parser.add_subparsers(required=True)
    library = "the path of a shared library with the IPASIR interface"
    command = commands.add_parser("easy", help="random assumptions on satisfiable FILES")
    command.add_argument("files", nargs="+")
    command.add_argument("--queries", type=int, default=10000)
    command.add_argument("--peer", help=library)
    command.set_defaults(run=_easy)
    command = commands.add_parser("hard", help="generated model checking and planning")
    command.add_argument("--peer", help=library)
    command.set_defaults(run=_hard)
    command = commands.add_parser("models", help="list all models of FILES")
    command.add_argument("files", nargs="+")
    command.add_argument("--ranks", type=int, default=8)
    command.add_argument("--peer", help="a command that lists all models of a file")
    command.set_defaults(run=_models)
    return parser


def main() -> int:
    arguments = _parser().parse_args()
    with tempfile.TemporaryDirectory(prefix="posse-series-") as folder:
        arguments.run(arguments, Path(folder))
    return 0
