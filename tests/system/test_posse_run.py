"""posse-run on two ranks, in the scripts that people write around a solver."""

import json
import lzma
import os
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

from harness import (ENV, POSSE_RUN, falsified, family, generate, is_running, posse, run, start,
                     status, wait_for_line, wait_until)

TWO = [POSSE_RUN, "-n", 2]


def script(text, folder, **options):
    """Runs bash in the folder, with `two` for posse-run on two ranks."""
    return run(["bash", "-c", f'two() {{ "$0" -n 2 "$@"; }}\n{text}', POSSE_RUN], cwd=folder,
               **options)


def searching(formula, folder, **options):
    process = start([*TWO, formula, "--json", "report", "--checkpoint", "state"], cwd=folder,
                    start_new_session=True, **options)
    wait_for_line(process, "flips/s")
    return process


def ranks_of(process):
    return [pid for pid in family(process.pid)
            if b"OMPI_COMM_WORLD_RANK=" in Path(f"/proc/{pid}/environ").read_bytes()]


def with_launcher(folder, text, **variables):
    """An environment in which a script stands in for mpirun."""
    (folder / "launcher").write_text(f'#!/bin/bash\n[ "$1" != --version ] || exit\n{text}\n')
    (folder / "launcher").chmod(0o755)
    return dict(ENV, POSSE_LAUNCHER=str(folder / "launcher"), **variables)


def assert_saved(folder):
    report = json.loads((folder / "report").read_text())
    assert (report["status"], report["ranks"]) == ("UNKNOWN", 2)
    assert (folder / "state").read_text().startswith("posse")


def verified(formula, proof):
    return posse("check", formula, "--proof", proof).returncode == 0


@pytest.mark.parametrize("words", ["$f", "-q --seed 3 $f", "--time-limit=99 -n -- $f"])
def test_a_loop_keeps_its_list(words, tmp_path, satisfiable, unsatisfiable):
    done = script(f"while read f; do two {words} >/dev/null; echo $?; done", tmp_path,
                  stdin=b"sat.cnf\nunsat.cnf\nsat.cnf\n")
    assert (done.stdout, done.stderr) == ("10\n20\n10\n", "")


@pytest.mark.parametrize("line", [
    "two < sat.cnf", "cat sat.cnf | two --seed 3 -qt 99", "two /dev/stdin < sat.cnf",
    "two <(cat sat.cnf)", "two /dev/fd/7 7< sat.cnf", "mkfifo p; cat sat.cnf > p & two p",
    "two sat.cnf --config=<(echo 'seed = 2')"])
def test_input_comes_by_any_way(line, tmp_path, satisfiable):
    done = script(line, tmp_path)
    assert (done.returncode, done.stderr, falsified(satisfiable, done.stdout)) == (10, "", 0)


def test_outputs_go_to_descriptors(tmp_path, unsatisfiable):
    done = script("two unsat.cnf --proof >(cat > proof) --json=/dev/fd/5 5> report; code=$?; "
                  "wait $!; exit $code", tmp_path)
    assert (done.returncode, done.stderr) == (20, "")
    assert verified(unsatisfiable, tmp_path / "proof")
    assert json.loads((tmp_path / "report").read_text())["ranks"] == 2
    done = script("two unsat.cnf --json /dev/fd/9", tmp_path)
    assert done.returncode == 1 and "/dev/fd/9: no such descriptor" in done.stderr


def test_standard_error_holds_only_what_posse_wrote(satisfiable):
    done = run([*TWO, satisfiable, "--json", "/dev/stderr"])
    assert (done.returncode, json.loads(done.stderr)["status"]) == (10, "SAT")
    done = run([*TWO, "/nonexistent.cnf"])
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)


def test_the_exit_code_may_follow_an_unfinished_line(tmp_path):
    env = with_launcher(tmp_path, "exec >&2; echo 'mpirun: Forwarding signal 10 to job'\n"
                        r'printf "a\0b${POSSE_RUN_MARK}20\nrest"')
    done = run([*TWO, "f.cnf"], env=env)
    assert (done.returncode, done.stderr) == (20, "a\0brest")


