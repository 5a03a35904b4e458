"""--proof-parts, the check of its folder on several ranks, and posse merge.

POSSE_LRAT_CHECKER adds a second checker of the merged proofs, such as cake_lpr."""

import json
import os
import resource
import shutil
import signal

import pytest

from harness import (ENV, POSSE, POSSE_RUN, PROGRESS, ROOT, command, generate, kill, limited, posse,
                     run, solve, start, status, wait_for_line)
from test_epochs import GAIN, padded
from test_proof import verify_lrat

SAMPLE = ROOT / "tests" / "samples" / "parts-1"
SAMPLE_FORMULA = SAMPLE.with_suffix(".cnf")


def parts(folder):
    return sorted(folder.glob("*.part"))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def verify(formula, folder, ranks=0):
    done = posse("check", formula, "--proof", folder, ranks=ranks)
    assert (done.returncode, done.stderr, status(done.stdout)) == (0, "", "VERIFIED")
    assert f"checked on {max(ranks, 1)} rank" in done.stdout


def verify_merged(formula, folder, *options):
    merged = folder.with_name("merged.lrat")
    done = posse("merge", formula, "--proof", folder, "--output", merged, *options)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    verify_lrat(formula, merged)


@pytest.fixture
def sample(tmp_path):
    return shutil.copytree(SAMPLE, tmp_path / "parts")


@pytest.mark.parametrize("name", ["parts-1", "parts-1-rat"])
def test_the_first_version_of_the_format_is_read(name, tmp_path):
    formula = SAMPLE.with_name(name + ".cnf")
    folder = shutil.copytree(SAMPLE.with_name(name), tmp_path / name)
    verify(formula, folder)
    verify_merged(formula, folder, "--text")


@pytest.mark.parametrize("family, portfolio, ranks, checkers", [
    (("random", "--vars", 200, "--ratio", 4.7), "auto", 0, 3),
    (("random", "--vars", 200, "--ratio", 4.7), "cdcl*2,lookahead", 7, 2),
    (("tseitin", "--vertices", 60), "auto", 3, 0),
    (("pigeons", "--holes", 8), "symmetry,cdcl", 2, 5)])
def test_the_parts_are_checked_and_merged(family, portfolio, ranks, checkers, tmp_path):
    formula, folder = generate(tmp_path / "f.cnf", *family), tmp_path / "parts"
    posse(formula, "--portfolio", portfolio, "--proof-parts", "parts/", "--json", "report",
          ranks=ranks, cwd=tmp_path)
    report = json.loads((tmp_path / "report").read_text())
    assert (report["status"], report["proof"]) == ("UNSAT", "parts")
    assert len(parts(folder)) == max(ranks, 1) == len(contents(folder)) - 1
    verify(formula, folder, checkers)
    verify_merged(formula, folder)


@pytest.mark.parametrize("text", ["p cnf 1 1\n0\n", "p cnf 1 2\n1 1 0\n-1 0\n",
                                  "p cnf 3 5\n3 -3 0\n1 2 1 0\n1 -2 0\n-1 2 0\n-1 -2 0\n",
                                  "p cnf 3 3\nx1 2 0\nx2 3 0\nx1 3 0\n"])
def test_the_parts_are_of_the_input_as_read(text, tmp_path):
    (tmp_path / "f.cnf").write_text(text)
    assert posse(tmp_path / "f.cnf", "--proof-parts", tmp_path / "parts").returncode == 20
    verify(tmp_path / "f.cnf", tmp_path / "parts")
    verify_merged(generate(tmp_path / "plain.cnf", "copy", tmp_path / "f.cnf"), tmp_path / "parts")


def test_the_parts_cover_a_simplified_formula(tmp_path):
    formula = padded(tmp_path / "f.cnf", "random", 200, 4.6)
    _, report = solve(formula, *GAIN, "--proof-parts", tmp_path / "parts", ranks=3)
    assert report["epochs"][1]["reason"] == "simplified"
    verify(formula, tmp_path / "parts", 2)
    verify_merged(formula, tmp_path / "parts")


