"""Posse in people's scripts: the calls of other solvers, limits, pipes and lost terminals."""

import bz2
import gzip
import json
import lzma
import os
import pty
import re
import signal
import subprocess

import pytest

from harness import (ENV, POSSE, command, falsified, generate, posse, rank_processes, run,
                     solve, start, status, wait_for_line, wait_until)


def verified(formula, proof):
    return posse("check", formula, "--proof", "-", stdin=proof).returncode == 0


def shell(script, *arguments, **options):
    return run(["bash", "-c", script, POSSE, *arguments], **options)


def test_the_second_argument_is_the_proof(unsatisfiable, tmp_path):
    proof = tmp_path / "proof"
    for flags, end in (([], b"\0a\0"), (["--no-binary"], b"\n0\n"), ([], b"\0a\0")):
        assert posse(*flags, unsatisfiable, proof).returncode == 20
        assert proof.read_bytes().endswith(end) and verified(unsatisfiable, proof.read_bytes())
    assert posse(unsatisfiable, proof, "--proof", tmp_path / "other").returncode == 1


def test_a_number_of_ranks_is_not_taken_for_a_proof(unsatisfiable, tmp_path):
    done = posse(unsatisfiable, "-n", 4, cwd=tmp_path)
    assert done.returncode == 1 and "posse-run -n 4" in done.stderr


@pytest.mark.parametrize("ranks", [0, 2])
def test_without_a_file_standard_input_is_read(ranks, satisfiable):
    assert falsified(satisfiable, posse(ranks=ranks, stdin=satisfiable.read_bytes()).stdout) == 0


def test_an_empty_input_or_a_terminal_is_no_formula(satisfiable):
    for script in ('"$0" </dev/null', '"$0" <&-', '"$0" --output "$1" <"$1"'):
        done = shell(script, satisfiable)
        assert (done.returncode, done.stdout) == (1, ""), script
    master, terminal = pty.openpty()
    done = subprocess.run([POSSE], stdin=terminal, capture_output=True, text=True, timeout=60)
    os.close(master)
    os.close(terminal)
    assert done.returncode == 1 and "no FILE" in done.stderr


@pytest.mark.parametrize("flags", [["-t", "0.1"], ["--time=0.1"]])
def test_other_names_of_the_time_limit(flags, endless):
    assert solve(endless, *flags)[1]["reason"].startswith("time limit reached")


@pytest.mark.parametrize("family", ["random", "queens"])
def test_hints_shift_the_plan(family, tmp_path):
    formula = generate(tmp_path / "f.cnf", family)
    plans = [posse("plan", formula, *hint).stdout for hint in (["--unsat"], [], ["--sat"])]
    local = [sum(map(int, re.findall(r"(\d+)%  (?:probsat|ddfw|novelty|paws|fold)", plan)))
             for plan in plans]
    assert local[0] < local[1] < local[2]
    assert "cdcl:mode=focused" in plans[0] and "--unsat: " in plans[0]
    assert "cdcl:mode=stable" in plans[2] and "--sat: " in plans[2]


@pytest.mark.parametrize("hint, mode", [("--sat", "stable"), ("--unsat", "focused")])
def test_a_hint_reaches_every_rank_and_changes_no_answer(hint, mode, satisfiable, unsatisfiable):
    assert falsified(satisfiable, posse(satisfiable, hint).stdout) == 0
    assert posse(unsatisfiable, hint).returncode == 20
    formula = generate(satisfiable.with_name("queens.cnf"), "queens")
    done, report = solve(formula, hint, ranks=2)
    assert falsified(formula, done.stdout) == 0
    assert [engine["options"]["mode"] for engine in report["engines"]
            if engine["name"] == "cdcl"] == [mode, mode]


def test_the_command_line_overrides_its_opposite_in_a_config(unsatisfiable, tmp_path):
    (tmp_path / "c.toml").write_text("sat = true\nproof = 'configured'\n")
    done = posse(unsatisfiable, "given", "--unsat", "-v", "--config", "c.toml", cwd=tmp_path)
    assert "c --unsat: " in done.stdout and "c --sat: " not in done.stdout
    assert (tmp_path / "given").exists() and not (tmp_path / "configured").exists()
    assert posse(unsatisfiable, "--sat", "--unsat").returncode == 1


def saving(folder):
    return ["--json", folder / "report", "--checkpoint", folder / "state"]


def saved_reason(folder):
    assert (folder / "state").read_text().startswith("posse-checkpoint")
    return json.loads((folder / "report").read_text())["reason"]


@pytest.mark.parametrize("limit, ranks, reason", [
    ("-t 1", 0, "(ulimit -t)"), ("-S -t 1", 0, "SIGXCPU"), ("-t 2", 2, "(ulimit -t)")])
