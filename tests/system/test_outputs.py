"""An output replaces only an empty file or an earlier output of its own kind."""

import gzip
import os
import shutil
import stat

import pytest

from harness import POSSE_RUN, ROOT, command, generate, posse, run, start, wait_for_line

SAMPLES = ROOT / "tests" / "samples"
OPTIONS = ["--proof", "--output", "--json", "--best", "--trace", "--timeline",
           "--falsifications"]
USERS_FILES = {
    "cubes": b"a 1 2 0\na 1 -2 0\na -1 0\n",
    "cubes in UTF-16": "a 1 0\na -1 0\n".encode("utf-16-le"),
    "checkpoint": (SAMPLES / "checkpoint-1").read_bytes(),
    "config": b"deterministic = true\n",
    "notes": b"drafts of chapter 2\n",
    "comments": b"c remember the milk\n",
    "formula": b"c x\n\np cnf 2 1\n1 2 0\n",
    "titled formula": b"My formula\np cnf 2 1\n1 2 0\n",
    "bare formula": b"1 2 0\n-1 2 0\n",
    "packed bare formula": gzip.compress(b"1 2 0\n-1 2 0\n"),
    "values": b"1\n-2\n0\n",
    "circuit": b"aig 40002 2 0 1 40000\n80004\n" + b"\x02\x01" * 40000,
    "circuit with a name": b"aig 3 2 0 1 1\n6\n\x02\x02c\nand\0",
    "list of names": "".join(f"data/é{i}.cnf\0" for i in range(300)).encode(),
    "table": b"1 5 0\n2 7 0\n3 0 0\n",
    "notes under steps": b"1 2 0\nd 1 2 0\nmy notes\n",
    "other JSON": b'{"schema": 1, "run": {}}\n',
    "picture": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    "cut archive": gzip.compress(b"1 2 0\n" * 100)[:20],
}


@pytest.fixture
def tiny(tmp_path):
    return generate(tmp_path / "tiny.cnf", "dubois", "--degree", 3)


def assert_refused(done, path, content, cause="would replace this file"):
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr and "name another file" in done.stderr
    assert path.read_bytes() == content


@pytest.mark.parametrize("kind", USERS_FILES)
def test_a_users_file_is_never_replaced(kind, tiny, tmp_path):
    mine = tmp_path / "mine"
    mine.write_bytes(USERS_FILES[kind])
    for words in ([tiny], ["gen", "queens", "-o"], *([tiny, option] for option in OPTIONS)):
        assert_refused(posse(*words, mine), mine, USERS_FILES[kind])


@pytest.mark.parametrize("ending", ["", ".xz"])
def test_an_output_replaces_its_own_kind_alone_and_keeps_the_mode(ending, tiny, tmp_path):
    paths = {option: tmp_path / f"{option[2:]}{ending}" for option in OPTIONS}
    words = [word for pair in paths.items() for word in pair]
    for path in paths.values():
        path.touch(0o640)
    for mode in (0o640, 0o600):
        before = {path: path.stat().st_ino for path in paths.values()}
        assert posse(tiny, *words).returncode == 20
        for path in paths.values():
            assert path.stat().st_ino != before[path] and path.stat().st_size > 0
            assert stat.S_IMODE(path.stat().st_mode) == mode
            path.chmod(0o600)
    for option in OPTIONS:
        for path in set(paths.values()) - {paths[option]}:
            content = path.read_bytes()
            assert_refused(posse(tiny, option, path), path, content)


