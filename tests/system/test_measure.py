"""bench/measure, on small inputs. Tests of faults and of resumed proofs run soak and kills."""

import json
import math
import re
import shutil
import sys
from dataclasses import replace

import pytest

from harness import ENV, ROOT, generate, run

sys.path.insert(0, str(ROOT / "bench"))
from posse_measure import (best_engine, cli, cooperation, queries, scratch, series,  # noqa: E402
                           speed)
from posse_study import formulas, runs  # noqa: E402
from posse_study.programs import StudyError, find_program  # noqa: E402

MEASURE = ROOT / "bench" / "measure"
STUDY = """
generate = ["quasigroup --order 12"]
portfolios = ["classic --share none", "classic --share all"]
ranks = [4]
seeds = 2
out = "out"
"""


def cells(text):
    return [re.split(r"  +", line.strip()) for line in text.splitlines()]


def assert_same_figures(means, values):
    """The geometric mean of one value may be rounded the other way."""
    assert [*map(float, means)] == pytest.approx([*map(float, values)], abs=0.011)


@pytest.fixture
def measure(capfd, monkeypatch, tmp_path):
    """Runs a measurement in this process, where a test can shrink it. Gives the cells by line."""
    for name, value in ENV.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("HWLOC_PLUGINS_PATH", "/dev/null")  # mpirun starts faster
    monkeypatch.chdir(tmp_path)

    def rows(*words, codes=(0,)):
        assert cli.main([str(word) for word in words]) in codes
        return cells(capfd.readouterr().out)

    return rows


@pytest.fixture
def loose(tmp_path):
    """It has seven models."""
    (tmp_path / "loose.cnf").write_text("p cnf 3 1\n1 2 3 0\n")
    return tmp_path / "loose.cnf"


@pytest.fixture
def ring(tmp_path):
    """Unsatisfiable at once."""
    return generate(tmp_path / "ring.cnf", "dubois", "--degree", 4)


def test_the_command_lists_its_measurements():
    done = run([MEASURE, "--help"])
    assert len(re.findall(r"(?m)^    [a-z-]+\s", done.stdout)) == len(cli.MEASUREMENTS)


def test_papers(measure, monkeypatch):
    monkeypatch.delenv("POSSE_CORPUS", raising=False)
    lines = [row[0] for row in measure("papers", "--only", "chsat")]
    assert lines[0].startswith("### Tables 1-4") and "not in POSSE_CORPUS" in lines[4]
    measure("papers", "--only", "nobody", codes=[1])


def test_speed(measure, monkeypatch):
    for name, value in {"SIZES": [(3, 250, 1125)], "HUNDRED_MB": (3, 10, 20), "FLIP_SECONDS": 0.03,
                        "EXCHANGE_SECONDS": 0.03, "STOPPING_RANKS": [2]}.items():
        monkeypatch.setattr(speed, name, value)
    rows = measure("speed", "--repeats", 1, "--probsat", "sh -c 'echo flips/sec: 1000000000000'",
                   "--cadical", "true", codes=[1])[1:]
    assert len(rows) == 12 and {row[-1] for row in rows} <= {"met", "MISSED"}
    assert [row[-1] for row in rows if "probSAT" in row[0]] == 5 * ["MISSED"]


def test_best_engine(measure, loose, ring, tmp_path):
    _, first, second, _, mean, *_ = measure("best-engine", loose, ring, "--cache", "kept")
    assert (first[1], second[1]) == ("SAT", "UNSAT") and "of 2 formulas" in mean[0]
    assert first[6] in best_engine.RIVALS["SAT"] and second[6] in best_engine.RIVALS["UNSAT"]
    assert len(list(tmp_path.glob("kept/engines/runs/*"))) == 10 + 7


def test_a_race_counts_cpu_time_and_keeps_its_rows(ring, tmp_path):
    solvers = [f"idle=sh -c 'echo >> {tmp_path}/runs; sleep 0.5; echo s UNSATISFIABLE'",
               "busy=sh -c 'while :; do :; done'"]
    for _ in range(2):
        done = run([MEASURE, "race", ring, "--cpu-limit", 0.3, "--solvers", *solvers], cwd=tmp_path)
        rows = cells(done.stdout)
        assert [row[:2] for row in rows[4:6]] == [["idle", "1/1"], ["busy", "0/1"]]
    assert (tmp_path / "runs").read_text() == "\n"


def test_a_simulated_run_is_held_against_the_index(measure, ring, tmp_path):
    (tmp_path / "index.tsv").write_text("file,status\nring.cnf,SAT\n")
    with pytest.raises(StudyError, match="auto, seed 1: UNSAT, but the formula is known"):
        measure("best-engine", ring)


def results(times):
    return [runs.Result(runs.Run(formulas.Formula(path, "f"), runs.Solver("s"), seed, 99, False),
                        "SAT", seconds)
            for path, each in times.items() for seed, seconds in enumerate(each)]


def test_the_interval_comes_from_the_seeds_and_not_from_the_files():
    fast = results({"a": [1, 1], "b": [1, 1]})
    assert cooperation.gain(results({"a": [2, 2], "b": [8, 8]}), fast) == pytest.approx((4, 1))
    spread = cooperation.gain(results({"a": [1, math.e ** 2], "b": [1, 1]}), fast)
    assert spread == pytest.approx((math.exp(0.5), math.exp(0.98)))


