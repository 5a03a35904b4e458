"""A program that writes a query and waits for its answer."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from harness import POSSE_RUN, command, posse, rank_processes, start


def converse(words):
    return start([*words, "-q"], stdin=subprocess.PIPE, stderr=subprocess.PIPE, patience=60)


def ask(process, text, pipe=None):
    """The two lines of the answer."""
    pipe = pipe or process.stdin
    pipe.write(text)
    pipe.flush()
    return process.stdout.readline() + process.stdout.readline()


def cpu_ticks(pid):
    return sum(map(int, Path(f"/proc/{pid}/stat").read_text().rsplit(") ")[-1].split()[11:13]))


@pytest.mark.parametrize("words", [command("-"), [POSSE_RUN, "-n", 2, "-", "--solo", 0]],
                         ids=["alone", "posse-run"])
def test_each_query_is_answered_before_the_next_is_written(words):
    process = converse(words)
    assert ask(process, "p inccnf\na 0\n") == "s SATISFIABLE\nv 0\n"
    assert ask(process, "1 2 0\r\na -1\r\n0\r\n") == "s SATISFIABLE\nv -1 2 0\n"
    assert ask(process, "-2 0\na -1 0 c why\n") == "s UNSATISFIABLE\nf -1 0\n"
    assert process.communicate() == ("", "") and process.returncode == 20


def test_a_syntax_error_comes_after_the_answers_before_it(tmp_path):
    os.mkfifo(tmp_path / "fifo")
    process = converse(command(tmp_path / "fifo", "--output", tmp_path / "answers"))
    with (tmp_path / "fifo").open("w") as fifo:
        assert ask(process, "p inccnf\n1 0\na 0\n1 two 0\n", fifo) == "s SATISFIABLE\nv 1 0\n"
        assert process.wait() == 1 and "fifo:4: expected a literal" in process.stderr.read()
    assert (tmp_path / "answers").read_text() == "s SATISFIABLE\nv 1 0\n"


def test_waiting_ranks_sleep_and_obey_a_signal(tmp_path):
    process = converse(command("-", "--json", tmp_path / "report", ranks=2))
    assert ask(process, "p inccnf\n1 0\na 0\n") == "s SATISFIABLE\nv 1 0\n"
    ranks = rank_processes(process)
    before = sum(map(cpu_ticks, ranks))
    time.sleep(1)
    assert sum(map(cpu_ticks, ranks)) - before < 0.2 * os.sysconf("SC_CLK_TCK")
    os.kill(ranks[0], signal.SIGTERM)
    assert process.stdout.read() == "s UNKNOWN\n" and process.wait() == 0
    report = json.loads((tmp_path / "report").read_text())
    assert report["reason"] == "interrupted by SIGTERM while reading"


def test_the_time_limit_ends_the_wait():
    process = converse(command("-", "-t", 1))
    assert ask(process, "p inccnf\n1 0\na 0\n2 3") == "s SATISFIABLE\nv 1 0\n"
    assert process.stdout.read() == "s UNKNOWN\n" and process.wait() == 0


def test_the_memory_limit_ends_the_reading():
    done = posse("-", "--memory-limit", "40M", stdin=b"p inccnf\na 0\n" + b"1 2 3 0\n" * 4000000)
    assert "s UNKNOWN" in done.stdout and "memory limit reached while reading" in done.stdout


def test_a_pipe_gives_what_a_file_gives(tmp_path):
    text = "p inccnf\nc ind 1 3 0\n1 2 0\na -1 0\n-2 3 0\n4 0\na 0\n5 0\n"
    (tmp_path / "f").write_text(text)
    results = []
    for source, piped in ((tmp_path / "f", ""), ("-", text)):
        done = posse(source, "-q", "--assume", "4", "--models", "all", "--json", tmp_path / "r",
                     stdin=piped.encode())
        assert "no query follows the last clauses" in done.stderr
        report = json.loads((tmp_path / "r").read_text())
        results.append((done.returncode, done.stdout, {**report["input"], "path": ""}))
    assert results[0] == results[1] and results[0][0] == 10


def test_a_late_projection_is_refused():
    done = posse("-", "--models", "all", stdin=b"p inccnf\n1 2 0\na 0\nc ind 1 0\na 0\n")
    assert done.returncode == 1 and "a projection comes after the first query" in done.stderr
