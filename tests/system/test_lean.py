"""Posse as the solver of Lean's tactic bv_decide, which checks its proofs."""

import re
import shutil
from pathlib import Path

import pytest

from harness import POSSE, POSSE_RUN, run

pytestmark = [pytest.mark.skipif(not shutil.which("lean"), reason="lean is not on PATH"),
              pytest.mark.parametrize("solver", [POSSE, POSSE_RUN], ids=["posse", "posse-run"])]

STATEMENTS = """
example (x y : BitVec 32) : x + y = (x ^^^ y) + ((x &&& y) <<< 1) := by
  bv_decide (timeout := 200)
example (x y : BitVec 5) : (x + y) * (x - y) = x * x - y * y := by
  bv_decide (timeout := 200) (binaryProofs := false) (solverMode := .default)
example (x y : BitVec 6) : x / y * y + x % y = x := by
  bv_decide (timeout := 200) (trimProofs := false) (solverMode := .counterexample)
example (a b c d e : BitVec 2) :
    a = b ∨ a = c ∨ a = d ∨ a = e ∨ b = c ∨ b = d ∨ b = e ∨ c = d ∨ c = e ∨ d = e := by
  bv_decide (timeout := 200)
example (x y : BitVec 8) : (x + y) >>> 1 = (x &&& y) + ((x ^^^ y) >>> 1) := by
  bv_decide (timeout := 200)
"""


def test_only_the_false_statement_fails(solver: str | Path, tmp_path: Path) -> None:
    text = f'import Std.Tactic.BVDecide\nset_option sat.solver "{solver}"{STATEMENTS}'
    (tmp_path / "Statements.lean").write_text(text, encoding="utf-8")
    done = run(["lean", "Statements.lean"], cwd=tmp_path)
    [(line, message)] = re.findall(r"(?m)^Statements.lean:(\d+):\d+: error: (.*)$", done.stdout)
    assert int(line) == len(text.splitlines()) and "found a counterexample" in message
    values = dict(re.findall(r"(?m)^([xy]) = (\d+)#8$", done.stdout))
    assert int(values["x"]) + int(values["y"]) >= 256


def test_a_stored_proof_can_be_made_again(solver: str | Path, tmp_path: Path) -> None:
    source = tmp_path / "Stored.lean"
    source.write_text(f'import Std.Tactic.BVDecide\nset_option sat.solver "{solver}"\n'
                      "theorem low (x : BitVec 8) : x &&& (x - 1) <= x := by\n"
                      "  bv_decide? (timeout := 200)\n")
    for _ in range(2):
        done = run(["lean", source])
        assert done.returncode == 0 and "bv_check" in done.stdout, done.stdout
    assert len(list(tmp_path.glob("*.lrat"))) == 1
