"""Where the ranks' time goes: in the report, and in the file of --timeline."""

import collections
import json

import pytest

from harness import generate, solve


@pytest.mark.parametrize("flags, clock", [([], "wall"), (["--deterministic"], "simulated")])
def test_a_timeline_has_each_ranks_work_in_order(flags, clock, tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 220, "--ratio", 4.6)
    _, report = solve(formula, "--portfolio", "cdcl:simplify=3,walksat", *flags,
                      "--timeline", tmp_path / "t.json", ranks=2)
    timeline = json.loads((tmp_path / "t.json").read_text())
    assert timeline["otherData"] == {"posse_timeline": 1, "clock": clock, "ranks": 2}
    ends, seconds = {}, collections.Counter()
    for event in timeline["traceEvents"]:
        if event["ph"] == "X":
            assert event["ts"] == ends.get(event["tid"], event["ts"]) and event["dur"] > 0
            ends[event["tid"]] = event["ts"] + event["dur"]
            seconds[event["tid"], event["name"]] += event["dur"] / 1e6
    time = report["time"]
    assert seconds[0, "cdcl"] + seconds[1, "walksat"] == pytest.approx(time["search"], abs=0.01)
    assert seconds[0, "simplification"] == pytest.approx(time["simplification"], abs=0.002)
    assert time["simplification"] > 0 and time["exchange"] > 0 and (1, "cdcl") not in seconds
    span = report.get("critical_path_seconds", report["seconds"])
    # A rank may work on for a round after the last one that counts.
    assert -0.001 < sum(time.values()) - 2 * span < 0.15


def test_a_series_has_one_timeline_for_all_its_queries(unsatisfiable, tmp_path):
    clauses = [line for line in unsatisfiable.read_text().splitlines() if line[0] not in "cp"]
    queries = [f"a {var} 0" for var in range(1, 6)]
    (tmp_path / "f.icnf").write_text("\n".join(["p inccnf", *clauses, *queries, ""]))
    solve(tmp_path / "f.icnf", "--solo", 0, "--timeline", tmp_path / "t.json", ranks=2)
    events = json.loads((tmp_path / "t.json").read_text())["traceEvents"]
    assert [event["tid"] for event in events if event["ph"] == "M"] == [0, 1]
