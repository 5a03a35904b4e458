"""Lists of models that are long or wide, or that have a slow reader."""

import fcntl
import json
import os
import pty
import re
import signal
import socket
import subprocess
import sys
import termios
import time
from pathlib import Path

import pytest

from harness import (CLEAN_UP, POSSE, POSSE_RUN, command, family, generate, posse, solve, start,
                     wait_for_line, wait_until)

MARK = "c incomplete list: "


def formula_of(folder, variables, clauses):
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    (folder / "f.cnf").write_text("\n".join([f"p cnf {variables} {len(lines)}", *lines, ""]))
    return folder / "f.cnf"


def pairs(folder, count):
    """Every variable occurs, and there are 3 ** count models."""
    return formula_of(folder, 2 * count, [(2 * i + 1, 2 * i + 2) for i in range(count)])


def models(text):
    assert text.startswith("s SATISFIABLE\n")
    values = " ".join(line[2:] for line in text.splitlines() if line.startswith("v ")) + " "
    *whole, rest = values.split(" 0 ")
    assert rest == ""
    return whole


def written(pid):
    try:
        return int(re.search(r"wchar: (\d+)", Path(f"/proc/{pid}/io").read_text())[1])
    except OSError:
        return 0  # a helper of posse-run that has ended


def unread(pipe):
    return int.from_bytes(fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)), sys.byteorder)


def wait_until_held_back(process):
    """Returns what the busiest of its processes has written by then."""
    history = []

    def stands_still():
        history.append(max(map(written, family(process.pid))))
        assert history[-1] < 50e6
        return unread(process.stdout) > 250e3 and history[-5:] == 5 * history[-1:]

    wait_until(stands_still)
    return history[-1]


@pytest.mark.parametrize("clauses", [
    [(1, 2)],
    [(1, 30000), (-15000, 2)],
    [(1,)] + [(1, var) for var in range(2, 30001)],
    [(var, var + 1) for var in range(1, 30000, 2)]],
    ids=["free", "free among used", "in satisfied clauses", "all occur"])
def test_wide_models_are_whole_and_differ(clauses, tmp_path):
    listed = models(posse(formula_of(tmp_path, 30000, clauses), "-q", "--models", 6).stdout)
    assert len(set(listed)) == len(listed) == 6
    for model in listed:
        literals = [int(word) for word in model.split()]
        assert [abs(literal) for literal in literals] == list(range(1, 30001))
        true = set(literals)
        assert not any(true.isdisjoint(clause) for clause in clauses)


def test_a_huge_header_takes_no_memory(tmp_path):
    formula = formula_of(tmp_path, 250_000_000, [(1, 2)])
    limit = ["-q", "--memory-limit", "100M"]
    for options in [[], ["--assume", "-1 250000000"]]:
        _, report = solve(formula, *limit, "-n", "--models", 2, *options)
        assert report["models"] == 2 and report["peak_rank_bytes"] < 100 << 20
    done = posse(formula, *limit, "--models", "all", "--project", "1 249999999 250000000",
                 "--assume", "-2 249999999")
    assert sorted(models(done.stdout)) == ["1 249999999 -250000000", "1 249999999 250000000"]
    assert posse(formula, *limit, "-n", "--assume", "250000000").stdout == "s UNKNOWN\n"


def test_the_best_assignment_of_a_list_has_the_assumptions(tmp_path):
    formula, best = formula_of(tmp_path, 4, [(1,)]), tmp_path / "best"
    done = posse(formula, "-q", "--models", 1, "--assume", 4, "--best", best)
    assert models(done.stdout) == ["1 -2 -3 4"] and best.read_text().endswith("v 1 -2 -3 4 0\n")


def test_only_a_list_that_is_cut_unasked_is_marked(endless, tmp_path):
    out = tmp_path / "out"
    for count in [5, 27, "all"]:
        done = posse(pairs(tmp_path, 3), "-q", "--models", count, "--output", out)
        assert "\nc" not in done.stdout and out.read_text() == done.stdout
    # Its one model is easy to find, and it is hard to show that there is no other.
    hard = [line.split()[:-1] for line in endless.open() if line[0] not in "cp"]
    formula = formula_of(tmp_path, 1201, [[*clause, 1201] for clause in hard])
    (tmp_path / "phases").write_text("v 1201 0\n")
    done = posse(formula, "-q", "--models", 2, "--project", 1201, "-t", 1, "--output", out,
                 "--phases", tmp_path / "phases")
    assert done.stdout == out.read_text() == f"s SATISFIABLE\nv 1201 0\n{MARK}time limit reached\n"
    done = posse(endless, "-q", "--models", 2, "-t", 0.5)
    assert done.stdout.startswith(f"s UNKNOWN\n{MARK}time limit reached")
    process = start(command("-", "-q", "--models", 2, "-t", 0.2), stdin=subprocess.PIPE)
    assert process.stdout.read() == f"s UNKNOWN\n{MARK}time limit reached while reading\n"