def test_a_proof_in_any_format_replaces_one_in_any_other(tiny, unsatisfiable, tmp_path):
    (tmp_path / "units.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    for formula in (tmp_path / "units.cnf", tiny, unsatisfiable):
        for encoding in ("binary", "text", "lrat", "lrat-text"):
            assert posse(formula, tmp_path / "proof", "--proof-format", encoding).returncode == 20


def test_a_bare_formula_that_ends_like_a_proof_is_known_by_its_name(tiny, tmp_path):
    (tmp_path / "b.CNF").write_text("1 2 0\n0\n")
    assert_refused(posse(tiny, tmp_path / "b.CNF"), tmp_path / "b.CNF", b"1 2 0\n0\n",
                   "looks like a formula")


@pytest.mark.parametrize("name", ["state", "state.proved"])
def test_the_steps_of_a_checkpoint_are_no_earlier_proof(name, tiny, tmp_path):
    shutil.copy(SAMPLES / "checkpoint-2", tmp_path / name)
    steps = tmp_path / "state.steps"
    steps.write_bytes((SAMPLES / "checkpoint-2.steps").read_bytes())
    assert_refused(posse(tiny, steps), steps, (SAMPLES / "checkpoint-2.steps").read_bytes())


@pytest.mark.parametrize("text, words", [
    ("p cnf 1 1\n1 0\n", ["in", "--output", "in"]),
    ("", ["tiny.cnf", "--config", "in", "--json", "in"]),
    ("s SATISFIABLE\nv 1 0\n", ["tiny.cnf", "--phases", "in", "--output", "link"]),
    ("c falsified clauses: 1\nv 1 0\n", ["tiny.cnf", "--phases", "in", "--best", "./in"]),
    ("c posse gen copy\np knf 2 1\nk 2 1 2 0\n", ["gen", "copy", "in", "-o", "in"]),
    ("c posse gen copy\np cnf 2 1\n1 2 0\n", ["gen", "shuffle", "link", "-o", "in"]),
])
def test_no_input_of_the_run_is_replaced(text, words, tiny, tmp_path):
    (tmp_path / "in").write_text(text)
    (tmp_path / "link").symlink_to("in")
    assert_refused(posse(*words, cwd=tmp_path), tmp_path / "in", text.encode(), "the input")


def test_a_formula_that_a_launcher_forwards_is_not_replaced(tiny):
    content = tiny.read_bytes()
    done = run(["sh", "-c", '"$0" -n 2 --output "$1" <"$1"', POSSE_RUN, tiny])
    assert_refused(done, tiny, content)


def test_a_log_replaces_only_a_log(tiny, tmp_path):
    other = b"2024-01-02 10:00:00.123 training starts\n"
    for _ in range(2):
        assert posse(tiny, "--log-dir", tmp_path, ranks=2).returncode == 0
    (tmp_path / "rank-1.log").write_bytes(other)
    assert_refused(posse(tiny, "--log-dir", tmp_path, ranks=2), tmp_path / "rank-1.log", other)


def test_gen_replaces_what_gen_wrote(tiny, tmp_path):
    for family in (["queens"], ["copy", tiny], ["shuffle", tiny], ["dubois"]):
        generate(tmp_path / "made.cnf", *family)
    assert (tmp_path / "made.cnf").read_text() == posse("gen", "dubois").stdout


@pytest.mark.parametrize("command_name", ["copy", "shuffle"])
def test_a_copy_keeps_the_projection(command_name, tmp_path):
    """Variables 1 to 25 are equal, and so 2 of the 32 models differ on them."""
    chain = [f"{-i} {i % 25 + 1} 0" for i in range(1, 26)]
    shown = " ".join(map(str, range(1, 26)))
    (tmp_path / "f.cnf").write_text("\n".join(["p cnf 29 25", f"c p show {shown} 0", *chain, ""]))
    copy = generate(tmp_path / "copy.cnf", command_name, tmp_path / "f.cnf")
    lines = posse(copy, "--models", "all", "-q").stdout.splitlines()
    assert sum(len(line.split()) - 1 for line in lines if line[0] == "v") == 2 * 26


def test_an_earlier_proof_does_not_pass_for_that_of_a_later_run(tiny, satisfiable, endless,
                                                                tmp_path):
    proof = tmp_path / "proof"
    for aside in ("proof.old", "proof.old.2"):
        assert posse(tiny, proof).returncode == 20
        content = proof.read_bytes()
        assert posse(tmp_path / "missing.cnf", proof).returncode == 1 and proof.exists()
        done = posse(endless, proof, "--portfolio", "gsat:max-tries=1:max-flips=9")
        assert done.returncode == 0 and f"now called {tmp_path / aside}\n" in done.stderr
        assert not proof.exists() and (tmp_path / aside).read_bytes() == content
    assert posse(tiny, proof).returncode == 20
    assert posse(satisfiable, proof).returncode == 10 and not proof.exists()
    proof.touch()
    assert posse(satisfiable, proof).returncode == 10 and proof.exists()


def test_a_kill_leaves_no_part_of_an_output(tmp_path):
    (tmp_path / "f.cnf").write_text("p cnf 60 1\n1 2 0\n")
    process = start(command("f.cnf", "--models", "all", "--output", "list"), cwd=tmp_path)
    wait_for_line(process, "^v ")
    process.kill()
    process.wait()
    # A file system without nameless files has the draft until a later run removes it.
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        os.utime(tmp_path / "list.posse-1.tmp", (0, 0))
        posse("missing.cnf", "--output", "list", cwd=tmp_path)
    assert os.listdir(tmp_path) == ["f.cnf"]
