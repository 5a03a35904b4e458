"""The command line, on one rank without a launcher."""

import bz2
import csv
import gzip
import json
import lzma
import re
import signal
import subprocess

import pytest

from harness import (ROOT, command, falsified, generate, posse, run, solve, start, status, values,
                     wait_for_line)

COMPRESSORS = {
    "gzip": gzip.compress,
    "xz": lzma.compress,
    "bzip2": bz2.compress,
    "zstd": lambda data: subprocess.check_output(["zstd", "-c"], input=data),
}


def test_sat_prints_a_model_and_exits_10(satisfiable):
    done, report = solve(satisfiable)
    assert (done.returncode, status(done.stdout)) == (10, "SATISFIABLE")
    assert falsified(satisfiable, done.stdout) == 0
    assert (report["schema"], report["status"], report["best_falsified"]) == (1, "SAT", 0)
    assert (report["input"]["variables"], report["input"]["clauses"]) == (200, 840)


def test_unsat_exits_20_unless_told_otherwise(unsatisfiable):
    done = posse(unsatisfiable, "-q")
    assert (done.returncode, done.stdout) == (20, "s UNSATISFIABLE\n")
    assert posse(unsatisfiable, "--exit-codes", "zero").returncode == 0


def test_the_model_gives_unused_variables():
    assert len(values(posse("-", stdin=b"p cnf 6 1\n2 0\n").stdout)) == 6


def test_no_model_still_fills_the_output_file(satisfiable, tmp_path):
    done = posse(satisfiable, "-n", "-q", "--output", tmp_path / "answer")
    assert done.stdout == "s SATISFIABLE\n"
    assert falsified(satisfiable, (tmp_path / "answer").read_text()) == 0


@pytest.mark.parametrize("name", COMPRESSORS)
def test_archives_are_read_whole_or_refused(name, satisfiable):
    compress = COMPRESSORS[name]
    text = satisfiable.read_bytes()
    two_parts = compress(text[:999]) + compress(text[999:])
    assert falsified(satisfiable, posse("-", stdin=two_parts).stdout) == 0
    cut = posse("-", "--relaxed", stdin=compress(text)[:-2])
    assert cut.returncode == 1 and f"{name} archive is damaged" in cut.stderr
    changed = bytearray(compress(text))
    changed[-3] ^= 0x55
    assert posse("-", stdin=bytes(changed)).returncode == 1


def test_a_time_limit_gives_the_best_assignment(endless, tmp_path):
    done, report = solve(endless, "--time-limit", 1, "--best", tmp_path / "best")
    assert (done.returncode, status(done.stdout), report["winner"]) == (0, "UNKNOWN", None)
    assert 0 < falsified(endless, (tmp_path / "best").read_text()) == report["best_falsified"] < 300


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1])
def test_a_signal_gives_unknown_and_the_report(number, endless, tmp_path):
    process = start(command(endless, "--json", tmp_path / "report"))
    wait_for_line(process, "flips/s")
    process.send_signal(number)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert number.name in json.loads((tmp_path / "report").read_text())["reason"]


def test_the_time_limit_holds_while_waiting_for_input(tmp_path):
    run(["mkfifo", tmp_path / "pipe"])
    assert status(posse(tmp_path / "pipe", "--time-limit", 0.1).stdout) == "UNKNOWN"