def test_the_parts_cover_the_cuts_of_symmetry(tmp_path):
    formula = generate(tmp_path / "f.cnf", "colouring", "--vertices", 60, "--colours", 9,
                       "--density", 0.5)
    _, report = solve(formula, "--deterministic", "--proof-parts", tmp_path / "parts", ranks=3)
    assert "symmetry" in [epoch["reason"] for epoch in report["epochs"]]
    verify(formula, tmp_path / "parts", 2)
    verify_merged(formula, tmp_path / "parts")


def test_the_parts_cover_an_earlier_run(tmp_path):
    formula = generate(tmp_path / "f.cnf", "random", "--vars", 200, "--ratio", 4.7)
    options = ["--checkpoint", tmp_path / "state", "--proof-parts", tmp_path / "parts"]
    first = posse(formula, *options, "--portfolio", "gsat:max-tries=1")
    assert status(first.stdout) == "UNKNOWN" and not (tmp_path / "parts").exists()
    assert "resuming from" in posse(formula, *options, "--portfolio", "cdcl", ranks=3).stdout
    assert "the checkpoint had the answer" in posse(formula, *options, ranks=2).stdout
    assert len(parts(tmp_path / "parts")) == 2
    verify(formula, tmp_path / "parts", 2)
    verify_merged(formula, tmp_path / "parts")


