"""Published files. POSSE_CORPUS is their folder; the small inputs lie in `inputs` beside it."""

import csv
import json
import os
from pathlib import Path

import pytest

from harness import posse, status, values

if not os.environ.get("POSSE_CORPUS"):
    pytest.skip("POSSE_CORPUS is not set", allow_module_level=True)
CORPUS = Path(os.environ["POSSE_CORPUS"]).resolve()
INPUTS = CORPUS.parent / "inputs"


def rows(path):
    with path.open() as table:
        return list(csv.reader(table, delimiter="\t"))[1:]


def test_every_file_reads_as_published(tmp_path):
    for name, variables, clauses, known, _ in rows(CORPUS / "index.tsv"):
        done = posse(CORPUS / name, "-n", "--json", tmp_path / "report",
                     "--portfolio", "walksat:max-flips=1:max-tries=1")
        assert done.returncode in (0, 10, 20), done.stderr
        report = json.loads((tmp_path / "report").read_text())
        assert report["input"]["variables"] == int(variables), name
        assert report["input"]["clauses"] == int(clauses), name
        assert report["status"] in ("UNKNOWN", known), name


@pytest.mark.skipif(not INPUTS.is_dir(), reason="there is no inputs folder")
def test_small_inputs_give_their_results():
    for name, result, why in rows(INPUTS / "expected.tsv"):
        done = posse(INPUTS / name)
        verdict, *literals = result.split()
        assert done.returncode == {"SAT": 10, "UNSAT": 20, "ERROR": 1}[verdict], name
        if verdict == "ERROR":
            assert done.stderr.count("\n") == 1 and name in done.stderr
            continue
        assert ("warning" in done.stderr) == why.endswith("warn"), name
        if status(done.stdout) == "SATISFIABLE":
            assert set(map(int, literals)) <= values(done.stdout), name
