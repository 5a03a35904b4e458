"""posse check on lists of models, on projections and on the answers to a series."""

import pytest

from harness import generate, posse

# 3 says whether 1 and 2 differ, and they are not both true.
GATE = "p cnf 3 5\n-1 -2 -3 0\n1 2 -3 0\n1 -2 3 0\n-1 2 3 0\n-1 -2 0\n"
SERIES = "p inccnf\n1 2 0\na -1 0\n-2 3 0\na 2 0\n"


def check(folder, formula, answer, *options):
    (folder / "f.cnf").write_text(formula)
    done = posse("check", folder / "f.cnf", "-", *options, stdin=answer.encode())
    assert (done.returncode == 0) == ("s VERIFIED" in done.stdout)
    return done.stdout + done.stderr


def output(formula, *options):
    return posse("-", *options, stdin=formula.encode()).stdout


def test_every_model_of_a_list_is_checked(tmp_path):
    queens = generate(tmp_path / "queens", "queens", "--n", 8).read_text()
    listed = output(queens, "--models", "all", "-q")
    assert "each of the 92 models satisfies" in check(tmp_path, queens, listed)
    assert "each of the 5 models" in check(tmp_path, queens, output(queens, "--models", 5))
    lines = listed.splitlines(keepends=True)
    height = (len(lines) - 1) // 92
    spoiled = lines[:1 + 50 * height] + [lines[1 + 50 * height].replace("-", "")]
    spoiled += lines[len(spoiled):]
    assert f"-:{2 + 50 * height}: not a model" in check(tmp_path, queens, "".join(spoiled))
    twice = check(tmp_path, queens, listed + "".join(lines[1:1 + height]))
    assert f"-:{len(lines) + 1}: this model repeats that of line 2" in twice
    assert "not a model" in check(tmp_path, queens, listed + "v -1 -2")


def test_one_of_a_thing_is_in_the_singular(tmp_path):
    unit = "p cnf 1 1\n1 0\n"
    assert "1 variable, 1 clause, read" in output(unit)
    assert "satisfies the 1 clause\n" in check(tmp_path, unit, "v 1 0\n")
    assert "the 2 queries of" in check(tmp_path, SERIES, "s SATISFIABLE\nv -1 2 0\n")
    twice = 2 * "s SATISFIABLE\nv 1 0\n"
    assert "the 1 query of" in check(tmp_path, "p inccnf\n1 0\na 1 0\n", twice)


def test_a_projected_model_must_have_a_completion(tmp_path):
    listed = output(GATE, "--models", "all", "--project", "1 2")
    assert "name them with --project" in check(tmp_path, GATE, listed)
    for formula, options in ((GATE, ["--project", "2,1"]), ("c p show 1 2 0\n" + GATE, [])):
        assert "3 models satisfies all 5 clauses once" in check(tmp_path, formula, listed, *options)
        assert "no values of the other" in check(tmp_path, formula, listed + "v 1 2 0\n", *options)
        assert "no true literal" in check(tmp_path, formula, "v 1 0\n", *options)


def test_a_completion_obeys_the_constraints(tmp_path):
    formula = "c ind 1 2 0\np knf 7 2\nx1 2 3 4 5 6 7 0\nk 6 1 2 3 4 5 6 7 0\n"
    assert "s VERIFIED" in check(tmp_path, formula, "v 1 2 0\n")
    assert "no values of the other" in check(tmp_path, formula, "v -1 2 0\n")


def test_an_answer_may_come_twice_but_needs_its_values(tmp_path):
    for options in ([], ["-n"]):
        assert "s VERIFIED" in check(tmp_path, GATE, output(GATE, "--output", "-", *options))
    assert "no true literal" in check(tmp_path, GATE, output(GATE, "-n"))


def test_failed_assumptions_are_no_model(tmp_path):
    assert "its 'f' line" in check(tmp_path, GATE, output(GATE, "--assume", "1 2"))
    assert "s VERIFIED" in check(tmp_path, GATE, output(GATE, "--assume", "1"))


@pytest.mark.parametrize("options", [[], ["--models", "all"]])
def test_the_answers_to_a_series_are_checked(tmp_path, options):
    assert "s VERIFIED" in check(tmp_path, SERIES, output(SERIES, *options))
    refuted = SERIES + "a -1 -2 0\n"
    assert "1 UNSATISFIABLE answer cannot be" in check(tmp_path, refuted, output(refuted, *options))


@pytest.mark.parametrize("values, cause", [
    (["1 2", "1 2 3"], "its query assumes -1"), (["-1 2", "1 2 -3"], "clause 2 has no true"),
    (["-1 2"], "fewer answers"), (["-1 2", "1 2 3", "1 2 3"], "more answers")])
def test_a_model_must_answer_its_own_query(tmp_path, values, cause):
    answers = "".join(f"s SATISFIABLE\nv {model} 0\n" for model in values)
    assert cause in check(tmp_path, SERIES, answers)
