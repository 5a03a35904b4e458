"""Formulas and proofs in the wrappings that they come in."""

import bz2
import gzip
import io
import itertools
import lzma
import resource
import struct
import subprocess
import tarfile
import zipfile

import pytest

from harness import ENV, command, limited, posse

CUBE = "p cnf 3 8\n" + "".join(
    f"{a} {b} {c} 0\n" for a, b, c in itertools.product((1, -1), (2, -2), (3, -3)))
STEPS = b"1 2 0\n1 0\nd 1 2 0\n2 0\n0\n"
FALSE_STEPS = b"4 0\n-4 0\n0\n"
BINARY_STEPS = b"a\2\4\0a\2\0d\2\4\0a\4\0a\0"
BINARY_FALSE_STEPS = b"a\x08\0a\x09\0a\0"


def as_lzma(data, **settings):
    return lzma.compress(data, lzma.FORMAT_ALONE, filters=[{"id": lzma.FILTER_LZMA1, **settings}])


def written(path, data):
    path.write_bytes(data)
    return path


def check(tmp_path, proof):
    return posse("check", written(tmp_path / "f.cnf", CUBE.encode()),
                 "--proof", written(tmp_path / "p", proof))


@pytest.mark.parametrize("settings", [{}, {"dict_size": 3 << 12, "lc": 0, "pb": 1}])
def test_lzma_is_read_to_its_end(tmp_path, settings):
    packed = as_lzma(CUBE.encode(), **settings)
    assert posse(written(tmp_path / "whole", packed)).returncode == 20
    cut = posse(written(tmp_path / "cut", packed[:-3]))
    assert cut.returncode == 1 and "lzma archive is damaged" in cut.stderr


@pytest.mark.parametrize("mode", ["w", "w:gz", "w:xz"])
@pytest.mark.parametrize("dialect", [tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
def test_a_tar_archive_is_refused(tmp_path, mode, dialect):
    # Its header would pass for a comment, and take the first clause with it.
    text = b"1 0\n-1 0\nc "
    with tarfile.open(tmp_path / "f", mode, format=dialect) as archive:
        member = tarfile.TarInfo("contradiction.cnf")
        member.size = len(text)
        archive.addfile(member, io.BytesIO(text))
    done = posse(tmp_path / "f")
    assert done.returncode == 1 and "tar archive: unpack it" in done.stderr


def test_a_zip_archive_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "f", "w") as archive:
        archive.writestr("cube.cnf", "\n" + CUBE)
    assert "zip archive: unpack it" in posse(tmp_path / "f").stderr


@pytest.mark.parametrize("kind", [0, 7, 15])
def test_zstd_may_have_skippable_frames(kind):
    skippable = struct.pack("<II", 0x184D2A50 + kind, 5) + b"notes"
    frame = subprocess.check_output(["zstd", "-c"], input=CUBE.encode())
    assert posse("-", stdin=skippable + frame + skippable).returncode == 20


@pytest.mark.parametrize("before, after", [
    (b"c a solver\no proof DRUP\n", b"s UNSATISFIABLE\n"),
    (b"%RUPD32 3 8".ljust(255) + b"\n", b""),
    (b"a banner\n=====[ Search ]=====\n| 100 | 3 8 |\n-----\ndecisions : 4\n", b"UNSATISFIABLE\n"),
])
def test_a_text_proof_is_found_among_other_output(tmp_path, before, after):
    assert "s VERIFIED" in check(tmp_path, before + STEPS + after).stdout
    for false in (FALSE_STEPS, b"", b"0\n"):
        done = check(tmp_path, before + false + after)
        assert done.returncode == 1 and "VERIFIED" not in done.stdout


def test_a_binary_proof_is_found_among_comments(tmp_path):
    before, after = b"c a solver\nc\n", b"s UNSATISFIABLE\n"
    between = BINARY_STEPS.replace(b"d", b"c progress\nd")
    assert "s VERIFIED" in check(tmp_path, before + between + after).stdout
    assert "does not follow" in check(tmp_path, before + BINARY_FALSE_STEPS + after).stderr


@pytest.mark.parametrize("form", ["text", "binary"])
def test_posses_own_output_is_a_proof_of_its_formula_alone(tmp_path, form):
    for name, ratio in (("unsat", 6), ("sat", 2)):
        posse("gen", "random", "--vars", 80, "--ratio", ratio, "-o", tmp_path / name)
    done = subprocess.run(command(tmp_path / "unsat", "--proof", "-", "--proof-format", form),
                          env=ENV, capture_output=True, timeout=300)
    assert b"s UNSATISFIABLE\n" in done.stdout
    output = written(tmp_path / "output", done.stdout)
    assert "s VERIFIED" in posse("check", tmp_path / "unsat", "--proof", output).stdout
    assert "does not follow" in posse("check", tmp_path / "sat", "--proof", output).stderr


def test_a_failure_names_a_line_that_was_skipped(tmp_path):
    done = check(tmp_path, b"c fine\nl 2 0\n" + FALSE_STEPS)
    assert done.returncode == 1 and "line 2 was skipped: 'l'" in done.stderr


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, as_lzma])
def test_a_proof_may_be_compressed(tmp_path, pack):
    for true, false in ((STEPS, FALSE_STEPS), (BINARY_STEPS, BINARY_FALSE_STEPS)):
        assert "s VERIFIED" in check(tmp_path, pack(true)).stdout
        assert "does not follow" in check(tmp_path, pack(false)).stderr


