"""Under srun: tasks that each call Posse for their own ends, on one node and on two."""

from pathlib import Path

import pytest

from cluster import cluster, skip_without_slurm
from farm import OWN_FORMULAS, assert_solved, prepare, ranks_in, run_script
from harness import POSSE, posse, run, status

skip_without_slurm()


@pytest.fixture(scope="module")
def slurm():
    with cluster(nodes=2) as env:
        # The nodes would take each other's shared memory for their own.
        yield dict(env, OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,tcp", POSSE_JOIN_SECONDS="1000")


def srun(plugin, nodes=1, tasks=2):
    return ["srun", f"--mpi={plugin}", f"--nodes={nodes}", f"--ntasks={tasks}"]


@pytest.mark.parametrize("plugin, nodes, tasks, way", [
    ("none", 1, 2, "files"), ("none", 1, 2, "exec"), ("pmi2", 1, 2, "exec"),
    ("pmix", 1, 2, "here-documents"), ("pmix", 2, 2, "folders"), ("pmix", 2, 3, "exec")])
def test_each_task_solves_its_own_formula(plugin, nodes, tasks, way, slurm, tmp_path):
    before = set(Path("/dev/shm").glob("posse-tasks-*"))
    again = '\ncd "${0%/*}"; "$POSSE" $R.cnf > again.$R'
    done = run_script(srun(plugin, nodes, tasks), prepare(tmp_path, tasks),
                      OWN_FORMULAS[way] + again, env=slurm)
    # Without MPI, Posse does not take srun for a launcher, and exits with 10.
    assert done.returncode == (10 if plugin == "none" else 0) and "posse:" not in done.stderr
    for rank in range(tasks):
        assert_solved(tmp_path, rank, "out" if way == "exec" else "again")
        assert_solved(tmp_path, rank)
    assert set(Path("/dev/shm").glob("posse-tasks-*")) <= before


@pytest.mark.parametrize("nodes", [1, 2])
def test_a_task_that_never_calls_stops_nobody(nodes, slurm, tmp_path):
    done = run_script(srun("pmix", nodes), prepare(tmp_path),
                      '[ $R = 0 ] || "$POSSE" < 1.cnf > out.1',
                      env=dict(slurm, POSSE_JOIN_SECONDS="0.1"))
    assert done.returncode == 0 and done.stderr.count("runs alone") == 1
    assert_solved(tmp_path, 1)


@pytest.mark.parametrize("second, ranks, answers", [("", 2, 1), ("1.cnf", 1, 2)])
def test_multi_prog(second, ranks, answers, slurm, tmp_path):
    (prepare(tmp_path) / "tasks").write_text(f"0 {POSSE} 0.cnf --json report\n1 {POSSE} {second}\n")
    done = run([*srun("pmix"), "--multi-prog", "tasks"], env=slurm, cwd=tmp_path)
    assert (done.returncode, done.stdout.count("s SATISFIABLE")) == (0, answers)
    assert ranks_in(tmp_path / "report") == ranks


def test_a_wrapper_on_two_nodes_is_one_run(slurm, tmp_path):
    done = run_script(srun("pmix", 2, 3), prepare(tmp_path), '"$POSSE" "$@"; exit', "--json",
                      "report", env=slurm, stdin=(tmp_path / "0.cnf").read_bytes())
    assert (status(done.stdout), ranks_in(tmp_path / "report")) == ("SATISFIABLE", 3)


@pytest.mark.parametrize("nodes", [1, 2])
def test_the_version_is_printed_once(nodes, slurm):
    done = run([*srun("pmix", nodes), POSSE, "--version"], env=slurm)
    assert (done.returncode, done.stdout) == (0, posse("--version").stdout)


def test_tasks_that_mpi_cannot_join_each_say_so_in_their_own_file(slurm, tmp_path):
    done = run_script(srun("none"), prepare(tmp_path), 'exec "$POSSE" 0.cnf 2> err.$R', env=slurm)
    assert (done.returncode, done.stdout) == (1, "")
    assert all("--alone" in (tmp_path / f"err.{rank}").read_text() for rank in (0, 1))


def test_posse_run_in_a_task_starts_ranks_of_its_own(slurm, tmp_path):
    done = run_script(srun("pmix"), prepare(tmp_path),
                      '"$POSSE_RUN" -n 2 $R.cnf --json report.$R > out.$R; [ $? = 10 ]', env=slurm)
    assert done.returncode == 0, done.stderr
    for rank in (0, 1):
        assert_solved(tmp_path, rank)
        assert ranks_in(tmp_path / f"report.{rank}") == 2
