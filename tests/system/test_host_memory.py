"""A host whose memory holds only a few of its ranks' engines."""

import json
import sys

import pytest

from harness import ENV, POSSE, command, falsified, generate, posse, run, status

RANKS = 16
HOST_MIB = 640

# Runs a rank, and adds its peak of resident KiB to a file. Shared pages count in full for each.
MEASURED = """
import os, sys
_, state, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[2], sys.argv[2:]), 0)
with open(sys.argv[1], "a") as peaks:
    print(usage.ru_maxrss, file=peaks)
sys.exit(os.waitstatus_to_exitcode(state))
"""


@pytest.fixture(scope="module")
def bulky(tmp_path_factory):
    """Easy, but CDCL's tables are larger than a sixteenth of the host."""
    path = tmp_path_factory.mktemp("bulky") / "bulky.cnf"
    return generate(path, "random", "--vars", 200_000, "--ratio", 2.5)


def test_equal_parts_end_as_unknown(bulky, tmp_path):
    done = posse(bulky, "--portfolio", "cdcl", "--memory-limit", f"{HOST_MIB // RANKS}M", "--json",
                 tmp_path / "report", ranks=RANKS)
    assert status(done.stdout) == "UNKNOWN"
    report = json.loads((tmp_path / "report").read_text())
    assert [engine.get("shed") for engine in report["engines"]] == RANKS * [True]


@pytest.mark.parametrize("options, variables", [(["--host-memory", f"{HOST_MIB}M"], {}),
                                                ([], {"SLURM_MEM_PER_NODE": str(HOST_MIB)})])
def test_a_few_engines_solve_it_within_the_memory(options, variables, bulky, tmp_path):
    words = command(bulky, "--portfolio", "cdcl", "--json", tmp_path / "report", *options,
                    ranks=RANKS)
    place = words.index(POSSE)
    words[place:place] = [sys.executable, "-S", "-c", MEASURED, tmp_path / "peaks"]
    done = run(words, env=dict(ENV, **variables))
    assert falsified(bulky, done.stdout) == 0
    engines = json.loads((tmp_path / "report").read_text())["engines"]
    assert 1 < len(engines) < RANKS and not any("shed" in engine for engine in engines)
    assert done.stderr.count(f"runs {len(engines)} of its {RANKS} engines") == 1
    peaks = [int(word) for word in (tmp_path / "peaks").read_text().split()]
    assert len(peaks) == RANKS and sum(peaks) < HOST_MIB << 10


def test_the_plan_shows_each_host(bulky):
    def plan(*options):
        return posse("plan", bulky, "--ranks", 28, "--portfolio", "cdcl", *options).stdout

    assert plan("--host-memory", "1T") == plan()
    lines = plan("--host-memory", f"{HOST_MIB}M", "--ranks-per-host", RANKS).splitlines()
    assert sum(line.startswith("memory is short") for line in lines) == 2
    awake = {int(line.split()[1]) for line in lines if "100%" in line}
    asleep = {int(line.split()[1]) for line in lines if "sleeps" in line}
    assert {0, 16} <= awake and {15, 27} <= asleep and awake ^ asleep == set(range(28))


@pytest.mark.parametrize("size", ["much", "", "G", "0", "-1M", "1,5G", "nan", "1e30", "4X"])
def test_a_bad_size_is_refused(size):
    done = posse("-", "--host-memory", size, stdin=b"p cnf 1 1\n1 0\n")
    assert done.returncode == 1 and "--host-memory: expected a size" in done.stderr


@pytest.mark.parametrize("size, expected", [("512M", 512 << 20), ("1.5GiB", 3 << 29),
                                            ("400000kB", 400000 << 10), ("777777777", 777777777)])
def test_sizes_have_binary_units(size, expected, tmp_path):
    posse("-", "--memory-limit", size, "--json", tmp_path / "report", stdin=b"p cnf 1 1\n1 0\n")
    assert json.loads((tmp_path / "report").read_text())["memory_limit_bytes"] == expected
