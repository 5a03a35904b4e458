"""ulimit -v and ulimit -d."""

import json
import resource
import signal
import subprocess

import pytest

from harness import command, generate, limited, posse, start, status, wait_for_line

pytestmark = pytest.mark.parametrize("kind, name", [(resource.RLIMIT_AS, "ulimit -v"),
                                                    (resource.RLIMIT_DATA, "ulimit -d")])


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("large") / "large.cnf", "random", "--vars", 150000,
                    "--ratio", 4.6)


@pytest.mark.parametrize("flags, ranks", [([], 0), (["--memory-limit", "8G"], 0), ([], 2)])
def test_the_memory_limit_respects_it(kind, name, flags, ranks, satisfiable, tmp_path):
    done = posse(satisfiable, "--json", tmp_path / "report", *flags, ranks=ranks,
                 **limited(kind, 900 << 20))
    assert status(done.stdout) == "SATISFIABLE" and f"{name} allows 900 MiB" in done.stdout
    report = json.loads((tmp_path / "report").read_text())
    assert 300 << 20 < report["memory_limit_bytes"] <= 900 << 20


def test_a_lower_memory_limit_stands(kind, name, satisfiable):
    done = posse(satisfiable, "--json", "/dev/stderr", "--memory-limit", "100M",
                 **limited(kind, 900 << 20))
    assert json.loads(done.stderr)["memory_limit_bytes"] == 100 << 20


def test_engines_that_do_not_fit_are_shed(kind, name, large):
    process = start(command(large, "--portfolio", "cdcl*8"), stderr=subprocess.STDOUT,
                    **limited(kind, 200 << 20))
    wait_for_line(process, rf"cdcl is stopped \(see {name}\)")
    process.send_signal(signal.SIGUSR1)
    assert "s UNKNOWN" in process.stdout.read() and process.wait() == 0


def test_too_little_memory_names_it(kind, name, large):
    done = posse(large, "-q", "--portfolio", "cdcl", **limited(kind, 40 << 20))
    assert (done.returncode, done.stdout) == (0, "s UNKNOWN\n")
    assert "memory limit reached" in done.stderr and f"{name} allows 40 MiB" in done.stderr
    done = posse("gen", "random", "--vars", 3_000_000, **limited(kind, 40 << 20))
    assert done.returncode == 1 and f"out of memory: {name} allows 40 MiB" in done.stderr


def test_no_room_for_a_thread_is_no_internal_error(kind, name, satisfiable):
    def cap():
        resource.setrlimit(resource.RLIMIT_STACK, (1 << 30, 1 << 30))  # also each thread's stack
        resource.setrlimit(kind, (500 << 20, 500 << 20))

    done = posse(satisfiable, preexec_fn=cap)
    assert (done.returncode, status(done.stdout)) == (0, "UNKNOWN")
    assert f"{name} allows 500 MiB" in done.stderr


def test_gen_never_writes_part_of_a_formula(kind, name):
    codes = set()
    for mebibytes in range(40, 200, 12):
        done = posse("gen", "random", "--vars", 200000, "--clauses", 800000,
                     **limited(kind, mebibytes << 20))
        codes.add(done.returncode)
        if done.returncode == 0:
            assert done.stdout.count(" 0\n") == 800000
            break
        assert done.stdout == "" and name in done.stderr
    assert codes == {0, 1}
