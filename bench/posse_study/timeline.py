"""The timeline that a report shows: which run's, and its events as a grid of bounded size."""

import json
import math
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

from .outputs import Kind
from .programs import StudyError
from .runs import Result
from .store import Store, read_timeline

TIMELINE = Kind("a timeline", rb'\{"otherData":\{"posse_timeline":')
# Not timeline.json, which a user may have given to --timeline: that file would be of this kind.
TIMELINE_FILE = "timeline.perfetto.json"
FORMAT = 1
MOST_BANDS = 16
MOST_COLUMNS = 128
# Posse keeps the order of activities only from cell to cell, so a column must hold whole cells.
# They begin at this length and double, until a rank has no more than its part of all cells.
SHORTEST_CELL_SECONDS, ALL_CELLS, FEWEST_CELLS = 1e-4, 32768, 8


@dataclass(frozen=True)
class Band:
    ranks: range
    columns: list[dict[str, float]]  # each activity's share of these ranks' time in a column


@dataclass(frozen=True)
class Timeline:
    result: Result
    text: bytes  # the file, for Perfetto
    simulated: bool
    begin: float
    end: float
    column_seconds: float
    bands: list[Band]


def _bands(ranks: int) -> list[range]:
    """Rank 0 has one to itself, since it leads the rounds and simplifies for all."""
    size = max(1, math.ceil((ranks - 1) / (MOST_BANDS - 1)))
    return [range(1), *(range(first, min(first + size, ranks)) for first in range(1, ranks, size))]


def parse_timeline(result: Result, text: bytes) -> Optional[Timeline]:
    """None if the run ended before its search began."""
    content = json.loads(text)
    about = content["otherData"]
    if about["posse_timeline"] != FORMAT:
        raise ValueError(f"this version reads format {FORMAT}")
    spans = [(event["tid"], event["name"], event["ts"] / 1e6, (event["ts"] + event["dur"]) / 1e6)
             for event in content["traceEvents"] if event["ph"] == "X"]
    if not spans:
        return None
    begin, end = min(span[2] for span in spans), max(span[3] for span in spans)
    width = SHORTEST_CELL_SECONDS
    while end - begin > width * min(MOST_COLUMNS, max(FEWEST_CELLS, ALL_CELLS // about["ranks"])):
        width *= 2
    starts = [begin + width * column for column in range(math.ceil((end - begin) / width))]
    borders = [*(start for start in starts if start < end), end]
    bands = [Band(ranks, [defaultdict(float) for _ in borders[1:]])
             for ranks in _bands(about["ranks"])]
    band_of = [band for band in bands for _ in band.ranks]
    for rank, activity, start, stop in spans:
        band = band_of[rank]
        for column in range(int((start - begin) / width), len(band.columns)):
            left, right = borders[column:column + 2]
            if left >= stop:
                break
            seconds = max(0.0, min(stop, right) - max(start, left))
            band.columns[column][activity] += seconds / (right - left) / len(band.ranks)
    return Timeline(result, text, about["clock"] == "simulated", begin, end, width, bands)


def _read(result: Result, path: Path) -> Optional[Timeline]:
    try:
        return parse_timeline(result, read_timeline(path))
    except (ValueError, LookupError, TypeError) as error:
        raise StudyError(f"{path} is damaged ({error}); delete it to go on without it") from error


def telling_timeline(results: Sequence[Result], store: Store) -> Optional[Timeline]:
    """Of the runs with the most ranks, the longest that found its answer."""
    ordered = sorted(results, reverse=True,
                     key=lambda result: (result.run.solver.ranks, result.solved, result.seconds))
    kept = (_read(result, path) for result in ordered if (path := store.timeline(result.run)))
    return next(filter(None, kept), None)
