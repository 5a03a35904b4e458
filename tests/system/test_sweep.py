"""One element of a sweep. Its script needs only the index from Slurm, so none is started."""

import json
import os
import signal
import stat

import pytest

from harness import ENV, POSSE_RUN, ROOT, posse, run, start, status, wait_for_line, wait_until

SWEEP = ROOT / "slurm" / "sweep.sbatch"
EXTRAS = ["--best", "b", "--trace=t.csv.gz", "--falsifications", "f", "--proof", "p"]


def environment(index=1, **more):
    return dict(ENV, SLURM_ARRAY_TASK_ID=str(index), POSSE_RUN=str(POSSE_RUN),
                SLURM_JOB_ID="1", SLURM_TASKS_PER_NODE="1", **more)


def element(folder, *options, index=1, **more):
    return run([SWEEP, "list", "out", *options], env=environment(index, **more), cwd=folder)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_each_element_has_outputs_of_its_own(tmp_path, unsatisfiable):
    (tmp_path / "list").write_text("unsat.cnf\nunsat.cnf\n")
    (tmp_path / "far").mkdir()
    (tmp_path / "config").write_text('log_dir = "logs/"\ncheckpoint = "far/s"\nbest = "overridden"')
    for index in (1, 2):
        done = element(tmp_path, "-qt", 60, "p.xz", *EXTRAS[:-2], "--config", "config", index=index)
        assert done.returncode == 0, done.stderr
        proof = tmp_path / "out" / f"{index}.p.xz"
        assert posse("check", unsatisfiable, "--proof", proof).returncode == 0
        report = json.loads((tmp_path / "out" / f"{index}.json").read_text())
        assert f"--checkpoint=far/{index}.s" in report["command"]
    assert names(tmp_path / "out") == [f"{index}.{name}" for index in (1, 2) for name in (
        "b", "f", "json", "logs", "out", "p.xz", "t.csv.gz")]
    assert names(tmp_path) == ["config", "far", "list", "out", "unsat.cnf"]


@pytest.mark.parametrize("encoding, end", [("utf-8-sig", "\n"), ("utf-16", "\r\n"),
                                           ("utf-16-be", "\n"), ("utf-8", "\r")])
def test_a_list_as_editors_save_it(encoding, end, tmp_path, satisfiable):
    satisfiable.rename(tmp_path / "é.cnf")
    text = "\ufeff" * (encoding == "utf-16-be") + end.join(["é.cnf ", "", '\t"é.cnf"', " ", ""])
    (tmp_path / "list").write_bytes(text.encode(encoding))
    assert run([SWEEP, "--count", tmp_path / "list"]).stdout == "3\n"
    assert [element(tmp_path, index=index).returncode for index in (1, 2, 3)] == [0, 0, 0]
    assert names(tmp_path / "out") == ["1.json", "1.out", "3.json", "3.out"]


def test_a_list_that_is_not_text_is_refused(tmp_path):
    (tmp_path / "list").write_bytes("a.cnf\n".encode("utf-16-le"))
    (tmp_path / "scontrol").symlink_to("/bin/true")
    done = run([ROOT / "slurm/posse-sbatch", "sweep", "list", "out"], cwd=tmp_path,
               env=dict(ENV, PATH=f"{tmp_path}:{ENV['PATH']}"))
    assert done.returncode == 1 and "save it as UTF-8" in done.stderr


def test_a_failed_element_leaves_no_result_that_looks_current(tmp_path, unsatisfiable, satisfiable):
    out = tmp_path / "out"
    (tmp_path / "list").write_text("unsat.cnf")
    assert element(tmp_path, *EXTRAS).returncode == 0
    (out / "1.out").chmod(0o600)
    before = {f"{path.name}.posse-old": path.read_bytes() for path in out.iterdir()}
    assert len(before) == 6
    for slip in (["--sed", 3], ["--misspelt"], ["--seed"]):
        assert element(tmp_path, *EXTRAS, *slip).returncode == 1
        assert {path.name: path.read_bytes() for path in out.iterdir()} == before
    for _ in range(2):
        assert element(tmp_path, *EXTRAS, "--portfolio", "gsat:max-tries=1").returncode == 0
        assert {name: (out / name).read_bytes() for name in before} == before
    (tmp_path / "list").write_text("sat.cnf")
    assert element(tmp_path, *EXTRAS).returncode == 0
    assert names(out) == ["1.b", "1.f", "1.json", "1.out", "1.t.csv.gz"]
    assert stat.S_IMODE((out / "1.out").stat().st_mode) == 0o600
    no_module = {"BASH_FUNC_module%%": "() { false; }", "POSSE_MODULES": "missing"}
    assert element(tmp_path, **no_module).returncode == 1
    assert not (out / "1.out").exists() and not (out / "1.json").exists()


def test_a_failed_element_keeps_what_is_no_result(tmp_path):
    (tmp_path / "list").write_text("missing.cnf")
    (tmp_path / "out").mkdir()
    own = {name: "s SATISFIABLE\nsays the paper\n" for name in ("1.out", "1.json", "1.p", "1.b")}
    for name, text in own.items():
        (tmp_path / "out" / name).write_text(text)
    assert element(tmp_path, *EXTRAS, "--misspelt").returncode == 1
    assert {path.name: path.read_text() for path in (tmp_path / "out").iterdir()} == own


def test_an_element_that_is_killed_or_warned(tmp_path, satisfiable, endless):
    answer = tmp_path / "out" / "1.out"
    (tmp_path / "list").write_text("sat.cnf")
    assert element(tmp_path).returncode == 0
    (tmp_path / "list").write_text("endless.cnf")
    options = {"env": environment(), "cwd": tmp_path, "start_new_session": True}
    process = start([SWEEP, "list", "out"], **options)
    wait_for_line(process, "^c ")
    os.killpg(process.pid, signal.SIGKILL)
    wait_until(lambda: process.poll() is not None)
    assert answer.read_text() == ""
    process = start([SWEEP, "list", "out"], **options)
    wait_for_line(process, "^c ")
    process.send_signal(signal.SIGUSR1)
    assert process.wait() == 0 and status(answer.read_text()) == "UNKNOWN"
    assert names(tmp_path / "out") == ["1.json", "1.json.posse-old", "1.out", "1.out.posse-old"]
    assert status(answer.with_suffix(".out.posse-old").read_text()) == "SATISFIABLE"