@pytest.mark.parametrize("arguments, cause", [
    (["--nonsense"], "--nonsense"),
    (["--seed", "-1"], "--seed"),
    (["--time-limit", "nan"], "--time-limit"),
    (["--share", "some"], "--share"),
    (["--strict", "--relaxed"], "--strict"),
    (["--portfolio", "walksat:noise=2"], "noise takes 0..1"),
    (["--portfolio", "wlaksat"], "the engines are"),
    (["--json", "/nonexistent/report"], "/nonexistent/report: cannot write"),
    (["--config", "/nonexistent/config"], "/nonexistent/config: cannot open"),
])
def test_a_bad_option_gets_one_message(arguments, cause, satisfiable):
    done = posse(satisfiable, *arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert cause in done.stderr


def test_a_config_file_yields_to_the_command_line(satisfiable):
    done, report = solve(satisfiable, "--config", ROOT / "tests/samples/config-1.toml", "--seed", 9)
    assert done.stdout == "s SATISFIABLE\n"
    assert (report["seed"], report["deterministic"]) == (9, True)
    assert [engine["name"] for engine in report["engines"]] == ["walksat", "hsat"]


@pytest.mark.parametrize("line", ["sede = 1", "seed = -1", "seed = ", "portfolio = 'x'",
                                  "schema = 2", "quiet = 'maybe'"])
def test_a_bad_config_line_is_named(line, satisfiable, tmp_path):
    (tmp_path / "bad.toml").write_text(f"# first\n{line}\n")
    done = posse(satisfiable, "--config", tmp_path / "bad.toml")
    assert done.returncode == 1 and "bad.toml:2:" in done.stderr


def test_check_accepts_only_a_model(satisfiable):
    model = posse(satisfiable).stdout
    assert posse("check", satisfiable, "-", stdin=model.encode()).returncode == 0
    minisat = "SAT\n" + " ".join(map(str, values(model))) + " 0\n"
    assert posse("check", satisfiable, "-", stdin=minisat.encode()).returncode == 0
    for answer in (b"s SATISFIABLE\nv 1 0\n", b"s UNSATISFIABLE\n", b""):
        assert posse("check", satisfiable, "-", stdin=answer).returncode == 1


def test_engines_and_plan_describe_the_portfolio(satisfiable):
    assert "noise=0.5" in posse("engines").stdout
    plan = posse("plan", satisfiable, "--ranks", 16, "--portfolio", "classic").stdout
    assert plan.count("walksatz") == 8 and "rank 15" in plan


def test_the_report_of_auto_starts_with_the_mix_of_its_plan_and_shows_it_move(tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 220, "--ratio", 4.5)
    [planned] = re.findall(r"starts as (.*)", posse("plan", formula, "--ranks", 1).stdout)
    mixes = solve(formula, "--deterministic")[1]["mixes"]
    first = {name: f"{100 * share:.1f}" for name, share in mixes[0]["shares"].items() if share > 0}
    assert first == dict(re.findall(r"(\w+) ([\d.]+)%", planned))
    assert all(sum(mix["shares"].values()) == pytest.approx(1, abs=0.01) for mix in mixes)
    assert mixes[0]["shares"]["lookahead"] < 0.6 < 0.9 < mixes[-1]["shares"]["lookahead"]
    assert "mixes" not in solve(formula, "--portfolio", "lookahead")[1]


def test_gen_depends_only_on_its_seed():
    first, again, other = (posse("gen", "random", "--k", 3, "--vars", 250, "--ratio", 4.26,
                                 "--seed", seed).stdout for seed in (1, 1, 2))
    assert first == again and first.splitlines()[2:] != other.splitlines()[2:]
    assert "p cnf 250 1065\n" in first
    assert posse("gen", "random", "--k", 5, "--vars", 4).returncode == 1
    assert "50000" in posse("gen", "colouring", "--vertices", 10**7, "--density", 0).stderr


def test_a_trace_follows_each_flip_and_can_be_plotted(unsatisfiable, tmp_path):
    _, report = solve(unsatisfiable, "--portfolio", "gsat:max-flips=300:max-tries=1",
                      "--trace", tmp_path / "t.csv", "--falsifications", tmp_path / "f.csv")
    points = list(csv.DictReader((tmp_path / "t.csv").read_text().splitlines()))
    assert [int(point["flips"]) for point in points] == list(range(301))
    assert min(int(point["falsified"]) for point in points) == report["best_falsified"]
    counts = list(csv.DictReader((tmp_path / "f.csv").read_text().splitlines()))
    assert sum(int(row["count"]) for row in counts) == sum(
        int(point["falsified"]) for point in points[1:])
    assert run([ROOT / "bench/posse-study", "plot-trace", "t.csv"], cwd=tmp_path).returncode == 0
    assert (tmp_path / "trace.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("flags", [[], ["--preprocess"], ["--no-preprocess"]])
def test_a_named_engine_sees_the_formula_as_given_unless_told(flags, tmp_path):
    formula = generate(tmp_path / "f.cnf", "dubois")
    _, report = solve(formula, "--portfolio", "walksat:max-flips=10:max-tries=1", *flags)
    assert report["status"] == ("UNSAT" if flags == ["--preprocess"] else "UNKNOWN")


def assert_extends(new, old):
    if isinstance(old, dict):
        for key, value in old.items():
            assert_extends(new[key], value)
    else:
        assert old is None or type(new) is type(old)


def test_the_report_keeps_the_fields_of_schema_1(tmp_path):
    sample = json.loads((ROOT / "tests/samples/report-1.json").read_text())
    formula = generate(tmp_path / "f.cnf", "pigeons", "--holes", 6)
    _, report = solve(formula, "--portfolio", sample["portfolio"], "--deterministic")
    assert_extends(report, sample)
    for engine, old in zip(report["engines"], sample["engines"], strict=True):
        assert_extends(engine, old)
    assert report["input"]["hash"] == sample["input"]["hash"]
