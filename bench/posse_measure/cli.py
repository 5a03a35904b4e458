"""The project's own measurements. The exit code is 1 after a fault or a missed target."""

import argparse
import inspect
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Callable, Optional, get_args, get_origin

from posse_study.formulas import SOURCES, find_formulas

from . import (best_engine, cooperation, kills, limits, papers, proofs, race, resuming, series,
               shapes, soak, speed)
from .scratch import Scratch

# A function gives its subcommand its name, its help and its arguments: those with a default are
# options. It may return a number of faults.
MEASUREMENTS: list[Callable[..., Optional[int]]] = [
    papers.papers, speed.speed, race.race, best_engine.best_engine, cooperation.cooperation,
    series.easy_series, series.hard_series, series.models,
    proofs.proofs, proofs.proof_cost, resuming.resume, resuming.saving, kills.kills, soak.soak,
    limits.time_limit, limits.growth, limits.memory, shapes.shape]


def _add_argument(parser: argparse.ArgumentParser, parameter: inspect.Parameter) -> None:
    name, default = parameter.name, parameter.default
    kind, *_ = get_args(parameter.annotation) or [parameter.annotation]
    options: dict[str, Any] = {"type": str, "help": SOURCES} if name == "files" else {"type": kind}
    if get_origin(parameter.annotation) is Sequence:
        options["nargs"] = "+"
    if default is not parameter.empty:
        name = "--" + name.replace("_", "-")
        options |= {"default": default, "help": f"default: {default}" if default else None}
    parser.add_argument(name, **options)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bench/measure", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="MEASUREMENT")
    for function in MEASUREMENTS:
        text = inspect.getdoc(function)
        assert text, "the first line says what it measures"
        command = commands.add_parser(function.__name__.replace("_", "-"),
                                      help=text.splitlines()[0].replace("%", "%%"),
                                      description=text)
        command.set_defaults(function=function)
        for parameter in inspect.signature(function).parameters.values():
            if parameter.name == "scratch":
                command.set_defaults(scratch=None)
            else:
                _add_argument(command, parameter)
    return parser


def main(words: Sequence[str]) -> int:
    arguments = vars(_parser().parse_args(words))
    function = arguments.pop("function")
    if "files" in arguments:
        arguments["files"] = find_formulas(arguments["files"])
    with tempfile.TemporaryDirectory(prefix="posse-measure-") as folder:
        if "scratch" in arguments:
            arguments["scratch"] = Scratch(Path(folder))
        return int(bool(function(**arguments)))
