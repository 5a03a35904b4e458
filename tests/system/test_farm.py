"""Under mpirun: tasks that each call Posse for their own ends, and wrappers around one run."""

import sys

import pytest

from farm import OWN_FORMULAS, assert_solved, prepare, ranks_in, run_script
from harness import ENV, POSSE, command, posse, run, status

MPIRUN = command(ranks=2)[:-1]
# No test but those of the wait itself may come to its end.
PATIENT = dict(ENV, POSSE_JOIN_SECONDS="1000")
HASTY = dict(ENV, POSSE_JOIN_SECONDS="0.2")

MPI_PROGRAM = """
import ctypes, os, subprocess, sys
mpi = ctypes.CDLL("libmpi.so", ctypes.RTLD_GLOBAL)
mpi.MPI_Init(None, None)
with open("out." + sys.argv[1], "w") as out:
    subprocess.run([os.environ["POSSE"], "0.cnf"], stdout=out, check=True)
subprocess.run([os.environ["POSSE"], "--version"], check=True)
mpi.MPI_Finalize()
"""


@pytest.fixture
def folder(tmp_path):
    return prepare(tmp_path)


def farm(folder, text, *arguments, env=PATIENT, **options):
    return run_script(MPIRUN, folder, text, *arguments, env=env, **options)


@pytest.mark.parametrize("way", OWN_FORMULAS)
def test_each_task_solves_its_own_formula(way, folder):
    done = farm(folder, OWN_FORMULAS[way])
    assert (done.returncode, done.stderr) == (0, "")
    for rank in (0, 1):
        assert_solved(folder, rank)


def test_later_calls_run_alone_after_a_common_first_one(folder):
    done = farm(folder, '''"$POSSE" --version; "$POSSE" 0.cnf --json first
        "$POSSE" $R.cnf > out.$R; "$POSSE" check $R.cnf out.$R
        [ $R = 0 ] || "$POSSE" $R.cnf > again.$R''')
    assert (done.returncode, done.stderr, ranks_in(folder / "first")) == (0, "", 2)
    assert done.stdout.count("s VERIFIED") == done.stdout.count(posse("--version").stdout) == 2
    assert_solved(folder, 1, "again")


@pytest.mark.parametrize("other", ["true", "until [ -e over ]; do sleep 0.1; done"])
def test_a_task_that_never_calls_is_waited_for_once(other, folder):
    done = farm(folder, f'''if [ $R = 0 ]; then {other}; exit; fi
        "$POSSE" 1.cnf > out.1; "$POSSE" 1.cnf > again.1; touch over''', env=HASTY)
    assert (done.returncode, done.stderr.count("task 1 runs alone: not all tasks")) == (0, 1)
    assert_solved(folder, 1)
    assert_solved(folder, 1, "again")


def test_a_task_that_comes_too_late_runs_alone_too(folder):
    done = farm(folder, '''[ $R = 0 ] || until [ -e over ]; do sleep 0.1; done
        "$POSSE" 0.cnf -q; touch over''', env=HASTY)
    assert (done.returncode, done.stdout.count("s SATISFIABLE")) == (0, 2)


def test_tasks_that_cannot_meet_compare_their_calls_through_mpi(folder):
    hidden = "ln -s /dev/null $PMIX_SERVER_TMPDIR/posse-tasks-$PMIX_NAMESPACE-$PMIX_HOSTNAME 2>&-\n"
    done = farm(folder, hidden + OWN_FORMULAS["folders"])
    assert (done.returncode, done.stderr) == (0, "")
    assert_solved(folder, 1)


@pytest.mark.parametrize("call", [
    '"$POSSE" --alone', 'POSSE_ALONE=1 "$POSSE"', '"$POSSE_RUN" -n 1', '"$POSSE_RUN" --alone'])
def test_alone_holds_even_for_the_same_call(call, folder):
    done = farm(folder, f'{call} 0.cnf -q -n; echo "code $?"')
    code = 10 if "RUN" in call else 0
    assert sorted(done.stdout.splitlines()) == 2 * [f"code {code}"] + 2 * ["s SATISFIABLE"]


def test_posse_run_in_a_task_starts_ranks_of_its_own(folder):
    done = farm(folder, '"$POSSE_RUN" -n 3 $R.cnf --json report.$R > out.$R; [ $? = 10 ]')
    assert (done.returncode, done.stderr) == (0, "")
    for rank in (0, 1):
        assert_solved(folder, rank)
        assert ranks_in(folder / f"report.{rank}") == 3


def test_an_mpi_program_can_call_it(folder):
    (folder / "parent.py").write_text(MPI_PROGRAM)
    done = farm(folder, f"exec {sys.executable} parent.py $R")
    assert (done.returncode, done.stdout) == (0, 2 * posse("--version").stdout), done.stderr
    assert [status((folder / f"out.{rank}").read_text()) for rank in (0, 1)] == 2 * ["SATISFIABLE"]


@pytest.mark.parametrize("text, arguments", [
    ('[ $R = 0 ] || sleep 0.3; "$POSSE" "$@"; exit', ["0.cnf", "--json", "report"]),
    ('"$POSSE" --json report; exit', []),
    ('"$POSSE" --json report < 0.cnf', []),
    ('cat 0.cnf | POSSE_TOGETHER=1 "$POSSE" --json report', [])])
def test_a_wrapper_is_one_run(text, arguments, folder):
    done = farm(folder, text, *arguments, stdin=(folder / "0.cnf").read_bytes())
    assert (done.returncode, done.stderr, status(done.stdout)) == (0, "", "SATISFIABLE")
    assert ranks_in(folder / "report") == 2


def test_a_task_whose_own_output_stays_empty_is_told_why(folder):
    done = farm(folder, '"$POSSE" 0.cnf > out.$R')
    assert (done.returncode, done.stderr.count("task 1 helps task 0")) == (0, 1)
    assert_solved(folder, 0)


def test_ranks_without_arguments_follow_rank_0(folder):
    if run("mpirun --oversubscribe -np 1 true : -np 1 true".split(), cwd=folder).returncode != 0:
        pytest.skip("this mpirun cannot start several programs; that of Open MPI 5.0.7 crashes")
    done = run([*command("0.cnf", "--json", "report", ranks=1), ":", "-np", 2, POSSE], cwd=folder,
               env=PATIENT)
    assert (status(done.stdout), ranks_in(folder / "report")) == ("SATISFIABLE", 3)


@pytest.mark.parametrize("words", [["--version"], ["gen", "pigeons", "--holes", 3]])
def test_other_commands_act_once_and_without_mpi(words, folder):
    env = dict(PATIENT, OMPI_MCA_pml="missing")
    expected = (0, posse(*words).stdout)
    for done in (posse(*words, ranks=2, env=env),
                 farm(folder, '"$POSSE" "$@"; exit', *words, env=env)):
        assert (done.returncode, done.stdout) == expected
    assert posse(*words, "--alone", ranks=2, env=env).stdout.count(expected[1]) == 2
