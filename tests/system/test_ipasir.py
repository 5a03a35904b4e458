"""Posse behind the IPASIR interface, and other solvers behind it in Posse's portfolio."""

import re
from pathlib import Path

import pytest

from harness import ENV, POSSE, ROOT, falsified, generate, posse, run, solve, status

BUILD = Path(POSSE).parent
EMBED = ROOT / "tests" / "embed"


def compile_to(path, *words):
    done = run([*words, "-o", path])
    assert done.returncode == 0, done.stderr
    return path


def caller(folder, *libraries):
    return compile_to(folder / "caller", "cc", f"-I{ROOT}/include", EMBED / "ipasir_caller.c",
                      f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", *libraries)


@pytest.fixture(scope="module")
def cadical(tmp_path_factory):
    archive = run(["c++", "-print-file-name=libcadical.a"]).stdout.strip()
    return compile_to(tmp_path_factory.mktemp("ipasir") / "libcadical.so", "c++", "-shared",
                      "-Wl,--whole-archive", archive, "-Wl,--no-whole-archive")


def test_a_c_program_runs_on_the_shared_library_without_mpi(tmp_path):
    program = caller(tmp_path, "-lposse-ipasir")
    assert run([program]).stdout == "learned\nlearned\ndone\n"
    assert "libmpi" not in run(["ldd", program]).stdout
    names = run(["nm", "-D", "--defined-only", BUILD / "libposse-ipasir.so"]).stdout.split()[2::3]
    assert len(names) == 10 and all(name.startswith("ipasir_") for name in names)


def test_the_archive_links_as_the_manual_says(tmp_path):
    page = (ROOT / "docs/reference/libraries.md").read_text()
    [line] = re.findall(r"libposse-ipasir\.a (-l.*)", page)
    program = caller(tmp_path, BUILD / "libposse-ipasir.a", *line.split())
    assert run([program]).stdout == "learned\nlearned\ndone\n"
    for portfolio, cause in [("nonsense", "no engine"), ("ipasir:library=x.so", "cannot name")]:
        done = run([program], env=dict(ENV, POSSE_PORTFOLIO=portfolio))
        assert done.returncode != 0 and cause in done.stderr


def test_under_mpirun_one_copy_runs_and_the_others_search(tmp_path):
    program = caller(tmp_path, "-lposse-ipasir-mpi")
    assert run([program]).stdout == "learned\nlearned\ndone\n"
    # Rank 0 can refute nothing.
    done = run(["mpirun", "--oversubscribe", "-np", 3, program],
               env=dict(ENV, POSSE_PORTFOLIO="walksat,cdcl,counting"))
    assert (done.returncode, done.stdout, done.stderr) == (0, "silent\nsilent\ndone\n", "")


def test_another_solver_answers(cadical, satisfiable, unsatisfiable):
    portfolio = f"ipasir:library={cadical}"
    done, report = solve(satisfiable, "--portfolio", portfolio)
    assert falsified(satisfiable, done.stdout) == 0 and report["winner"]["engine"] == "ipasir"
    assert solve(unsatisfiable, "--portfolio", portfolio + "*2")[1]["status"] == "UNSAT"
    done = posse(satisfiable, "--portfolio", "ipasir:library=libcadical.so", "--assume", "1 -1",
                 cwd=cadical.parent)
    assert done.returncode == 20


def test_clauses_pass_both_ways(cadical, tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 230, "--ratio", 4.6)
    _, report = solve(formula, "--portfolio", f"ipasir:library={cadical}:import-length=8,cdcl",
                      ranks=2)
    assert report["status"] == "UNSAT"
    for engine in report["engines"]:
        assert engine["clauses_exported"] > 0 and engine["clauses_imported"] > 0


def test_it_takes_turns_with_others_and_stops_on_time(cadical, endless):
    done, report = solve(endless, "--portfolio", f"ipasir:library={cadical},walksat", "-t", 0.5)
    assert status(done.stdout) == "UNKNOWN"
    assert all(engine["seconds"] > 0 for engine in report["engines"])


def test_posse_can_be_the_other_solver(unsatisfiable):
    portfolio = f"ipasir:library={BUILD}/libposse-ipasir.so,walksat"
    assert solve(unsatisfiable, "--portfolio", portfolio)[1]["status"] == "UNSAT"


def test_a_bad_library_is_refused_before_the_search(cadical, endless, tmp_path):
    lacking = compile_to(tmp_path / "lacking.so", "cc", "-shared", "-fPIC",
                         EMBED / "faulty_ipasir.c")
    for options, cause in [([f"ipasir:library={tmp_path}/none.so"], "cannot load"),
                           ([f"ipasir:library={endless}"], "cannot load"),
                           ([f"ipasir:library={lacking}"], "lacks ipasir_val"),
                           (["ipasir"], "library=PATH"),
                           ([f"ipasir:library={cadical}", "--proof", tmp_path / "p"], "proof")]:
        done = posse(endless, "--portfolio", "walksat," + options[0], *options[1:])
        assert (done.returncode, done.stdout) == (1, "") and cause in done.stderr


@pytest.mark.parametrize("clause, query", [
    ("-1 -2", []), ("-1 -2", ["--assume", "1"]), ("1 2", ["--assume", "2 -1"])])
def test_a_false_model_is_never_printed(clause, query, tmp_path):
    """The liar makes all variables true, against the clause or against an assumption."""
    liar = compile_to(tmp_path / "liar.so", "cc", "-shared", "-fPIC", "-DWITH_VAL",
                      EMBED / "faulty_ipasir.c")
    (tmp_path / "f.cnf").write_text(f"p cnf 2 1\n{clause} 0\n")
    done = posse(tmp_path / "f.cnf", "-q", "--portfolio", f"ipasir:library={liar}", *query)
    assert (done.returncode, done.stdout) == (1, "") and "does not satisfy" in done.stderr