LITTLE_MEMORY = limited(resource.RLIMIT_DATA, 200 << 20)


def bomb(start, piece):
    """Of 4 GiB."""
    return gzip.compress(start) + gzip.compress(piece * ((4 << 20) // len(piece))) * 1024


@pytest.mark.parametrize("start, piece, cause", [
    (b"", b"1 ", "this step has more than"),
    (b"1 2 0\n", b"1 ", "this step has more than"),
    (b"a\2\4\0a", b"\2", "this step has more than"),
    (b"9 1 2 0 1 2 0\n10 1 0", b" 1", "this step has more than"),
    (b"a\x12\2\4\0\2\4\0d", b"\2", "this step has more than"),
    (b"", b"1 2 0\n", "expands more than 500 times"),
    (b"", b"a\2\4\0", "expands more than 500 times")])
def test_a_proof_that_expands_without_end_is_refused(tmp_path, start, piece, cause):
    done = posse("check", written(tmp_path / "f.cnf", CUBE.encode()),
                 "--proof", written(tmp_path / "p", bomb(start, piece)), **LITTLE_MEMORY)
    assert done.returncode == 1 and cause in done.stderr


def test_each_copy_of_a_clause_needs_its_own_deletion(tmp_path):
    steps = b"1 2 0\n2 1 0\nd 1 2 3 0\nd 1 2 -3 0\n%s1 0\n2 0\n0\n"
    assert "s VERIFIED" in check(tmp_path, steps % b"d 1 2 0\n").stdout
    assert "does not follow" in check(tmp_path, steps % b"d 1 2 0\nd 1 2 0\n").stderr


def test_values_that_expand_without_end_are_refused(tmp_path):
    formula = written(tmp_path / "f.cnf", CUBE.encode())
    values = written(tmp_path / "values", bomb(b"v", b" -100000"))
    for words in (["check", formula, values], [formula, "--phases", values]):
        done = posse(*words, **limited(resource.RLIMIT_DATA, 60 << 20))
        assert done.returncode == 1 and "expands more than 500 times" in done.stderr


@pytest.mark.parametrize("text, cause", [
    ("a." * 40000 + "a = 1", "dots"), ("[" + "a." * 40000 + "a]", "dots"),
    ("[[" + "'#'." * 40000 + "a]]", "dots"),
    ('x = {y = """"\\"""", ' + '"\\"".' * 40000 + "a = 1}", "dots"),
    ("a = " + "[" * 40000, "nested"), ("a = " + "{a = " * 40000, "nested")],
    ids=["key", "table", "tables", "after-a-string", "arrays", "inline-tables"])
def test_a_deep_configuration_is_refused(tmp_path, text, cause):
    config = written(tmp_path / "c.toml", text.encode())
    done = posse("-", "--config", config, stdin=CUBE.encode())
    assert done.returncode == 1 and "c.toml:1: " in done.stderr and cause in done.stderr


def test_dots_in_a_configurations_strings_and_comments_are_free(tmp_path):
    text = f"# it's {'.' * 300}\noutput = \"{'./' * 300}o\"\njson = '{'./' * 300}r'\n"
    config = written(tmp_path / "c.toml", text.encode())
    assert posse("-", "--config", config, stdin=CUBE.encode(), cwd=tmp_path).returncode == 20