def flip_a_bit(files):
    changed = bytearray(files[1].read_bytes())
    changed[len(changed) // 2] ^= 4
    files[1].write_bytes(changed)


def swap(files):
    first, second = files[0].read_bytes(), files[1].read_bytes()
    files[0].write_bytes(second)
    files[1].write_bytes(first)


def take_from_another_run(files):
    other = files[1].parent.with_name("other")
    posse(SAMPLE_FORMULA, "--proof-parts", other, ranks=2)
    shutil.copy(parts(other)[1], files[1])


def edit_manifest(edit):
    def damage(files):
        manifest = files[0].with_name("manifest")
        manifest.write_text(edit(manifest.read_text()))
    return damage


@pytest.mark.parametrize("damage, cause, ranks", [
    (flip_a_bit, "part 1 has been changed: its checksum", 0),
    (flip_a_bit, "part 1 has been changed: its checksum", 3),
    (lambda files: os.truncate(files[1], 40), "part 1 has been changed: it has 40 bytes", 0),
    (lambda files: files[2].unlink(), "part 2 is missing", 2),
    (swap, "part 0 has been swapped: this file holds part 1", 0),
    (take_from_another_run, "part 1 has been replaced by a part of another proof", 0),
    (lambda files: files[0].with_name("manifest").unlink(), "this folder has no manifest", 0),
    (edit_manifest(lambda text: text[:text.rindex("part ")]), "it is cut short", 0),
    (edit_manifest(lambda text: text.replace("parts 1", "parts 2", 1)), "only version 1", 0)])
def test_a_damaged_folder_is_rejected_by_its_cause(damage, cause, ranks, sample, tmp_path):
    damage(parts(sample))
    done = run([POSSE_RUN, "-n", max(ranks, 1), "check", SAMPLE_FORMULA, "--proof", sample])
    assert (done.returncode, done.stdout, done.stderr.count(cause)) == (1, "", 1), done.stderr
    done = posse("merge", SAMPLE_FORMULA, "--proof", sample, "--output", tmp_path / "merged")
    assert done.returncode == 1 and cause in done.stderr and not (tmp_path / "merged").exists()


def test_the_parts_of_another_formula_are_rejected(unsatisfiable):
    done = posse("check", unsatisfiable, "--proof", SAMPLE)
    assert (done.returncode, done.stdout) == (1, "") and "of another formula" in done.stderr


def test_posse_run_checks_a_piped_formula_on_its_ranks():
    done = run([POSSE_RUN, "-n", 2, "check", "-", f"--proof={SAMPLE}"], SAMPLE_FORMULA.read_bytes())
    assert (done.returncode, status(done.stdout)) == (0, "VERIFIED")
    assert "3 parts checked on 2 ranks" in done.stdout


def test_a_new_proof_replaces_all_parts_and_no_other_file(sample, unsatisfiable):
    own = {"notes": b"mine", "00000000-0.part": b"mine too", "kept": parts(sample)[0].read_bytes()}
    for name, content in own.items():
        (sample / name).write_bytes(content)
    assert posse(unsatisfiable, "--proof-parts", sample).returncode == 20
    assert own.items() <= contents(sample).items() and len(contents(sample)) == len(own) + 2
    verify(unsatisfiable, sample)


def test_an_earlier_proof_does_not_pass_for_a_later_run(sample, endless, satisfiable):
    done = posse(endless, "--proof-parts", sample, "--time-limit", 0.1)
    assert status(done.stdout) == "UNKNOWN" and f"is now in {sample}/old" in done.stderr
    assert os.listdir(sample) == ["old"]
    verify(SAMPLE_FORMULA, sample / "old")
    assert posse(satisfiable, "--proof-parts", sample / "old").returncode == 10
    assert os.listdir(sample / "old") == []


def test_a_kill_leaves_the_earlier_proof(sample, endless):
    process = start(command(endless, "--proof-parts", sample))
    wait_for_line(process, PROGRESS)
    kill(process)
    assert process.wait() == -signal.SIGKILL and contents(sample) == contents(SAMPLE)


def test_a_full_disk_leaves_the_earlier_proof(sample, tmp_path):
    (tmp_path / "f.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    done = posse(tmp_path / "f.cnf", "--proof-parts", sample, "--scratch-dir", tmp_path,
                 **limited(resource.RLIMIT_FSIZE, 64))
    assert (done.returncode, status(done.stdout)) == (1, "UNSATISFIABLE")
    assert "File too large" in done.stderr and contents(sample) == contents(SAMPLE)


@pytest.mark.parametrize("options, cause", [
    (["file"], "takes a folder, and this is none"), (["-"], "takes a folder, and this is none"),
    (["none/parts"], "cannot write"), (["taken"], "would replace this file"),
    (["parts", "--json", "parts"], "two outputs have this path"),
    ([".", "--json", "manifest"], "two outputs have this path"),
    (["parts", "--proof", "p"], "excludes"), (["parts", "--proof-format", "text"], "excludes"),
    (["parts", "--models", 2], "--proof-parts cannot be combined with --models")])
def test_a_folder_that_cannot_be_used_is_refused_before_the_search(options, cause, endless,
                                                                   tmp_path):
    (tmp_path / "taken").mkdir()
    for name in ("file", "taken/manifest"):
        (tmp_path / name).write_text("mine")
    before = sorted(tmp_path.rglob("*"))
    done = posse(endless, "-q", "--proof-parts", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "") and cause in done.stderr
    assert sorted(tmp_path.rglob("*")) == before


def test_each_element_of_a_sweep_has_its_own_folder(unsatisfiable, tmp_path):
    (tmp_path / "list").write_text("unsat.cnf\nunsat.cnf\n")
    for index in (1, 2, 2):
        env = dict(ENV, SLURM_ARRAY_TASK_ID=str(index), POSSE_RUN=str(POSSE_RUN), SLURM_JOB_ID="1",
                   SLURM_TASKS_PER_NODE="1")
        done = run([ROOT / "slurm" / "sweep.sbatch", "list", "out", "--proof-parts", "parts"],
                   env=env, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        verify(unsatisfiable, tmp_path / "out" / f"{index}.parts")
        assert len(contents(tmp_path / "out" / f"{index}.parts")) == 2


def test_a_single_file_that_does_not_fit_in_memory_points_to_parts(tmp_path):
    formula, clauses = tmp_path / "f.cnf", 1_100_000
    formula.write_text(f"p cnf 2200 {clauses + 2}\n1 0\n-1 0\n" + "".join(
        f"{2 + i % 1100} {1102 + i // 1100} 0\n" for i in range(clauses)))
    options = [POSSE, formula, "--portfolio", "cdcl", "--host-memory", "130M"]
    done = run([*options, "--proof", tmp_path / "proof", "--proof-format", "lrat"])
    assert (done.returncode, status(done.stdout)) == (1, "UNSATISFIABLE")
    assert "rank 0 lacks the memory" in done.stderr and "--proof-parts" in done.stderr
    assert run([*options, "--proof-parts", tmp_path / "parts"]).returncode == 20
    verify(formula, tmp_path / "parts")
