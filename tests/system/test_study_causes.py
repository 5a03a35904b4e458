"""How a study explains its speed-ups, on made-up reports whose causes are known."""

import csv
import io
import json
import sys

import pytest

from harness import ROOT

sys.path.insert(0, str(ROOT / "bench"))
from posse_study import (breakdown, causes, explanation, formulas, results_csv, runs,  # noqa: E402
                         store, timeline)


def result(ranks, search, simplification=0, exchange=0, waiting=0, start=0, conflicts=1000,
           path="f", simulated=False, limit=100):
    """The seconds are those of each rank, and so are the conflicts."""
    running = search + simplification + exchange + waiting
    engines = [{"name": "cdcl", "seconds": search, "conflicts": conflicts, "clauses_imported": 40,
                "imports_used": 10},
               {"name": "probsat", "seconds": search / 100, "flips": 7, "clauses_imported": 60}]
    report = breakdown.condensed({
        "seconds": running + start / 2, "stop_seconds": 0, "epochs": [{"seconds": start / 2}],
        "critical_path_seconds": running,
        "time": {"search": ranks * search, "simplification": ranks * simplification,
                 "exchange": ranks * exchange},
        "exchange": {"rounds": 200, "busiest_rank_bytes": 600_000, "offered": 50, "repeated": 5},
        "engines": [{"rank": rank, **engine} for rank in range(ranks) for engine in engines]})
    run = runs.Run(formulas.Formula(path, "family"),
                   runs.Solver("auto", ranks, simulated=simulated), 1, limit)
    seconds = running if simulated else running + start
    return runs.Result(run, "UNSAT" if seconds < limit else "UNKNOWN", min(seconds, limit),
                       report=report)


def sentences(*results):
    return explanation.sentences(causes.causes(results))


@pytest.mark.parametrize("options, seconds", [
    ({}, [4, 2, 1, 3, 2]), ({"simulated": True}, [4, 2, 1, 3, 0]),
    ({"simulated": True, "limit": 5}, [2, 1, 0.5, 1.5, 0])])
def test_the_parts_add_up_to_the_time_that_the_study_uses(options, seconds):
    parts = breakdown.seconds_by_part(result(8, 4, 2, 1, 3, start=2, **options))
    assert list(parts.values()) == pytest.approx(seconds)


@pytest.mark.parametrize("extra, cause", [
    ({"search": 4}, "extra search, which costs 75% of the ranks' time: together they search 4.00 "
                    "times as long as 1 rank, for 8.00 times the conflicts, and use 25% of"),
    ({"simplification": 1}, "extra simplification, which costs 50%"),
    ({"exchange": 1}, "the exchange, which costs 50% of the ranks' time: there is a round every "
                      "10.0 ms."),
    ({"waiting": 2, "exchange": 1}, "waiting, which costs 50%"),
    ({"start": 3}, "start-up, which costs 75%")])
def test_the_limit_is_the_part_that_grows_most(extra, cause):
    [sentence] = sentences(result(1, 8), result(2, 4), result(8, **{"search": 1, **extra}))
    assert sentence.startswith(f"What limits auto on 8 ranks is {cause}")
    assert sentence.endswith("Next is the exchange, with 25%.") == ("waiting" in extra)


def test_a_large_part_that_the_ranks_divide_is_no_limit():
    [sentence] = sentences(result(1, 8, 24), result(8, 1, 3, waiting=1))
    assert "is waiting, which costs 20%" in sentence
    assert sentences(result(1, 8, 24), result(8, 1, 3))[0].startswith("Nothing limits")


def test_measured_and_simulated_runs_are_explained_apart():
    measured, simulated = sentences(result(1, 2, start=1), result(2, 1, start=3),
                                    result(1, 4, simulated=True), result(4, 2, simulated=True))
    assert "on 2 ranks is start-up" in measured and "4 ranks (simulated) is extra" in simulated


def test_a_time_out_is_no_measure_of_the_work():
    rows = causes.causes([result(1, 200), result(4, 10), result(1, 8, path="g"),
                          result(4, 4, conflicts=500, path="g")])
    assert rows[1].work.ratio == pytest.approx(2) and rows[1].loss.efficiency == pytest.approx(0.5)
    assert "is unknown" in sentences(result(1, 200), result(4, 10))[0]


def test_the_tables_and_the_csv_have_the_same_figures(tmp_path):
    (tmp_path / "f").touch()
    results = [result(1, 8, path=str(tmp_path / "f")),
               result(4, 2, 1, 0.5, 0.5, 1, conflicts=500, path=str(tmp_path / "f"))]
    (_, times), (_, exchanges) = explanation.tables(causes.causes(results))
    assert times["auto x4"] == ["40.0%", "20.0%", "10.0%", "10.0%", "20.0%", "2.00x conflicts"]
    assert exchanges == {"auto x4": ["25.0%", "10.0%", "20.0", "3.00", "0.15"]}
    _, row = csv.DictReader(io.StringIO(results_csv.csv_text(results, store.Store(tmp_path))))
    assert dict(list(row.items())[15:]) == {
        "search_seconds": "2.0", "simplification_seconds": "1.0", "exchange_seconds": "0.5",
        "waiting_seconds": "0.5", "startup_seconds": "1.0", "conflicts": "2000", "nodes": "0",
        "flips": "28", "work_unit": "conflicts", "work_ratio": "2.0", "imports_used_share": "0.25",
        "repeated_share": "0.1", "round_seconds": "0.02", "round_bytes": "3000", "timeline": ""}


def test_a_timeline_of_thousands_of_ranks_is_small_and_keeps_its_sums():
    ranks, events = 4096, []
    for rank in range(ranks):
        turn = 1_000_000 if rank else 3_000_000
        events += [{"ph": "X", "name": "cdcl" if rank else "simplification", "tid": rank, "ts": 0,
                    "dur": turn},
                   {"ph": "X", "name": "waiting", "tid": rank, "ts": turn, "dur": 4_000_000 - turn}]
    about = {"posse_timeline": 1, "clock": "wall", "ranks": ranks}
    grid = timeline.parse_timeline(result(1, 1), json.dumps(
        {"otherData": about, "traceEvents": events}).encode())
    assert len(grid.bands) == 16 and len(grid.bands[0].columns) <= 8
    assert [rank for band in grid.bands for rank in band.ranks] == list(range(ranks))
    for band in grid.bands:
        assert [sum(column.values()) for column in band.columns] == pytest.approx(
            [1] * len(band.columns))
        busy = sum(column["cdcl"] + column["simplification"] for column in band.columns)
        assert busy * grid.column_seconds == pytest.approx(1 if band.ranks[0] else 3)
