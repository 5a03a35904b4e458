"""posse-study."""

import csv
import json
import os
import re
import shutil
import signal
import subprocess
import sys

import pytest

from harness import ENV, ROOT, generate, run, start

sys.path.insert(0, str(ROOT / "bench"))
from posse_study import (breakdown, compare, formulas, runs, scores, slurm, store,  # noqa: E402
                         survival, timeline)
from posse_study.programs import StudyError  # noqa: E402

STUDY = ROOT / "bench" / "posse-study"
# Without site-packages there is no matplotlib, which takes long to load.
BARE_STUDY = [sys.executable, "-S", "-E", STUDY]
AWKWARD = "=a b'c\"$(touch x)$<i>.cnf"


def rows(folder):
    with (folder / "results.csv").open(newline="") as table:
        return list(csv.DictReader(table))


def test_a_study_from_toml_writes_its_reports(tmp_path):
    (tmp_path / "in").mkdir()
    generate(tmp_path / "in" / AWKWARD, "planted", "--vars", 50)
    shutil.copy(ROOT / "tests/samples/study-1.toml", tmp_path)
    done = run([STUDY, "study-1.toml", "--simulate", "always"], cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    results = rows(tmp_path / "out")
    assert len(results) == 2 * 2 * 2 and {row["status"] for row in results} == {"SAT", "UNSAT"}
    assert results[0]["file"] == "'" + AWKWARD and results[0]["simulated"] == "1"
    page = (tmp_path / "out" / "report.html").read_text()
    assert "&lt;i&gt;" in page and "<i>" not in page and "(simulated)" in page
    assert page.count('src="data:image/png') == page.count("src=") > 0
    assert not (tmp_path / "x").exists()
    linked = {tmp_path / "out" / link for link in re.findall(r'href="(?!https:)([^"]*)"', page)}
    plots = {path for path in (tmp_path / "out").rglob("*")
             if path.suffix in (".png", ".pdf", ".svg")}
    assert linked == plots | {tmp_path / "out/timeline.perfetto.json"}
    assert {tmp_path / "out" / place / f"{name}.{ending}" for ending in ("png", "pdf", "svg")
            for place in (".", "families/in", "families/pigeons-holes-4")
            for name in ("speed-up", "time-breakdown", "cactus")} < plots
    assert (tmp_path / "out/timeline.svg") in plots and "pigeons --holes 4 --seed=1" in page


def test_without_matplotlib_a_study_has_its_tables(tmp_path, satisfiable):
    words = [satisfiable, "--ranks", "1,2"]
    done = run([*BARE_STUDY, *words], cwd=tmp_path)
    assert done.returncode == 0 and "plots need matplotlib" in done.stderr
    results = rows(tmp_path / "study")
    assert [row["status"] for row in results] == ["SAT", "SAT"]
    page = tmp_path / "study" / "report.html"
    assert "<th>speed-up" in page.read_text() and "<img" not in page.read_text()
    assert run([STUDY, *words], cwd=tmp_path).returncode == 0
    assert "speed-up plot" in page.read_text() and rows(tmp_path / "study") == results


def test_an_interrupted_study_neither_loses_nor_repeats_a_run(tmp_path, unsatisfiable):
    peer = f"sh -c 'sleep 0.2; echo {{seed}} >> {tmp_path}/log; echo s UNSATISFIABLE' {{file}}"
    words = [STUDY, unsatisfiable, "--ranks", 1, "--seeds", 5, "--peer", peer,
             "--out", tmp_path / "out"]
    process = start(words, stderr=subprocess.PIPE)
    shown = ""
    while "4/10" not in shown:
        shown += process.stderr.read(1)
        assert process.poll() is None
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    before = {path: path.read_bytes() for path in (tmp_path / "out/runs").glob("*.json")}
    assert 4 <= len(before) < 10
    assert run([*BARE_STUDY, *words[1:]]).returncode == 0
    assert all(path.read_bytes() == data for path, data in before.items())
    assert (tmp_path / "log").read_text().split() == ["1", "2", "3", "4", "5"]
    assert len(rows(tmp_path / "out")) == 10


@pytest.mark.parametrize("lie", ["echo s UNSATISFIABLE", "echo s SATISFIABLE; echo v 1 0"])
def test_a_wrong_answer_is_caught(lie, satisfiable):
    done = run([STUDY, "compare", satisfiable, "--posse", "1", "--peer", f"sh -c '{lie}'"])
    assert done.returncode == 1
    assert done.stdout.splitlines()[-1].split()[:3] == ["sh", "0/1", "1"]


def test_a_time_out_is_kept_as_censored(tmp_path, endless):
    done = run([*BARE_STUDY, endless, "--ranks", 1, "--peer", "sh -c 'sleep 60'",
                "--time-limit", 0.2, "--out", tmp_path / "out"])
    assert done.returncode == 0, done.stderr
    own, peer = rows(tmp_path / "out")
    assert [(row["censored"], row["seconds"]) for row in (own, peer)] == 2 * [("1", "0.2")]
    assert own["search_seconds"] and set(list(peer.values())[15:]) == {""}


@pytest.mark.parametrize("line", ["rank = [1]", "ranks = [0]", "seeds = 'many'", "schema = 2", "["])
def test_a_bad_study_file_is_named(line, tmp_path):
    (tmp_path / "bad.toml").write_text(line)
    done = run([STUDY, "bad.toml"], cwd=tmp_path)
    assert done.returncode == 1 and done.stderr.startswith("posse-study: error: bad.toml")


def result(ranks, seconds, name="f", simulated=False):
    solver = runs.Solver("auto", ranks, simulated=simulated)
    one = runs.Run(formulas.Formula(name, "family"), solver, 1, 10)
    return runs.Result(one, "SAT" if seconds < 10 else "UNKNOWN", seconds)


def test_time_outs_count_in_the_statistics():
    slow = [result(1, 2), result(1, 4), result(1, 10), result(1, 10)]
    assert scores.par2(slow) == 11.5
    assert survival.solved_share(slow) == [(2, 0.25), (4, pytest.approx(0.5))]
    assert survival.speed_ups(slow + [result(4, 1), result(4, 3)])[1].value == pytest.approx(6.5)
    never = [result(1, 10, "g"), result(4, 10, "g")]
    bound = survival.speed_ups([result(1, 10), result(4, 2), *never])
    assert [(round(row.value), row.formulas, row.baseline_censored) for row in bound] == [(5, 1, 1)]


def test_no_ratio_mixes_measured_and_simulated_times(capsys):
    results = [result(1, 8), result(2, 5), result(1, 2.5, simulated=True),
               result(4, 1, simulated=True)]
    rows = survival.speed_ups(results)
    assert [(row.solver.label, round(row.value, 2)) for row in rows] == [
        ("auto x1", 1), ("auto x2", 1.6), ("auto x1 (simulated)", 1), ("auto x4 (simulated)", 2.5)]
    compare.print_scores(results)
    assert re.findall(r"([\d.]+)x on", capsys.readouterr().out) == ["1.00", "0.62", "1.00", "0.40"]


def test_one_of_a_thing_is_singular(tmp_path, unsatisfiable):
    done = run([*BARE_STUDY, unsatisfiable, "--ranks", 1], cwd=tmp_path)
    text = done.stdout + (tmp_path / "study" / "report.html").read_text()
    assert re.findall(r"\b1 (?:UNSAT )?(formulas?|runs?|answers?)", text) == [
        "formula", "answer", "run", "formula", "answer"]


def test_a_crowded_study_also_simulates_its_baseline(tmp_path, unsatisfiable):
    core = min(os.sched_getaffinity(0))
    done = run([*BARE_STUDY, unsatisfiable, "--ranks", "1,2"], cwd=tmp_path,
               preexec_fn=lambda: os.sched_setaffinity(0, {core}))
    assert done.returncode == 0, done.stderr
    assert [(row["ranks"], row["simulated"]) for row in rows(tmp_path / "study")] == [
        ("1", "0"), ("1", "1"), ("2", "1")]
    stored = [json.loads(path.read_text()) for path in (tmp_path / "study/runs").glob("*.json")]
    paths = {one["run"]["solver"]["ranks"]: one["report"]["critical_path_seconds"]
             for one in stored if one["report"]["deterministic"]}
    assert f"speed-up of auto x2 (simulated): {paths[1] / paths[2]:.2f}" in done.stdout
    assert "3 of 3 UNSAT answers had no known answer" in done.stdout


def test_a_stored_result_is_found_and_read(tmp_path):
    [sample] = (ROOT / "tests/samples/study-runs-1").iterdir()
    shutil.copytree(sample.parent, tmp_path / "runs")
    (tmp_path / "one.cnf").write_text("p cnf 1 1\n1 0\n")
    wanted = runs.Run(formulas.Formula(str(tmp_path / "one.cnf"), "any"),
                      runs.Solver("auto", 1, ("--portfolio", "auto")), 1, 60.0)
    found = store.Store(tmp_path).result(wanted)
    assert (found.status, found.seconds) == ("SAT", json.loads(sample.read_text())["seconds"])


def test_a_study_of_an_earlier_version_opens_whole(tmp_path):
    shutil.copytree(ROOT / "tests/samples/study-runs-1", tmp_path / "study/runs")
    (tmp_path / "one.cnf").write_text("p cnf 1 1\n1 0\n")
    done = run([*BARE_STUDY, "one.cnf", "--ranks", "1,2", "--simulate", "never"], cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    old, new = rows(tmp_path / "study")
    assert list(old)[:15] == [
        "schema", "file", "family", "solver", "ranks", "seed", "status", "seconds", "censored",
        "simulated", "time_limit", "winner", "peak_bytes", "note", "path"]
    assert (old["schema"], old["seconds"], set(list(old.values())[15:])) == ("1", "0.0392", {""})
    assert float(new["startup_seconds"]) > 0 and new["work_ratio"] == ""
    assert "What limits auto on 2 ranks is unknown" in done.stdout
    assert "made 1 run without" in (tmp_path / "study/report.html").read_text()


def test_results_of_another_build_are_noticed(tmp_path, monkeypatch):
    kept, noticed = store.Store(tmp_path), []
    for build in ("old", "old", "new", "old"):
        (tmp_path / build).write_text(build)
        monkeypatch.setenv("POSSE", str(tmp_path / build))
        noticed.append(kept.record_program())
        (tmp_path / "runs" / "one.json").touch()
    assert noticed == [False, False, True, True]


def test_a_closed_pipe_ends_a_benchmark_quietly(satisfiable):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as closed:
        done = subprocess.run([STUDY, "compare", satisfiable, "--posse", "1"], stdout=closed,
                              stderr=subprocess.PIPE, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (128 + signal.SIGPIPE, "")


@pytest.fixture
def trace(tmp_path):
    (tmp_path / "trace.csv").write_text("engine,rank,slot,flips,falsified\ngsat,0,0,1,2\n")
    return tmp_path / "trace.csv"


def test_a_plot_that_cannot_be_written_is_an_error(trace):
    done = run([STUDY, "plot-trace", trace, "--output", "no/plot.png"], cwd=trace.parent)
    assert done.returncode == 1
    assert done.stderr.startswith("posse-study: error: ") and "no/plot.png" in done.stderr


def test_a_plot_without_matplotlib_is_an_error(trace):
    done = run([*BARE_STUDY, "plot-trace", trace], cwd=trace.parent)
    assert done.returncode == 1
    assert done.stderr.startswith("posse-study: error: plots need matplotlib")


def test_peers_may_not_share_a_name(satisfiable):
    done = run([STUDY, "compare", satisfiable, "--peer", "true a", "--peer", "true b"])
    assert done.returncode == 1 and "the same name" in done.stderr


def test_a_posse_that_must_be_killed_is_an_error(tmp_path, endless, monkeypatch):
    monkeypatch.setattr(runs, "GRACE_SECONDS", -59.5)
    one = runs.Run(formulas.Formula(str(endless), "any"), runs.Solver("auto"), 1, 60)
    kept = store.Store(tmp_path)
    assert kept.obtain(one).status == kept.result(one).status == "ERROR"


def test_a_late_model_exposes_a_wrong_unsat(tmp_path):
    (tmp_path / "one.cnf").write_text("p cnf 1 1\n1 0\n")
    formula = formulas.Formula(str(tmp_path / "one.cnf"), "any")
    peers = runs.parse_peers(["late=sh -c 'echo s SATISFIABLE; echo v 1 0; sleep 60'",
                              "liar=sh -c 'echo s UNSATISFIABLE'"])
    results = runs.cross_checked([runs.execute(runs.Run(formula, peer, 1, limit))
                                  for peer, limit in zip(peers, (0.5, 60))])
    assert [result.status for result in results] == ["UNKNOWN", "WRONG"]


def test_simulated_runs_have_arrays_of_their_own(tmp_path, satisfiable, monkeypatch):
    calls = []
    monkeypatch.setattr(slurm, "_call", lambda words, _: calls.append(words))
    solvers = [runs.Solver("peer", command=("true",)), runs.Solver("auto", 1, simulated=True),
               runs.Solver("auto", 4, simulated=True)]
    slurm.run_on_slurm([runs.Run(formulas.Formula(str(satisfiable), "any"), solver, 1, 60)
                        for solver in solvers], store.Store(tmp_path), [], lambda: None)
    assert [(*words[1:3], "--launcher=mpirun" in words) for words in calls if "sweep" in words] == [
        ("--ntasks=1", "--time=4", False), ("--ntasks=1", "--time=5", True),
        ("--ntasks=1", "--time=9", True)]


def test_the_cluster_study_submits_an_array_for_each_rank_count(tmp_path):
    for name, script in (("sbatch", f'echo "$@" >> {tmp_path}/submitted'), ("squeue", ""),
                         ("scontrol", "")):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    done = run([*BARE_STUDY, ROOT / "bench/studies/cluster.toml", "--sbatch=--partition=large"],
               env=dict(ENV, PATH=f"{tmp_path}:{ENV['PATH']}"), cwd=tmp_path)
    assert done.returncode == 1 and "12 jobs left no result" in done.stderr
    assert re.findall(r"--ntasks=(\d+) --time=(\d+) --partition=large .*--array=1-3 ",
                      (tmp_path / "submitted").read_text()) == [
        ("64", "9"), ("256", "9"), ("1024", "9"), ("4096", "10")]
    tasks = [json.loads(path.read_text())["run"] for path in tmp_path.glob("*/runs/*.task")]
    assert len(tasks) == 12 and not any(task["solver"]["simulated"] for task in tasks)
    assert [task["solver"]["ranks"] for task in tasks if task["wants_timeline"]] == 3 * [4096]


def test_a_jobs_run_keeps_its_figures_and_its_timeline(tmp_path, unsatisfiable):
    kept = store.Store(tmp_path)
    # Otherwise one rank might answer before any round has ended.
    solver = runs.Solver("cdcl", 2, ("--portfolio", "cdcl", "--deterministic"))
    one = runs.Run(formulas.Formula(str(unsatisfiable), "any"), solver, 1, 60, wants_timeline=True)
    assert run([*BARE_STUDY, "--task", kept.write_task(one)]).returncode == 0
    made = kept.result(one)
    assert "engines" not in made.report and breakdown.work(made, "conflicts") > 0
    assert sum(breakdown.seconds_by_part(made).values()) == pytest.approx(made.seconds)
    assert breakdown.round_bytes(made) > 0 and 0 < breakdown.round_seconds(made) < made.seconds
    assert [band.ranks for band in timeline.telling_timeline([made], kept).bands] == [
        range(1), range(1, 2)]
    kept.timeline(one).write_bytes(kept.timeline(one).read_bytes()[:-20])
    with pytest.raises(StudyError, match="is damaged"):
        timeline.telling_timeline([made], kept)
