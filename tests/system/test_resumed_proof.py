"""--checkpoint together with --proof."""

import resource
import shutil

import pytest

from harness import ROOT, generate, limited, posse, run, status

SAMPLE = ROOT / "tests" / "samples" / "checkpoint-2"
FILES = ["--checkpoint", "state", "--proof", "proof"]
BRIEF = ["--portfolio", "gsat:max-tries=1"]


@pytest.fixture
def pigeons(tmp_path):
    """The formula of the sample, which lies beside it as `state`."""
    for ending in ("", ".steps"):
        shutil.copy(f"{SAMPLE}{ending}", tmp_path / f"state{ending}")
    return generate(tmp_path / "f.cnf", "pigeons", "--holes", 8)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_proves(formula, *options, ranks=0):
    done = posse(formula, *FILES, *options, ranks=ranks, cwd=formula.parent)
    assert (status(done.stdout), done.stderr) == ("UNSATISFIABLE", "")
    assert done.returncode == (0 if ranks else 20) and "bytes of proof" in done.stdout
    assert posse("check", formula, "--proof", formula.parent / "proof").returncode == 0


@pytest.mark.parametrize("encoding, ranks",
                         [("binary", 0), ("text", 2), ("lrat", 3), ("lrat-text", 0)])
def test_the_saved_steps_go_into_any_format(encoding, ranks, pigeons):
    assert_proves(pigeons, "--proof-format", encoding, "--portfolio", "cdcl", ranks=ranks)


def test_what_a_killed_save_has_left_is_passed_over(pigeons, tmp_path):
    with open(tmp_path / "state.steps", "ab") as steps:
        steps.write(b"a\x02\0a\x81" * 1000)
    assert posse(pigeons, *FILES, *BRIEF, cwd=tmp_path).returncode == 0
    assert b"a\x02\0a\x81" not in (tmp_path / "state.steps").read_bytes()
    assert_proves(pigeons, "--portfolio", "cdcl")


@pytest.mark.parametrize("name, change, message", [
    ("state.steps", None, "state.steps: the saved steps of the proof are missing"),
    ("state.steps", lambda data: data[:-1], "state.steps: the saved steps of the proof are cut"),
    ("state.steps", lambda data: data[:1] + b"\x7f" + data[2:], "state.steps: the saved steps"),
    ("state.steps", lambda data: b"x" + data, "state.steps: the saved steps of the proof are dam"),
    ("state", None, "state: the checkpoint is missing"),
    ("state", lambda data: data.replace(b"learned", b"kept", 1), "state: the checkpoint is dam")])
def test_a_damaged_or_missing_part_is_refused_by_name(name, change, message, pigeons, tmp_path):
    part = tmp_path / name
    part.write_bytes(change(part.read_bytes())) if change else part.unlink()
    before = contents(tmp_path)
    done = posse(pigeons, *FILES, "-q", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "") and f"error: {message}" in done.stderr
    assert contents(tmp_path) == before


def test_no_output_may_take_the_name_of_a_part(pigeons, tmp_path):
    before = contents(tmp_path)
    done = posse(pigeons, "--checkpoint", "state", "--proof", "./state.steps", cwd=tmp_path)
    assert done.returncode == 1 and "needs this name" in done.stderr
    assert contents(tmp_path) == before


def test_a_run_without_a_proof_goes_on_and_loses_none(pigeons, tmp_path):
    before = contents(tmp_path)
    done = posse(pigeons, "--checkpoint", "state", *BRIEF, cwd=tmp_path)
    assert done.returncode == 0 and "copied to state.proved" in done.stderr
    after = contents(tmp_path)
    assert (after["state.proved"], after["state.steps"]) == (before["state"], before["state.steps"])
    assert b"\nlearned " in after["state"] and b"\nproof " not in after["state"]
    done = posse(pigeons, "--checkpoint", "state", "--portfolio", "cdcl", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (20, "")

    (tmp_path / "state.proved").rename(tmp_path / "elsewhere")
    done = posse(pigeons, *FILES, cwd=tmp_path)
    assert done.returncode == 1 and "state.steps: these steps" in done.stderr
    (tmp_path / "elsewhere").rename(tmp_path / "state.proved")
    done = posse(pigeons, *FILES, *BRIEF, cwd=tmp_path)
    assert done.returncode == 0 and "goes on from state.proved" in done.stderr
    assert (tmp_path / "state.unproved").read_bytes() == after["state"]
    assert_proves(pigeons, "--portfolio", "cdcl")


def test_a_full_disk_leaves_the_last_checkpoint(pigeons, tmp_path):
    before = (tmp_path / "state").read_bytes()
    full = limited(resource.RLIMIT_FSIZE, (tmp_path / "state.steps").stat().st_size + 5)
    done = posse(pigeons, *FILES, *BRIEF, cwd=tmp_path, **full)
    assert done.returncode == 1 and "state.steps: cannot write" in done.stderr
    assert (tmp_path / "state").read_bytes() == before
    assert_proves(pigeons, "--portfolio", "cdcl")


def test_killed_runs_resume_to_a_verified_answer():
    done = run([ROOT / "bench" / "measure", "kills", "--kills", 3])
    assert done.returncode == 0 and "proofs verified" in done.stdout, done.stdout + done.stderr