@pytest.mark.parametrize("text, code", [
    ("exit 0", 0), ("echo ${POSSE_RUN_MARK}10 >&2; exit 3", 3), ("kill -9 $$", 137)])
def test_a_launcher_that_fails_is_an_error(text, code, tmp_path):
    done = run([*TWO, "f.cnf"], env=with_launcher(tmp_path, text))
    assert done.returncode == 1 and f"ended with code {code} before the ranks" in done.stderr


def test_the_ranks_are_the_tasks_of_the_allocation(tmp_path):
    env = with_launcher(tmp_path, 'echo "$@"', SLURM_JOB_ID="1", SLURM_NTASKS="3")
    assert " -np 3 " in run([POSSE_RUN, "f.cnf"], env=env).stdout
    env["SLURM_TASKS_PER_NODE"] = "12(x3),1"
    assert " -np 37 " in run([POSSE_RUN, "f.cnf"], env=env).stdout
    env["SLURM_TASKS_PER_NODE"] = "2(x"
    assert "cannot read '2(x'" in run([POSSE_RUN, "f.cnf"], env=env).stderr


def test_a_pipe_is_forwarded_to_another_host(tmp_path):
    env = with_launcher(tmp_path, 'echo "${@: -3}"; cat', SLURM_JOB_ID="1")
    done = script("mkfifo 7; echo formula > 7 & two --seed 7 7", tmp_path, env=env)
    assert done.stdout == "--seed 7 -\nformula\n"


def test_a_long_model_arrives_whole(tmp_path):
    formula = generate(tmp_path / "f.cnf", "planted", "--vars", 20_000, "--ratio", 2)
    for _ in range(3):  # it is a race between the two streams
        done = run([*TWO, formula, "-q", "--output", tmp_path / "o", "--json", "/dev/stderr"])
        assert done.stdout == (tmp_path / "o").read_text()
        assert json.loads(done.stderr)["status"] == "SAT"


def test_exit_codes_may_come_from_a_configuration(tmp_path, satisfiable):
    (tmp_path / "config").write_text('exit-codes = "zero"')
    assert run([*TWO, satisfiable, "--config", tmp_path / "config"]).returncode == 0


@pytest.mark.parametrize("words", ["--proof /dev/stdout > proof", "--proof - > proof",
                                   "--proof - --proof-format text > proof", "proof"])
def test_a_proof_keeps_the_exit_code(words, tmp_path, unsatisfiable):
    done = script(f"two unsat.cnf {words}", tmp_path)
    assert (done.returncode, done.stderr) == (20, "")
    assert verified(unsatisfiable, tmp_path / "proof")


def test_a_proof_is_compressed_and_a_pipe_is_ended(tmp_path, satisfiable, unsatisfiable):
    assert script("two unsat.cnf proof.xz", tmp_path).returncode == 20
    (tmp_path / "proof").write_bytes(lzma.decompress((tmp_path / "proof.xz").read_bytes()))
    assert verified(unsatisfiable, tmp_path / "proof")
    done = script("mkfifo p; wc -c p & two sat.cnf p > /dev/null; wait $!", tmp_path)
    assert done.stdout == "0 p\n"


@pytest.mark.parametrize("errors", ["", "2>&1"])
def test_a_reader_may_leave_early(errors, tmp_path):
    formula = generate(tmp_path / "f.cnf", "planted", "--vars", 200_000, "--ratio", 1)
    done = script(f"two f.cnf --output o {errors} | head -1; exit $PIPESTATUS", tmp_path)
    assert (done.returncode, done.stderr, done.stdout.count("\n")) == (10, "", 1)
    assert falsified(formula, (tmp_path / "o").read_text()) == 0


