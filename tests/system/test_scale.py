"""Many ranks, several hosts, and repeatable runs."""

import json
import os
import shutil
import signal
from pathlib import Path

import pytest

from harness import (ENV, POSSE, command, falsified, generate, posse, rank_processes, run, solve,
                     start, status, wait_for_line)


def without_times(report):
    engines = [{key: value for key, value in engine.items() if key != "seconds"}
               for engine in report["engines"]]
    return (report["status"], report["winner"], report["exchange"]["rounds"], report.get("mixes"),
            engines)


@pytest.mark.parametrize("portfolio", ["auto", "classic"])
@pytest.mark.parametrize("family", [["planted", "--vars", 900], ["random", "--vars", 190,
                                    "--ratio", 4.5], ["queens", "--n", 40]])
def test_a_deterministic_run_repeats_under_load(portfolio, family, tmp_path, endless):
    formula = generate(tmp_path / "f.cnf", *family)
    options = ["--portfolio", portfolio, "--deterministic", "-q"]
    calm, calm_report = solve(formula, *options, ranks=4)
    load = start(command(endless, "-q"))
    try:
        busy, busy_report = solve(formula, *options, ranks=4)
    finally:
        load.terminate()
        load.wait()
    assert calm.stdout == busy.stdout
    assert without_times(calm_report) == without_times(busy_report)
    assert calm_report["critical_path_seconds"] > 0


def test_sixty_four_ranks(tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 240, "--ratio", 4.5)
    done, report = solve(formula, "--deterministic", ranks=64)
    assert (done.returncode, status(done.stdout), report["ranks"]) == (0, "UNSATISFIABLE", 64)
    assert report["exchange"]["busiest_rank_messages"] <= 3 * (report["exchange"]["rounds"] + 1)


def test_a_formula_travels_in_small_chunks(satisfiable):
    done = posse(satisfiable, "--portfolio", "counting,walksat", ranks=2,
                 env=dict(ENV, POSSE_CHUNK_BYTES="7"))
    assert falsified(satisfiable, done.stdout) == 0


def test_the_ranks_of_a_host_map_one_copy(endless):
    process = start(command(endless, ranks=3))
    try:
        wait_for_line(process, "flips/s")
        copies = [line.split(None, 4)[4] for pid in rank_processes(process)
                  for line in Path(f"/proc/{pid}/maps").read_text().splitlines()
                  if "/dev/shm/posse-" in line]
    finally:
        process.send_signal(signal.SIGUSR1)
        process.wait()
    assert len(copies) == 3 and len(set(copies)) == 1 and copies[0].endswith("(deleted)")


@pytest.fixture
def two_hosts():
    """Two network namespaces, joined by a cable and to nothing else."""
    names = [f"posse{os.getpid()}{side}" for side in "ab"]
    if not shutil.which("ip") or run(["ip", "netns", "add", names[0]]).returncode != 0:
        pytest.skip("cannot make network namespaces")
    try:
        steps = [f"netns add {names[1]}",
                 f"link add wire netns {names[0]} type veth peer name wire netns {names[1]}"]
        for number, name in enumerate(names, 1):
            steps += [f"-n {name} address add 10.77.0.{number}/24 dev wire",
                      f"-n {name} link set wire up", f"-n {name} link set lo up"]
        for step in steps:
            assert run(["ip", *step.split()]).returncode == 0, step
        yield names
    finally:
        for name in names:
            run(["ip", "netns", "delete", name])


def test_two_hosts_over_tcp(two_hosts, tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 220, "--ratio", 4.5)
    agent = tmp_path / "agent"
    agent.write_text(f"#!/bin/sh\nshift\nexec ip netns exec {two_hosts[1]} unshare --uts "
                     'sh -c "hostname second; $*"\n')
    agent.chmod(0o755)
    env = dict(ENV, OMPI_MCA_oob_tcp_if_include="wire", OMPI_MCA_btl_tcp_if_include="wire",
               OMPI_MCA_plm_rsh_agent=str(agent), OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,tcp",
               PRTE_MCA_plm_ssh_agent=str(agent), PRTE_MCA_prte_if_include="wire",
               OMPI_MCA_rtc="^hwloc", POSSE_CHUNK_BYTES="1000")
    done = run(["ip", "netns", "exec", two_hosts[0], "mpirun", "--bind-to", "none", "-np", 4,
                "--oversubscribe", "--host", "10.77.0.1:2,10.77.0.2:2", POSSE, formula,
                "--portfolio", "lookahead", "--deterministic", "--json", tmp_path / "report"],
               env=env)
    assert done.returncode == 0, done.stderr
    assert status(done.stdout) == "UNSATISFIABLE"
    report = json.loads((tmp_path / "report").read_text())
    assert len(report["hosts"]) == 2 and all(engine["nodes"] for engine in report["engines"])
