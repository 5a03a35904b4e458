"""Long checks of proofs, checkpoints, faults and limits. The exit code is 1 after a fault."""

import argparse
import sys
import tempfile
from pathlib import Path

from . import cuts, kills, limits, proofs, shapes, soak


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="trust", description=__doc__)
    commands = parser.add_subparsers(required=True)

    command = commands.add_parser("proofs", help="check the proofs of unsatisfiable FILES")
    command.add_argument("files", nargs="+", type=Path)
    command.add_argument("--checker", help="a second one, called with the formula and the proof")
    command.add_argument("--time-limit", type=float, default=5, help="for each search")
    command.set_defaults(run=lambda a, f: proofs.check_all(a.files, a.checker, a.time_limit, f))

    command = commands.add_parser("proof-cost", help="time a run with and without --proof")
    command.add_argument("files", nargs="+", type=Path)
    command.add_argument("--portfolio", default="auto")
    command.add_argument("--ranks", type=int, default=2)
    command.set_defaults(run=lambda a, f: proofs.cost(a.files, a.portfolio, a.ranks, f))

    command = commands.add_parser("lrat-cost", help="CPU time to write and to check LRAT")
    command.add_argument("files", nargs="+", type=Path)
    command.add_argument("--ranks", type=int, default=2)
    command.add_argument("--checker", help="a second one, called with the formula and the proof")
    command.set_defaults(run=lambda a, f: proofs.lrat_cost(a.files, a.ranks, a.checker, f))

    command = commands.add_parser("resume", help="count the nodes of a refutation in four parts")
    command.add_argument("file", type=Path)
    command.set_defaults(run=lambda a, f: limits.resume(a.file, f))

    command = commands.add_parser("resume-cdcl", help="count the conflicts of a proof in parts")
    command.add_argument("files", nargs="+", type=Path)
    command.add_argument("--ranks", nargs="+", type=int, default=[2, 1, 3, 2],
                         help="of each part; the run without cuts has the first")
    command.add_argument("--proof-format", default="lrat")
    command.add_argument("--checker", help="a second one, called with the formula and the proof")
    command.set_defaults(
        run=lambda a, f: cuts.resume_cdcl(a.files, a.ranks, a.proof_format, a.checker, f))

    command = commands.add_parser("kills", help="kill runs at random, resume and check them")
    command.add_argument("--kills", type=int, default=200)
    command.add_argument("--first", type=int, default=0, help="the seed of the first series")
    for kind in ("drat", "lrat"):
        command.add_argument(f"--{kind}-checker", help="called with the formula and the proof")
    command.set_defaults(run=lambda a, f: kills.kills(
        a.kills, a.first, {"DRAT": a.drat_checker, "LRAT": a.lrat_checker}, f))

    command = commands.add_parser("soak", help="many short runs on mixed rank counts")
    command.add_argument("--runs", type=int, default=1000)
    command.set_defaults(run=lambda a, f: soak.soak(a.runs, f))

    command = commands.add_parser("time-limit", help="how late runs end after their limits")
    command.add_argument("file", type=Path)
    command.add_argument("limits", nargs="+", type=float)
    command.add_argument("--portfolio", default="auto")
    command.set_defaults(run=lambda a, f: limits.lateness(a.file, a.portfolio, a.limits, f))

    command = commands.add_parser("growth", help="time and memory at one size and ten times that")
    command.add_argument("shapes", nargs="+", choices=sorted(shapes.SHAPES))
    command.add_argument("--size", type=int, default=100000)
    command.add_argument("--portfolio", default="auto")
    command.set_defaults(run=lambda a, f: limits.growth(a.shapes, a.size, a.portfolio, f))

    command = commands.add_parser("memory", help="resident memory of one rank, minute by minute")
    command.add_argument("file", type=Path)
    command.add_argument("--portfolio", default="auto")
    command.add_argument("--minutes", type=int, default=20)
    command.set_defaults(run=lambda a, f: limits.memory(a.file, a.portfolio, a.minutes))

    command = commands.add_parser("shape", help="write a satisfiable formula of an extreme shape")
    command.add_argument("shape", choices=sorted(shapes.SHAPES))
    command.add_argument("size", type=int)
    command.add_argument("file", type=Path)
    command.set_defaults(run=lambda a, f: shapes.write_shape(a.shape, a.size, a.file))
    return parser


def main() -> int:
    arguments = _parser().parse_args()
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[attr-defined]
    with tempfile.TemporaryDirectory(prefix="posse-trust-") as folder:
        return 1 if arguments.run(arguments, Path(folder)) else 0
