"""Programs that use the IPASIR libraries while they hold memory, exit, fork, or run in a farm."""

import resource
import signal
from pathlib import Path

import pytest

from farm import run_script
from harness import ENV, POSSE, ROOT, command, limited, run

BUILD = Path(POSSE).parent
MPIRUN = command(ranks=2)[:-1]
# Variables and clauses of random 3-SAT.
REFUTABLE, ENDLESS, BULKY = (170, 850), (1200, 5640), (150_000, 300_000)
# Rank 0 has no solver to try a query with, and can refute nothing.
NEEDS_RANKS = dict(ENV, POSSE_PORTFOLIO="walksat,cdcl")


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    program = tmp_path_factory.mktemp("host") / "host"
    done = run(["cc", f"-I{ROOT}/include", ROOT / "tests/embed/ipasir_host.c", f"-L{BUILD}",
                f"-Wl,-rpath,{BUILD}", "-lposse-ipasir-mpi", "-pthread", "-o", program])
    assert done.returncode == 0, done.stderr
    return program


@pytest.mark.parametrize("manner, held", [("hold-first", 185), ("hold-later", 185),
                                          ("hold-later", 230)])
def test_the_memory_of_the_host_is_not_held_against_the_search(manner, held, host):
    done = run([host, manner, *REFUTABLE, held],
               env=dict(ENV, SLURM_MEM_PER_NODE="200", POSSE_PORTFOLIO="lookahead"))
    assert (done.stdout, done.stderr) == ("20\n", "")


def test_nor_is_it_under_a_ulimit(host):
    done = run([host, "hold-later", *REFUTABLE, 370], env=dict(ENV, POSSE_PORTFOLIO="lookahead"),
               **limited(resource.RLIMIT_DATA, 400 << 20))
    assert (done.stdout, done.stderr) == ("20\n", "")


@pytest.mark.parametrize("portfolio", ["cdcl", "cdcl,gsat"])
def test_a_search_that_needs_more_than_is_left_goes_on(portfolio, host):
    """GSAT alone would fit, and never end."""
    done = run([host, "core", *BULKY, 0],
               env=dict(ENV, SLURM_MEM_PER_NODE="40", POSSE_PORTFOLIO=portfolio))
    assert (done.stdout, done.stderr) == ("20\n", "")


@pytest.mark.parametrize("portfolio, size, most, cause", [
    ("walksat:max-tries=1:max-flips=10", REFUTABLE, 1000, "every engine gave up"),
    ("cdcl", BULKY, 30, "memory limit reached")])
def test_no_answer_is_an_error_and_never_0(portfolio, size, most, cause, host):
    done = run([host, "plain", *size, 0], env=dict(ENV, POSSE_PORTFOLIO=portfolio),
               **limited(resource.RLIMIT_DATA, most << 20))
    assert (done.returncode, done.stdout) == (-signal.SIGABRT, "")
    assert done.stderr.startswith("posse: error: ipasir_") and cause in done.stderr


@pytest.mark.parametrize("manner", ["exit-in-callback", "exit-in-signal", "exit-in-thread"])
def test_an_exit_during_a_search_ends_all_ranks(manner, host):
    done = run([*MPIRUN, host, manner, *ENDLESS, 0], env=NEEDS_RANKS)
    assert (done.returncode, done.stdout) == (7, "goodbye\n"), done.stderr


def test_a_forked_child_leaves_the_ranks_alone(host):
    done = run([*MPIRUN, host, "fork", *REFUTABLE, 0], env=NEEDS_RANKS)
    assert (done.returncode, done.stdout) == (0, "child 10\nchild 10\n20\n"), done.stderr


def test_the_signature_needs_no_mpi(host):
    done = run([*MPIRUN, host, "signature", 0, 0, 0], env=dict(ENV, OMPI_MCA_pml="missing"))
    assert (done.returncode, done.stdout.count("posse-")) == (0, 2)


def test_each_task_of_a_farm_gets_its_own_answers(host, tmp_path):
    call = f"{host} plain 100 $((100 + 600 * R)) 0 >> out.$R"
    done = run_script(MPIRUN, tmp_path, f"{call}; {call}")
    assert (done.returncode, done.stderr) == (0, "")
    assert [(tmp_path / f"out.{rank}").read_text() for rank in (0, 1)] == ["10\n10\n", "20\n20\n"]
