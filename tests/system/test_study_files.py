"""The files that the commands of bench/ read, and those that they write."""

import lzma
import signal
import stat
import sys

import pytest

from harness import ROOT, run

sys.path.insert(0, str(ROOT / "bench"))
from posse_study import formulas, outputs, runs, study, texts  # noqa: E402
from posse_study.programs import StudyError  # noqa: E402

# Without site-packages there is no matplotlib, which takes long to load.
STUDY = [sys.executable, "-S", "-E", ROOT / "bench" / "posse-study"]
REFUTED = "p cnf 1 2\n1 0\n-1 0\n"
NOTE = outputs.Kind("a note", b"note")


def known(folder, index, encoding="utf-8"):
    (folder / "deep/down").mkdir(parents=True)
    (folder / "deep/down/a b.cnf").touch()
    (folder / "index.tsv").write_text(index, encoding=encoding)
    [formula] = formulas.find_formulas([str(folder)])
    return formula.known


@pytest.mark.parametrize("index, encoding", [
    ("File\tSTATUS\ndeep/down/a b.cnf\tsat\n", "utf-8"),
    ('file,size,status\n"deep/down/a b.cnf","1,5",SAT\n', "utf-8-sig"),
    ("status;file\r\nSatisfiable;./deep/down/a b.cnf.xz\r\n", "utf-16"),
    ("Résultats, by file\n\nfile \tstatus \n\ndeep\\down\\a b.cnf \tSAT \nc.cnf\t?\n", "cp1252")])
def test_an_index_as_people_save_it(index, encoding, tmp_path):
    assert known(tmp_path, index, encoding) == "SAT"


@pytest.mark.parametrize("index, cause", [
    ("name\tanswer\ndeep/down/a b.cnf\tSAT\n", "no line names the columns file, status"),
    ("file\tstatus\ndeep/down/a b.cnf\tyes\n", "index.tsv:2: the status 'yes'"),
    ("file\tstatus\ndeep/down/a b.cnf SAT\n", "index.tsv:2: this row does not have the columns"),
    ("file,status\ndeep/down/a b.cnf,SAT\ndeep/down/a b.cnf,UNSAT", "index.tsv:3: an earlier row")])
def test_an_index_that_cannot_be_read_is_refused(index, cause, tmp_path):
    with pytest.raises(StudyError, match=cause):
        known(tmp_path, index)


def test_an_index_of_other_files_is_left_alone(tmp_path):
    assert known(tmp_path, "photo\tyear\nx.jpg\t1999\n") is None


def test_a_new_index_applies_to_stored_results(tmp_path):
    (tmp_path / "a.cnf").write_text(REFUTED)
    words = [*STUDY, "a.cnf", "--ranks", 1]
    assert "1 of 1 UNSAT answer had no known answer" in run(words, cwd=tmp_path).stdout
    for status, code in (("UNSAT", 0), ("SAT", 1)):
        (tmp_path / "index.tsv").write_text(f"File,Status\na.cnf,{status}\n")
        done = run(words, cwd=tmp_path)
        assert done.returncode == code and "no known answer" not in done.stdout


def test_a_mended_index_clears_an_answer_that_it_called_wrong(tmp_path):
    (tmp_path / "a.cnf").write_text(REFUTED)
    for status, code in (("SAT", 1), ("UNSAT", 0)):
        (tmp_path / "index.tsv").write_text(f"file\tstatus\na.cnf\t{status}\n")
        assert run([*STUDY, "a.cnf", "--ranks", 1], cwd=tmp_path).returncode == code


