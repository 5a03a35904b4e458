"""Posse as the external solver of the C model checker CBMC."""

import re
import shutil

import pytest

from harness import POSSE, ROOT, run

pytestmark = [pytest.mark.skipif(not shutil.which("cbmc"), reason="cbmc is not installed"),
              pytest.mark.parametrize("solver", [POSSE, ROOT / "launch" / "posse-run"],
                                      ids=["posse", "posse-run"])]

PROGRAM = """#include <assert.h>
unsigned nondet_unsigned(void);
int main(void) {
  unsigned a = nondet_unsigned(), b = nondet_unsigned();
  unsigned mean = MEAN;
  assert(mean == ((unsigned long long)a + b) / 2);
}
"""


def verify(mean, solver, folder):
    (folder / "mean.c").write_text(PROGRAM.replace("MEAN", mean))
    return run(["cbmc", "mean.c", "--external-sat-solver", solver, "--trace", "--verbosity", 8],
               cwd=folder)


def test_a_correct_program_is_verified(solver, tmp_path):
    done = verify("(a & b) + ((a ^ b) >> 1)", solver, tmp_path)
    assert done.returncode == 0 and "VERIFICATION SUCCESSFUL" in done.stdout
    assert "Solver returned code: 20" in done.stdout


def test_a_faulty_program_gets_a_true_counterexample(solver, tmp_path):
    done = verify("(a + b) / 2", solver, tmp_path)
    assert done.returncode == 10 and "VERIFICATION FAILED" in done.stdout
    assert "Solver returned code: 10" in done.stdout
    last = dict(re.findall(r"^ *([ab])=(\d+)u", done.stdout, re.MULTILINE))
    assert int(last["a"]) + int(last["b"]) >= 2**32
