"""bench/cooperation."""

import math
import sys

import pytest

from harness import ROOT, run

sys.path.insert(0, str(ROOT / "bench"))
from posse_study import cooperation, formulas, runs  # noqa: E402

COOPERATION = ROOT / "bench" / "cooperation"
STUDY = """
generate = ["quasigroup --order 12"]
portfolios = ["classic --share none", "classic --share all"]
ranks = [4]
seeds = 2
out = "out"
"""


def results(times):
    return [runs.Result(runs.Run(formulas.Formula(path, "f"), runs.Solver("s"), seed, 99, False),
                        "SAT", seconds)
            for path, each in times.items() for seed, seconds in enumerate(each)]


def test_the_interval_comes_from_the_seeds_and_not_from_the_files():
    fast = results({"a": [1, 1], "b": [1, 1]})
    assert cooperation.gain(results({"a": [2, 2], "b": [8, 8]}), fast) == pytest.approx((4, 1))
    spread = cooperation.gain(results({"a": [1, math.e ** 2], "b": [1, 1]}), fast)
    assert spread == pytest.approx((math.exp(0.5), math.exp(0.98)))


def test_a_study_gives_a_table_and_reuses_its_runs(tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    done = run([COOPERATION, "study.toml"], cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    rows = [line.split(" | ")[0] for line in done.stdout.splitlines()]
    assert rows == ["| family", "| ---", "| quasigroup --order 12", "| all"]
    kept = [path for path in tmp_path.glob("out/*/*") if path.suffix != ".cnf"]
    assert len(kept) == 4 and "unsolved" not in done.stdout
    kept[0].write_text("UNKNOWN critical_path=60 work=60 winner=-\n")
    assert "1 unsolved" in run([COOPERATION, "study.toml"], cwd=tmp_path).stdout


def test_one_seed_is_refused(tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    done = run([COOPERATION, "study.toml", "--seeds", "1"], cwd=tmp_path)
    assert done.returncode == 1 and "two seeds or more" in done.stderr