def test_a_folder_gives_every_kind_of_formula(tmp_path):
    (tmp_path / "a.CNF.lzma").write_bytes(lzma.compress(REFUTED.encode(), lzma.FORMAT_ALONE))
    (tmp_path / "b.knf").write_text("p knf 2 1\nk 2 1 2 0\n")
    (tmp_path / "c.cnfp").write_text("p cnf+ 2 1\n1 2 >= 2\n")
    (tmp_path / "d.icnf").write_text("p inccnf\n1 0\na -1 0\na 1 0\n")
    (tmp_path / "notes.md").touch()
    (tmp_path / "folder.cnf").mkdir()
    assert [runs.execute(runs.Run(formula, runs.Solver("auto"), 1, 60)).status
            for formula in formulas.find_formulas([str(tmp_path)])] == ["UNSAT"] + 3 * ["SAT"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_lists_and_settings_as_editors_save_them(encoding, tmp_path):
    (tmp_path / "é.cnf").touch()
    (tmp_path / "LIST.TXT").write_text("é.cnf \r\n\r\n  # more\r\n", encoding=encoding)
    for source in ("LIST.TXT", "*.TXT"):
        assert [one.name for one in formulas.find_formulas([source], tmp_path)] == ["é.cnf"]
    (tmp_path / "s.toml").write_text('title = "é"\r\n', encoding=encoding)
    assert study.read_settings(tmp_path / "s.toml") == {"title": "é"}


def test_utf_16_without_its_mark_is_named(tmp_path):
    (tmp_path / "list.txt").write_text("a.cnf", encoding="utf-16-le")
    with pytest.raises(StudyError, match="save it as UTF-8"):
        texts.read_text(tmp_path / "list.txt")


def test_an_output_replaces_only_its_own_kind_and_keeps_the_mode(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    with pytest.raises(StudyError, match="is an input"):
        NOTE.check(link, [real])
    for text in ("note 1", "note 2"):
        NOTE.write(link, text)
        assert (real.read_text(), stat.S_IMODE(real.stat().st_mode)) == (text, 0o600)
    real.write_text("mine")
    for attempt in (NOTE.check, lambda path: NOTE.write(path, "note")):
        with pytest.raises(StudyError, match="is not a note; move it away"):
            attempt(link)
    assert link.read_text() == "mine" and sorted(tmp_path.iterdir()) == [link, real]


def test_what_a_kill_leaves_goes_with_the_next_run(tmp_path):
    path = tmp_path / "note"
    path.write_text("note 1")
    script = ("import os, pathlib, sys; from posse_study.outputs import Kind; "
              "os.fsync = lambda _: os.kill(os.getpid(), 9); "
              "Kind('', b'note').write(pathlib.Path(sys.argv[1]), 'note 2, longer')")
    for _ in range(2):
        killed = run([sys.executable, "-B", "-c", script, path], cwd=ROOT / "bench")
        assert killed.returncode == -signal.SIGKILL
        assert path.read_text() == "note 1" and len(list(tmp_path.iterdir())) == 2
    NOTE.write(path, "note 3")
    assert path.read_text() == "note 3" and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("name", ["results.csv", "report.html", "cactus.png", "timeline.pdf",
                                  "total-work.svg", "timeline.perfetto.json", "program.sha256"])
def test_a_study_refuses_a_users_file_before_any_run(name, tmp_path):
    (tmp_path / "a.cnf").write_text(REFUTED)
    (tmp_path / name).write_text("mine")
    done = run([*STUDY, "a.cnf", "--out", "."], cwd=tmp_path)
    assert done.returncode == 1 and f"{name} exists and is not" in done.stderr
    assert (tmp_path / name).read_text() == "mine" and not list(tmp_path.glob("runs/*"))


@pytest.mark.parametrize("words", [["posse-study", "plot-trace", "a.cnf", "--output"],
                                   ["measure", "shape", "chain", "3"]])
def test_no_command_writes_over_a_formula(words, tmp_path):
    for name in ("a.cnf", "b.cnf"):
        (tmp_path / name).write_text(REFUTED)
    done = run([ROOT / "bench" / words[0], *words[1:], "b.cnf"], cwd=tmp_path)
    assert done.returncode == 1 and "b.cnf exists and is not" in done.stderr
    assert (tmp_path / "b.cnf").read_text() == REFUTED
