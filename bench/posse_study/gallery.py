"""A study's plots as files: each in every format, for all formulas and in a folder for each
family."""

import contextlib
import itertools
import os
import re
import sys
from pathlib import Path
from typing import Iterable, Iterator, Optional, Sequence

from .findings import Findings
from .outputs import PLOT_KINDS, Kind
from .programs import StudyError
from .timeline import Timeline

FAMILIES = "families"
# They are checked before the runs and cleared without matplotlib, so plots.py cannot be asked.
NAMES = ("speed-up", "efficiency", "time-breakdown", "total-work", "clause-sharing", "round-length",
         "bytes-per-round", "cactus", "distributions", "timeline")

Pictures = dict[str, bytes]  # as PNG, by name


def family_folders(families: Iterable[str]) -> dict[str, Path]:
    """Relative to the study's. Each is named by its family's words, and differs from the others
    even where a file system ignores case."""
    folders: dict[str, Path] = {}
    taken: set[str] = set()
    for family in dict.fromkeys(families):
        words = re.sub(r"[^\w.]+", "-", family).lstrip("-.")[:60].rstrip("-.") or "family"
        names = itertools.chain([words], (f"{words}-{number}" for number in itertools.count(2)))
        name = next(name for name in names if name.casefold() not in taken)
        taken.add(name.casefold())
        folders[family] = Path(FAMILIES, name)
    return folders


def _files(folder: Path) -> Iterator[tuple[Path, Kind]]:
    return ((folder / f"{name}.{ending}", kind) for name in NAMES
            for ending, kind in PLOT_KINDS.items())


def check_plots(folder: Path, families: Iterable[str], inputs: Sequence[str]) -> None:
    places = list(family_folders(families).values())
    for place in [Path(), *([Path(FAMILIES), *places] if len(places) > 1 else [])]:
        if (folder / place).is_dir():
            for path, kind in _files(folder / place):
                kind.check(path, inputs)
        elif os.path.lexists(folder / place):
            raise StudyError(f"{folder / place} exists and is not a folder; move it away, or "
                             "choose another output")


def _drawn(found: Findings, timeline: Optional[Timeline]) -> dict[str, dict[str, bytes]]:
    """Each plot that there are data for, by name and format."""
    from . import canvas, plots, timeline_plot
    drawn = {}
    for name, plot in plots.PLOTS.items():
        if axes := plot(found):
            if found.family is not None:
                canvas.set_title(axes, found.family)
            drawn[name] = canvas.render(axes, PLOT_KINDS)
    if timeline:
        drawn["timeline"] = canvas.render(timeline_plot.draw_timeline(timeline), PLOT_KINDS)
    assert drawn.keys() <= set(NAMES)
    return drawn


def _has_matplotlib() -> bool:
    try:
        from . import canvas  # noqa: F401
    except StudyError as error:
        print(f"posse-study: warning: {error}, so the report has only tables", file=sys.stderr)
        return False
    return True


def _remove_others(folder: Path, current: set[Path]) -> None:
    """An earlier plot that has no successor would look current."""
    for place in [folder, *(folder / FAMILIES).glob("*")]:
        stale = [path for path, kind in _files(place) if path not in current and kind.is_in(path)]
        for path in stale:
            path.unlink()
        if stale and place != folder:
            with contextlib.suppress(OSError):  # they stay if they hold anything else
                place.rmdir()
                place.parent.rmdir()


def write_plots(whole: Findings, families: Sequence[Findings], timeline: Optional[Timeline],
                folder: Path) -> dict[Optional[str], Pictures]:
    """Returns them by family. Without matplotlib there are none."""
    places = family_folders(result.run.formula.family for result in whole.results)
    pictures: dict[Optional[str], Pictures] = {}
    current: set[Path] = set()
    for found in [whole, *families] if _has_matplotlib() else []:
        place = folder if found.family is None else folder / places[found.family]
        place.mkdir(parents=True, exist_ok=True)
        drawn = _drawn(found, timeline if found is whole else None)
        for name, files in drawn.items():
            for ending, data in files.items():
                PLOT_KINDS[ending].write(place / f"{name}.{ending}", data)
                current.add(place / f"{name}.{ending}")
        pictures[found.family] = {name: files["png"] for name, files in drawn.items()}
    _remove_others(folder, current)
    return pictures
