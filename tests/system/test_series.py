"""--assume, --phases, --models, and the inputs that are more than CNF."""

import json
import signal

import pytest

from harness import command, generate, posse, solve, start, wait_for_line

SERIES = "p inccnf\n1 2 0\na -1 0\n-2 3 0\na -1 -3 4 0\na 0\n-1 0\n-3 0\na 0\n"


def file_of(folder, text, name="f.cnf"):
    (folder / name).write_text(text)
    return folder / name


def lines(done):
    return [line for line in done.stdout.splitlines() if not line.startswith("c ")]


def models(done):
    numbers = " ".join(line[2:] for line in lines(done) if line.startswith("v ")) + " "
    return [tuple(map(int, model.split())) for model in f" {numbers}".split(" 0 ")[:-1]]


def test_assumptions_hold_or_fail(tmp_path):
    formula = file_of(tmp_path, "p cnf 3 2\n1 3 0\n2 0\n")
    done = posse(formula, "--assume", "-1")
    assert (done.returncode, lines(done)) == (10, ["s SATISFIABLE", "v -1 2 3 0"])
    done, report = solve(formula, "--assume", "1 -2", "--output", tmp_path / "answer")
    assert (done.returncode, lines(done)) == (20, ["s UNSATISFIABLE", "f -2 0"])
    assert (tmp_path / "answer").read_text() == "s UNSATISFIABLE\nf -2 0\n"
    assert report["failed_assumptions"] == [-2] and report["winner"]["engine"] == "cdcl"
    config = file_of(tmp_path, "assume = [-1, -3]\n", "config.toml")
    assert posse(formula, "--config", config).returncode == 20


@pytest.mark.parametrize("ranks, options", [(0, []), (3, []), (3, ["--solo", 0])])
def test_each_query_gets_its_lines(ranks, options, tmp_path):
    done, report = solve(file_of(tmp_path, SERIES), *options, "--exit-codes", "zero", ranks=ranks)
    first, model, second, failed, third, _, last, none = lines(done)
    assert [first, second, third, last] == 2 * ["s SATISFIABLE", "s UNSATISFIABLE"]
    assert (model, none) == ("v -1 2 0", "f 0") and {"-1", "-3"} <= set(failed.split())
    assert report["queries"] == {"woke_portfolio": 4 if options else 0, "SAT": 2, "UNSAT": 2,
                                 "UNKNOWN": 0}


@pytest.mark.parametrize("rest, code", [
    ("a -1 0\na 0\n", 10), ("a 2 0\na -1 0\n", 10), ("a -2 0\na 0\na -1 0\n", 10),
    ("a -1 0\na -2 0\n", 20), ("a 0\n3 0\na -2 0\n", 20), ("a 0\na -2 0\n3 0\n", 20),
    ("a -1 0\na 0\n-1 0\n", 10)])
def test_the_queries_after_the_last_clause_decide_together(rest, code, tmp_path):
    text = "p inccnf\n1 0\n2 0\n" + rest
    report, best = tmp_path / "report", tmp_path / "best"
    for source, piped in ((file_of(tmp_path, text), ""), ("-", text)):
        done = posse(source, "--json", report, "--best", best, stdin=piped.encode())
        fields = json.loads(report.read_text())
        assert (done.returncode, fields["status"]) == (code, "SAT" if code == 10 else "UNSAT")
        assert fields.get("failed_assumptions") == (None if code == 10 else [-2])
        assert code == 20 or best.read_text() == "c falsified clauses: 0\nv 1 2 0\n"
        refuted = rest.count("a -")
        assert f"{rest.count('a') - refuted} satisfiable, {refuted} unsatisfiable" in done.stdout


def test_the_winner_is_that_of_the_query_that_decides(tmp_path):
    formula = file_of(tmp_path, "p inccnf\n1 2 0\na -1 0\na 1 -1 0\n")
    done, report = solve(formula, "--portfolio", "probsat")
    assert (done.returncode, report["winner"]) == (10, {"rank": 0, "engine": "probsat"})


def test_an_unknown_cube_outweighs_the_refuted_ones(tmp_path):
    formula = file_of(tmp_path, "p inccnf\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\na 0\na 1 0\n")
    done, report = solve(formula, "--portfolio", "walksat:max-tries=1:max-flips=9")
    assert lines(done) == ["s UNKNOWN", "s UNSATISFIABLE", "f 1 0"]
    assert (done.returncode, report["status"], report["winner"]) == (0, "UNKNOWN", None)
    assert (report["reason"], report["best_falsified"]) == ("every engine gave up", 1)


@pytest.mark.parametrize("text, options", [
    ("p cnf 1 2\n1 0\n0\n", ["--portfolio", "probsat"]),
    ("p cnf 2 3\n1 0\n-1 2 0\n-2 0\n", ["--portfolio", "probsat", "--preprocess"]),
    ("p cnf 2 2\n-1 2 0\n-1 -2 0\n", ["--portfolio", "probsat", "--assume", "1"]),
    ("p inccnf\n1 0\na -1 0\n", ["--portfolio", "walksat"])])
def test_no_local_search_is_credited_with_a_refutation(text, options, tmp_path):
    done, report = solve(file_of(tmp_path, text), *options)
    assert (done.returncode, report["winner"]) == (20, None)
    assert " won " not in done.stdout and "found the contradiction" in done.stdout


def test_queries_after_the_time_limit_are_unknown(endless, tmp_path):
    clauses = "".join(line for line in endless.open() if line[0] not in "cp")
    done = posse(file_of(tmp_path, f"p inccnf\na 0\n{clauses}a 0\na 1 0\n"), "-t", 1, "-n", ranks=2)
    assert lines(done) == ["s SATISFIABLE", "s UNKNOWN", "s UNKNOWN"]