def test_a_cpu_limit_gives_unknown_and_the_files(limit, ranks, reason, endless, tmp_path):
    done = shell(f'ulimit {limit}; exec "$@"', *command(endless, *saving(tmp_path), ranks=ranks))
    assert (done.returncode, status(done.stdout), done.stderr) == (0, "UNKNOWN", "")
    assert reason in saved_reason(tmp_path)


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGXCPU])
def test_a_signal_to_any_rank_gives_unknown_and_the_files(number, endless, tmp_path):
    process = start(command(endless, *saving(tmp_path), ranks=2))
    wait_for_line(process, "flips/s")
    os.kill(rank_processes(process)[1], number)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert number.name in saved_reason(tmp_path)


def test_a_lost_terminal_keeps_the_files(endless, tmp_path):
    master, terminal = pty.openpty()
    process = start(["setsid", "--wait", "sh", "-c", 'exec "$@" <>"$0" >&0 2>&0',
                     os.ttyname(terminal),
                     *command(endless, *saving(tmp_path), "--output", tmp_path / "answer")])
    with open(master, "rb") as screen:
        assert any(b"flips/s" in line for line in screen)
    os.close(terminal)
    assert process.wait() == 0 and "SIGHUP" in saved_reason(tmp_path)
    assert (tmp_path / "answer").read_text() == "s UNKNOWN\n"


def test_nohup_is_respected(endless, tmp_path):
    process = start(["nohup", *command(endless, *saving(tmp_path))])
    wait_for_line(process, "variables")
    process.send_signal(signal.SIGHUP)
    wait_for_line(process, "flips/s")
    process.send_signal(signal.SIGUSR1)
    assert process.wait() == 0 and "SIGUSR1" in saved_reason(tmp_path)


@pytest.fixture
def wide(tmp_path):
    """Its model is larger than a pipe."""
    path = tmp_path / "wide.cnf"
    path.write_text("p cnf 200000 2\n1 -200000 0\n200000 0\n")
    return path


@pytest.mark.parametrize("flags", [[], ["-q"], ["--best", "/dev/stdout"]])
def test_a_closed_output_keeps_the_files(flags, wide, tmp_path):
    done = shell('"$0" "$@" | head -1; exit "${PIPESTATUS[0]}"', wide, *flags,
                 "--output", tmp_path / "answer", "--json", tmp_path / "report")
    assert (done.returncode, done.stderr) == (10, "")
    assert falsified(wide, (tmp_path / "answer").read_text()) == 0
    assert json.loads((tmp_path / "report").read_text())["status"] == "SAT"


def test_the_answer_is_saved_before_mpirun_meets_a_closed_output(wide, tmp_path):
    shell('ulimit -c 0; "$@" | head -1', *command(wide, "--output", tmp_path / "answer", ranks=2),
          env=dict(ENV, OMPI_MCA_btl_vader_backing_directory=str(tmp_path),
                   OMPI_MCA_btl_sm_backing_directory=str(tmp_path)))
    assert falsified(wide, (tmp_path / "answer").read_text()) == 0


def test_a_search_that_nobody_can_hear_ends(endless):
    done = shell('"$0" "$1" | head -1; exit "${PIPESTATUS[0]}"', endless)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("redirection", [">&-", ">/dev/full"])
def test_an_unwritable_output_is_an_error_that_spoils_no_file(redirection, unsatisfiable, tmp_path):
    done = shell(f'"$0" "$@" {redirection}', unsatisfiable, tmp_path / "proof")
    assert done.returncode == 1 and "standard output: cannot write" in done.stderr
    assert verified(unsatisfiable, (tmp_path / "proof").read_bytes())


@pytest.mark.parametrize("path, ranks", [("-", 0), ("/dev/stdout", 0), ("-", 2)])
def test_a_proof_on_standard_output_is_text(path, ranks, unsatisfiable, tmp_path):
    done = shell('"$@" >out', *command(unsatisfiable, "--proof", path, "-v", "--exit-codes",
                                       "competition", ranks=ranks), cwd=tmp_path)
    lines = (tmp_path / "out").read_bytes().splitlines(keepends=True)
    assert done.returncode == 20 and lines.count(b"s UNSATISFIABLE\n") == 1
    assert verified(unsatisfiable, b"".join(line for line in lines if line[:1] not in b"cs"))
    assert not (tmp_path / "-").exists()


def test_nothing_follows_a_binary_proof_on_standard_output(unsatisfiable):
    done = subprocess.run(command(unsatisfiable, "-", "--proof-format", "binary", "-v"), env=ENV,
                          capture_output=True, timeout=300)
    proof = done.stdout.split(b"\ns UNSATISFIABLE\n")[1]
    assert done.returncode == 20 and proof.endswith(b"\0a\0") and verified(unsatisfiable, proof)