def test_cooperation_gives_a_table_and_reuses_its_runs(measure, tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    done = run([MEASURE, "cooperation", "study.toml"], cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    head, *rows = cells(done.stdout)
    assert head == ["classic --share none", "classic --share all"]
    assert [row[0] for row in rows] == ["quasigroup --order 12", "all"]
    kept = list(tmp_path.glob("out/*/runs/*"))
    assert len(kept) == 4 and "unsolved" not in str(rows)
    kept[0].write_text(json.dumps(json.loads(kept[0].read_text()) | {"status": "UNKNOWN"}))
    assert "1 unsolved" in str(measure("cooperation", "study.toml"))


def test_cooperation_refuses_one_seed(measure, tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    with pytest.raises(StudyError, match="two seeds or more"):
        measure("cooperation", "study.toml", "--seeds", 1)


def test_easy_series(measure, tmp_path):
    (tmp_path / "free.cnf").write_text("p cnf 4 1\n1 2 3 4 0\n")
    _, row = measure("easy-series", "free.cnf", "--queries", 9, "--repeats", 1)
    assert row[:3] == ["free.cnf", "9", "0"]


def test_hard_series(measure, monkeypatch):
    monkeypatch.setattr(series, "HARD", {"machines": lambda: queries.model_checking(3, 2),
                                         "puzzle": lambda: queries.planning(3, 4, 4)})
    assert [row[:3] for row in measure("hard-series")[1:3]] == [
        ["machines", "0", "2"], ["puzzle", "1", "3"]]


def test_models(measure, loose):
    assert [row[2] for row in measure("models", loose, "--ranks", 2)[1:]] == 4 * ["7"]


def test_proofs_take_a_suite_and_a_second_checker(measure, ring, tmp_path):
    shutil.copy(ring, tmp_path / "other.cnf")
    (tmp_path / "suite.txt").write_text("ring.cnf\nother.cnf\n")
    checker = f"sh -c 'test -e {tmp_path}/seen || echo s VERIFIED; touch {tmp_path}/seen'"
    rows = measure("proofs", "suite.txt", "--checker", checker, codes=[1])
    assert rows[1:] == [["other.cnf: sh rejects the proof"], ["count"],
                        ["verified, auto on 1", "1"], ["faults", "1"]]


def test_proof_cost(measure, ring):
    head, row, mean = measure("proof-cost", ring, "--ranks", 1, "--checker", "echo s VERIFIED")
    assert head[-1] == "second checker (s)" and len(row) == 7
    assert_same_figures(mean[0].split()[2:], row[3:4])


def test_proof_cost_of_parts(measure, ring):
    head, row, mean = measure("proof-cost", ring, "--proof-format", "parts", "--checker",
                              "echo s VERIFIED")
    assert "on 2 (s)" in head and len(row) == 10
    assert_same_figures(mean[1:], [*row[3:5], *row[8:]])


def test_resume(measure, unsatisfiable, monkeypatch):
    """The first part gets no time, so that it cannot finish however fast the machine is."""
    def solve(self, *words):
        done = real(self, *words)
        return replace(done, report=done.report | {"seconds": 0.003})

    real = scratch.Scratch.solve
    monkeypatch.setattr(scratch.Scratch, "solve", solve)
    _, row, _ = measure("resume", unsatisfiable, "--ranks", 1, 1)
    assert int(row[1]) > 0 and row[3] == f"{int(row[2]) / int(row[1]):.3f}"


def test_saving(measure, endless):
    _, row = measure("saving", endless, "--ranks", 1, "--seconds", 0.2, "--interval", 0.05,
                     "--repeats", 1, codes=(0, 1))
    assert row[3] == f"{1 - int(row[2]) / int(row[1]):.1%}" and float(row[-1]) > 0


def test_the_profile_has_a_row_for_each_interval(endless):
    done = run([find_program("posse_profile"), endless, "--interval", 0.1, "--rows", 3,
                "--engine", "cdcl:probe-interval=1:sweep=false"])
    head, *rows = [line.split() for line in done.stdout.splitlines()]
    assert len(rows) == 3 and float(rows[2][0]) >= 0.3 and int(rows[2][1]) > 0
    shares = dict(zip(head[8:], zip(*(row[8::2] for row in rows))))
    assert set(shares["sweep"]) == {"0.0%"} != set(shares["vivify"])


def test_time_limit(measure, endless):
    _, row = measure("time-limit", endless, 0.05)
    assert row[0] == "0.05 s" and row[2].startswith("time limit reached")


def test_growth(measure):
    assert [row[:3] for row in measure("growth", "chain", "random", "--size", 30)[1:]] == [
        [shape, size, "SAT"] for shape in ("chain", "random") for size in ("30", "300")]


def test_memory(measure, endless):
    rows = measure("memory", endless, "--minutes", 0.002)[1:]
    assert len(rows) == 20 and float(rows[-1][1]) > 0


@pytest.mark.parametrize("script", ["exit 1", "kill -SEGV $$", "sleep 60"])
def test_a_failed_command_is_not_timed(script, tmp_path, monkeypatch):
    monkeypatch.setattr(scratch, "PATIENCE_SECONDS", 0.05)
    with pytest.raises(StudyError):
        scratch.Scratch(tmp_path).run("sh", "-c", script)


@pytest.mark.parametrize("output, status", [
    ("s SATISFIABLE\nv -1 -2 -3 0\n", "SAT"), ("s UNSATISFIABLE\n", "UNSAT"),
    ("s UNKNOWN\ns SATISFIABLE\nv 1 2 3 0\n", "SAT")])
def test_a_wrong_or_double_answer_is_a_fault(output, status, loose, tmp_path):
    bench = scratch.Scratch(tmp_path)
    with pytest.raises(StudyError):
        bench.check_answer(loose, replace(bench.run("printf", output), report={"status": status}),
                           "SAT")