def test_a_run_starts_from_the_best_of_another(satisfiable, tmp_path):
    best = tmp_path / "best"
    first = posse(satisfiable, "--best", best)
    done, report = solve(satisfiable, "--phases", best, "--portfolio", "walksat", "--seed", 5)
    assert models(done) == models(first) and report["engines"][0]["flips"] == 0


@pytest.mark.parametrize("ranks", [0, 3])
def test_all_models_are_listed_once(ranks, tmp_path):
    queens = generate(tmp_path / "f.cnf", "queens", "--n", 8)
    done, report = solve(queens, "--models", "all", "--output", tmp_path / "out", ranks=ranks)
    assert len(models(done)) == len(set(models(done))) == report["models"] == 92
    assert report["models_complete"] and done.stdout.count("s SAT") == 1
    assert (tmp_path / "out").read_text().splitlines() == lines(done)
    done, report = solve(queens, "--models", 5, ranks=ranks)
    assert len(set(models(done))) == report["models"] == 5 and not report["models_complete"]


def test_a_projection_comes_from_the_option_or_else_the_file(tmp_path):
    formula = file_of(tmp_path, "c ind 3 0\np cnf 4 1\nc p show 1 0\n1 3 0\n")
    assert sorted(models(posse(formula, "--models", "all"))) == [(-1, 3), (1, -3), (1, 3)]
    assert sorted(models(posse(formula, "--models", "all", "--project", "4"))) == [(-4,), (4,)]
    assert [len(model) for model in models(posse(formula))] == [4]
    typed = file_of(tmp_path, "p cnf 4 1\nC IND: 2,4 0\n1 3 0\n", "typed.cnf")
    assert sorted(models(posse(typed, "--models", "all"))) == [(-2, -4), (-2, 4), (2, -4), (2, 4)]
    done, report = solve(formula, "--models", "all", "--assume", "-1 -3")
    assert (report["models"], report["models_complete"], done.returncode) == (0, True, 20)


def test_an_endless_list_ends_with_its_reader_or_a_signal(tmp_path):
    formula = file_of(tmp_path, "p cnf 100 1\n1 2 0\n")
    words = command(formula, "--models", "all", "--json", tmp_path / "report")
    process = start(words)
    wait_for_line(process, "^v ")
    process.stdout.close()
    assert process.wait() == 10
    process = start(words + ["-n"])
    wait_for_line(process, "^s SATISFIABLE")
    process.send_signal(signal.SIGTERM)
    assert process.wait() == 10
    assert not json.loads((tmp_path / "report").read_text())["models_complete"]


def test_models_of_constraints_give_the_users_variables(tmp_path):
    formula = file_of(tmp_path, "p knf 8 2\nx1 2 3 4 5 6 7 8 0\nk 5 1 2 3 4 5 6 7 8 0\n")
    listed = models(posse(formula, "--models", "all"))
    assert len(set(listed)) == len(listed) == 56 + 8 and {len(model) for model in listed} == {8}
    answer = file_of(tmp_path, posse(formula, ranks=2).stdout, "answer")
    assert "and 2 constraints" in posse("check", formula, answer).stdout
    for values, cause in [("1 2 3 4 5 6 -7 -8", "XOR 1"), ("1 2 3 -4 -5 -6 -7 -8", "cardinality"),
                          ("1 2 3 4 5", "without a value")]:
        done = posse("check", formula, "-", stdin=f"v {values} 0\n".encode())
        assert done.returncode == 1 and cause in done.stderr


@pytest.mark.parametrize("encoding", ["binary", "lrat"])
def test_a_proof_is_of_the_copy(encoding, tmp_path):
    every = "1 2 3 4 5 6 7 8 9"
    formula = file_of(tmp_path, f"p cnf+ 9 3\nx{every} 0\n{every} >= 4\n{every} <= 4\n")
    copy, proof = generate(tmp_path / "copy.cnf", "copy", formula), tmp_path / "proof"
    done = posse(formula, "--proof", proof, "--proof-format", encoding)
    assert done.returncode == 20 and "posse gen copy" in done.stdout
    assert posse("check", "--strict", copy, "--proof", proof).returncode == 0
    assert posse("check", formula, "--proof", proof).returncode == 0


@pytest.mark.parametrize("text, options, cause", [
    ("p cnf 2 1\n1 0\n", ["--assume", "1 x"], "--assume: expected a literal, found 'x'"),
    ("p cnf 2 1\n1 0\n", ["--assume", "1 0 2"], "found '0'"),
    ("p cnf 2 1\n1 0\n", ["--assume", "3"], "no variable 3"),
    ("p cnf 2 1\n1 0\n", ["--project", "-1"], "expected a variable"),
    ("p cnf 2 1\n1 0\n", ["--project", "3"], "no variable 3"),
    ("p cnf 2 1\n1 0\n", ["--models", "0"], "from 1 up"),
    ("p cnf 2 1\n1 0\n", ["--phases", "missing"], "missing"),
    ("p cnf 2 1\n1 0\n", ["--assume", "1", "--proof", "p"], "--proof cannot be combined"),
    ("p cnf 2 1\nc ind 1\n1 0\n", ["--models", "2"], "f.cnf:2:"),
    ("p cnf 2 1\nx1 2 0\n", ["--strict"], "f.cnf:2: an XOR line"),
    (SERIES, ["--checkpoint", "state"], "--checkpoint cannot be combined")])
def test_a_bad_request_is_refused(text, options, cause, tmp_path):
    done = posse(file_of(tmp_path, text), "-q", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "") and cause in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["f.cnf"]