@pytest.mark.parametrize("launcher, ending", [
    ("none", "signal"), ("none", "limit"), ("posse-run", "signal"), ("mpirun", "warning")])
def test_a_stalled_reader_holds_a_list_back_but_not_its_end(launcher, ending, tmp_path):
    report, out = tmp_path / "report", tmp_path / "out"
    options = [pairs(tmp_path, 40), "-q", "--models", "all", "--json", report, "--output", out]
    process = start({"none": command(*options, *(["-t", 1] if ending == "limit" else [])),
                     "posse-run": [POSSE_RUN, "-n", 2, *options],
                     "mpirun": command(*options, ranks=2)}[launcher], patience=100)
    if ending != "limit":
        assert wait_until_held_back(process) < 2e6
        process.send_signal(signal.SIGTERM if ending == "signal" else signal.SIGUSR1)
    assert process.wait() == (0 if launcher == "mpirun" else 10)
    text = process.stdout.read()
    assert text == out.read_text() and text.splitlines()[-1].startswith(MARK)
    assert len(set(models(text))) == json.loads(report.read_text())["models"]


def test_a_slow_reader_gets_every_model(tmp_path):
    process = start([POSSE_RUN, "-n", 2, pairs(tmp_path, 9), "-q", "--models", "all"])
    wait_until_held_back(process)
    text = process.stdout.read()
    assert len(set(models(text))) == 3 ** 9 and MARK not in text and process.wait() == 10


def test_a_list_under_a_launcher_ends_with_its_reader(tmp_path):
    process = start([POSSE_RUN, "-n", 2, pairs(tmp_path, 40), "--models", "all", "--json",
                     tmp_path / "report"], patience=100)
    wait_for_line(process, "^v ")
    process.stdout.close()
    assert process.wait() == 10
    assert not json.loads((tmp_path / "report").read_text())["models_complete"]


def test_a_model_that_its_reader_does_not_take_breaks_off_and_is_whole_in_the_file(tmp_path):
    out = tmp_path / "out"
    process = start(command(formula_of(tmp_path, 300_000, [(1, 2)]), "-q", "--models", 2,
                            "--output", out))
    wait_until_held_back(process)
    process.terminate()
    assert process.wait() == 10
    *_, values, mark = process.stdout.read().splitlines()
    assert values.startswith("v ") and not values.endswith(" 0")
    assert mark == f"{MARK}interrupted by SIGTERM; the last model breaks off"
    assert out.read_text().endswith(f"300000 0\n{MARK}interrupted by SIGTERM\n")


@pytest.mark.parametrize("kind", ["terminal", "socket"])
def test_other_stalled_readers_do_not_outlast_a_signal(kind, tmp_path):
    ends = pty.openpty() if kind == "terminal" else [end.detach() for end in socket.socketpair()]
    for end in ends:
        CLEAN_UP.callback(os.close, end)
    process = start([POSSE, pairs(tmp_path, 40), "-q", "--models", "all"], stdout=ends[1],
                    stderr=subprocess.PIPE, patience=100)
    wait_until(lambda: written(process.pid) > 1000)
    time.sleep(0.2)
    process.terminate()
    if kind == "terminal":
        assert process.wait() == 1 and "its reader takes nothing" in process.stderr.read()
    else:
        assert process.wait() == 10
        assert open(ends[0], "rb", 0, closefd=False).read(1 << 20).endswith(b"by SIGTERM\n")


def test_failed_assumptions_leave_out_those_that_cannot_have_mattered(tmp_path):
    pigeons = generate(tmp_path / "p.cnf", "pigeons", "--holes", 11)
    clauses = [line.split()[:-1] for line in pigeons.open() if line[0] not in "cp"]
    clauses = [[*clause, -140] if len(clause) > 2 else clause for clause in clauses]
    formula = formula_of(tmp_path, 200, [*clauses, (-141, 150, 151), (-150, -151), (142, 1)])
    done, report = solve(formula, "-q", "--assume", "139 140 141 142 200")
    assert done.stdout == "s UNSATISFIABLE\nf 140 0\n" and report["winner"]["engine"] != "cdcl"