def test_a_search_for_nobody_stops(tmp_path, endless):
    done = script("two endless.cnf | head -1; exit $PIPESTATUS", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_full_disk_for_standard_output_is_an_error(tmp_path, satisfiable):
    done = script("two sat.cnf --output o > /dev/full", tmp_path)
    assert done.returncode == 1 and "standard output: cannot write: No space" in done.stderr
    assert falsified(satisfiable, (tmp_path / "o").read_text()) == 0


def test_a_run_does_without_the_folder_that_mpiruns_share(tmp_path, satisfiable):
    """Another mpirun may remove it at any moment. A file in its place is as bad, and stays."""
    (tmp_path / f"ompi.{socket.gethostname().split('.')[0]}.{os.geteuid()}").touch()
    env = dict(ENV, TMPDIR=str(tmp_path))
    env.pop("OMPI_MCA_orte_tmpdir_base", None)
    before = set(tmp_path.iterdir())
    done = run([*TWO, satisfiable], env=env)
    assert (done.returncode, done.stderr, set(tmp_path.iterdir())) == (10, "", before)


@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_sigkill_leaves_nothing(send, tmp_path, endless):
    (tmp_path / "tmp").mkdir()
    process = searching(endless, tmp_path, env=dict(ENV, TMPDIR=str(tmp_path / "tmp")))
    members = family(process.pid)
    assert len(ranks_of(process)) == 2 and list(tmp_path.glob("tmp/posse-run-*"))
    send(process.pid, signal.SIGKILL)
    wait_until(lambda: not any(map(is_running, members)))
    assert not list(tmp_path.glob("tmp/posse-run-*"))


def test_sigkill_ends_a_launcher_that_hangs(tmp_path):
    env = with_launcher(tmp_path, "trap '' HUP; echo $$; exec sleep 250")
    process = start([*TWO, "f.cnf"], env=env)
    launcher = int(process.stdout.readline())
    process.kill()
    wait_until(lambda: not is_running(launcher))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGXCPU])
def test_a_signal_to_the_process_and_its_group_saves(number, tmp_path, endless):
    process = searching(endless, tmp_path, stderr=subprocess.PIPE)
    os.kill(process.pid, number)  # as `timeout` does
    os.killpg(process.pid, number)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert process.stderr.read() == ""
    assert_saved(tmp_path)


def test_sigterm_to_every_process_saves_however_late(tmp_path, endless):
    process = searching(endless, tmp_path)
    members, ranks = family(process.pid), ranks_of(process)
    os.kill(ranks[0], signal.SIGSTOP)
    for pid in members:
        os.kill(pid, signal.SIGTERM)
    time.sleep(1.5)  # longer than mpirun's own patience
    os.kill(ranks[0], signal.SIGCONT)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert_saved(tmp_path)


def test_a_second_order_ends_a_run_that_hangs(tmp_path, endless):
    process = searching(endless, tmp_path)
    members = family(process.pid)
    os.kill(ranks_of(process)[0], signal.SIGSTOP)
    process.send_signal(signal.SIGINT)
    time.sleep(1)
    process.send_signal(signal.SIGINT)
    process.wait(timeout=60)
    wait_until(lambda: not any(map(is_running, members)))


def test_nohup_holds(tmp_path, endless):
    process = start(["nohup", *TWO, endless, "-t", 2, "--json", "report"], cwd=tmp_path)
    wait_for_line(process, "^c ")
    process.send_signal(signal.SIGHUP)
    assert (status(process.stdout.read()), process.wait()) == ("UNKNOWN", 0)
    assert "time limit" in json.loads((tmp_path / "report").read_text())["reason"]


def test_a_lost_terminal_saves(tmp_path, endless):
    screen, terminal = os.openpty()
    process = start(["setsid", "--ctty", *TWO, endless, "--json=report", "--checkpoint=state"],
                    cwd=tmp_path, stdin=terminal, stdout=terminal, stderr=terminal)
    os.close(terminal)
    with open(screen) as lines:
        assert any("flips/s" in line for line in lines)
    assert process.wait() == 0
    assert_saved(tmp_path)


@pytest.mark.parametrize("limit", ["-t 2", "-S -t 1"])
def test_a_cpu_limit_saves(limit, tmp_path, endless):
    done = script(f"ulimit {limit}; two endless.cnf --json report --checkpoint state", tmp_path)
    assert (done.returncode, done.stderr, status(done.stdout)) == (0, "", "UNKNOWN")
    assert_saved(tmp_path)