def test_a_dash_is_standard_output_for_every_output(unsatisfiable, tmp_path):
    done = posse(unsatisfiable, "-q", "--json", "-", cwd=tmp_path)
    assert json.loads(done.stdout.removeprefix("s UNSATISFIABLE\n"))["status"] == "UNSAT"
    assert posse("gen", "dubois", "-o", "-", cwd=tmp_path).stdout == posse("gen", "dubois").stdout
    assert "regular file" in posse(unsatisfiable, "--checkpoint", "-", cwd=tmp_path).stderr
    assert not (tmp_path / "-").exists()


UNPACKERS = {
    "gz": gzip.decompress,
    "xz": lzma.decompress,
    "bz2": bz2.decompress,
    "zst": lambda data: subprocess.check_output(["zstd", "-dc"], input=data),
}


@pytest.mark.parametrize("ending", UNPACKERS)
def test_outputs_are_compressed_by_their_names(ending, unsatisfiable, endless, tmp_path):
    proof, report, state, large = (tmp_path / f"{name}.{ending}" for name in "prsl")
    unpack = UNPACKERS[ending]
    assert posse(unsatisfiable, "--proof", proof, "--json", report).returncode == 20
    assert verified(unsatisfiable, unpack(proof.read_bytes()))
    assert posse("check", unsatisfiable, "--proof", proof).returncode == 0
    assert json.loads(unpack(report.read_bytes()))["proof"] == str(proof)

    brief = ["--checkpoint", state, "--portfolio", "walksat:max-tries=1:max-flips=9"]
    assert [solve(endless, *brief)[1]["resumed"] for _ in range(2)] == [False, True]
    assert unpack(state.read_bytes()).startswith(b"posse-checkpoint")

    generate(large, "random", "--vars", 15000)
    assert unpack(large.read_bytes()).decode() == posse("gen", "random", "--vars", 15000).stdout


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    return tmp_path / "pipe"


def test_a_checker_reads_the_proof_from_a_pipe(unsatisfiable, pipe):
    reader = start(["sh", "-c", 'cat "$1" >"$1.copy"', "sh", pipe])
    assert posse(unsatisfiable, pipe).returncode == 20 and reader.wait() == 0
    assert verified(unsatisfiable, pipe.with_suffix(".copy").read_bytes())


@pytest.mark.parametrize("arguments, ranks, code", [
    (["sat.cnf", "pipe"], 0, 10),
    (["sat.cnf", "--proof", "pipe"], 2, 0),
    (["endless.cnf", "--proof", "pipe", "-t", 0.1], 0, 0),
    (["missing.cnf", "--proof", "pipe"], 0, 1),
    (["missing.cnf", "--json", "pipe"], 0, 1),
    (["sat.cnf", "--seed", "x", "--output", "pipe"], 0, 1),
    (["sat.cnf", "--nonsense", "--trace", "pipe"], 0, 1),
    (["sat.cnf", "--json", "missing/report", "--falsifications", "pipe"], 0, 1),
    (["silent", "--best", "pipe", "-t", 0.1], 0, 0),
    (["gen", "copy", "missing.cnf", "-o", "pipe"], 0, 1),
])
def test_a_pipe_that_gets_nothing_is_ended(arguments, ranks, code, satisfiable, endless, pipe):
    os.mkfifo(pipe.with_name("silent"))
    reader = start(["cat", pipe], patience=60)
    assert posse(*arguments, ranks=ranks, cwd=pipe.parent).returncode == code
    assert (reader.stdout.read(), reader.wait()) == ("", 0)


def test_late_readers_get_each_pipe_in_turn(satisfiable, pipe):
    second = pipe.with_name("second")
    os.mkfifo(second)
    process = start(command(satisfiable, "--proof", pipe, "--json", second))
    wait_for_line(process, "won after")
    assert json.loads(run(["cat", pipe, second]).stdout)["status"] == "SAT"
    assert process.wait() == 10


def test_a_killed_run_ends_its_pipe(endless, pipe):
    reader = start(["cat", pipe], patience=60)
    process = start(command(endless, "--proof", pipe))
    wait_until(lambda: any(os.path.realpath(link) == str(pipe.resolve())
                           for link in os.scandir(f"/proc/{process.pid}/fd")))
    process.kill()
    assert reader.wait() == 0


@pytest.mark.parametrize("has_reader, cause", [(False, "no reader"), (True, "takes nothing")])
def test_a_signal_ends_the_wait_for_a_pipe(has_reader, cause, wide, pipe):
    reader = os.open(pipe if has_reader else os.devnull, os.O_RDONLY | os.O_NONBLOCK)
    process = start(command(wide, "-n", "--output", pipe), stderr=subprocess.PIPE)
    wait_for_line(process, "won after")
    process.terminate()
    assert cause in process.stderr.read() and process.wait() == 1
    os.close(reader)
