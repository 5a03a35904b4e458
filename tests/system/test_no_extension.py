"""--no-extension, and the flags of CaDiCaL that Lean passes."""

import shutil
from pathlib import Path

import pytest

from harness import ROOT, generate, posse, status, values

LEAN_FLAGS = ["--lrat", "--binary=true", "--quiet", "--shrink=0"]


@pytest.fixture
def pigeons(tmp_path: Path) -> Path:
    return generate(tmp_path / "f.cnf", "pigeons", "--holes", 6)


def kind_of(proof: Path, formula: Path) -> str:
    """Told from the first step, and checked."""
    assert posse("check", formula, "--proof", proof).returncode == 0
    data = proof.read_bytes()
    if data.startswith(b"a"):
        # The first number of LRAT follows those of the clauses; it is too large for a literal.
        clauses = int(formula.read_text().split("p cnf")[1].split()[1])
        code = 2 * (clauses + 1)
        return "lrat" if data[1:3] == bytes([code % 128 + 128, code // 128]) else "binary"
    return "lrat-text" if data.splitlines()[0].split().count(b"0") == 2 else "text"


def largest_variable(drat_text: Path) -> int:
    return max(abs(int(word)) for word in drat_text.read_text().split() if word != "d")


@pytest.mark.parametrize("flags, kind", [
    (["--lrat"], "lrat"), (["--lrat", "--binary=true"], "lrat"),
    (["--lrat", "--binary=false"], "lrat-text"), (["--no-binary", "--lrat"], "lrat-text"),
    (["--binary=false"], "text"), (["--binary=true", "--lrat=false"], "binary")])
def test_the_flags_choose_the_format(flags: list[str], kind: str, pigeons: Path) -> None:
    proof = pigeons.with_name("proof")
    assert posse(pigeons, proof, *flags).returncode == 20
    assert kind_of(proof, pigeons) == kind


@pytest.mark.parametrize("config, flags, kind", [
    ("lrat = true\nbinary = false", [], "lrat-text"),
    ("no-binary = true", ["--lrat", "--binary=true"], "lrat"),
    ('proof-format = "lrat"', ["--binary=false"], "text")])
def test_the_command_line_overrides_a_config(config: str, flags: list[str], kind: str,
                                             pigeons: Path) -> None:
    proof, path = pigeons.with_name("proof"), pigeons.with_name("c.toml")
    path.write_text(config)
    assert posse(pigeons, proof, "--config", path, *flags).returncode == 20
    assert kind_of(proof, pigeons) == kind


@pytest.mark.parametrize("flags, named", [
    (["--binary=maybe"], "--binary"), (["--shrink=-1"], "--shrink"),
    (["--lrat", "--proof-format", "text"], "--lrat"),
    (["--binary=true", "--no-binary"], "--no-binary")])
def test_bad_flags_are_named(flags: list[str], named: str, pigeons: Path) -> None:
    done = posse(pigeons, pigeons.with_name("proof"), *flags)
    assert done.returncode == 1 and named in done.stderr and done.stdout == ""


@pytest.mark.parametrize("mode", ["--default", "--sat", "--unsat"])
def test_lean_gets_the_answer_first_and_nothing_else(mode: str, pigeons: Path,
                                                     satisfiable: Path) -> None:
    proof = pigeons.with_name("proof")
    proof.touch()
    done = posse(satisfiable, proof, *LEAN_FLAGS, mode)
    assert done.stdout.startswith("s SATISFIABLE\nv ") and len(values(done.stdout)) == 200
    done = posse(pigeons, proof, *LEAN_FLAGS, mode)
    assert (done.stdout, done.stderr) == ("s UNSATISFIABLE\n", "")
    assert kind_of(proof, pigeons) == "lrat"


@pytest.mark.parametrize("ranks", [0, 3])
def test_drat_keeps_to_the_variables_of_the_formula(ranks: int, pigeons: Path) -> None:
    proof = pigeons.with_name("proof")
    options = ["--no-binary", "--portfolio", "symmetry,counting,cdcl:simplify=1,xor"]
    assert status(posse(pigeons, proof, *options, ranks=ranks).stdout) == "UNSATISFIABLE"
    assert largest_variable(proof) > 42
    done = posse(pigeons, proof, *options, "--no-extension", ranks=ranks)
    assert "symmetry breaking" in done.stderr
    assert largest_variable(proof) <= 42 and kind_of(proof, pigeons) == "text"


@pytest.mark.parametrize("flag", ["--no-extension", "--lrat"])
def test_a_checkpoint_whose_steps_define_variables_is_refused(flag: str, tmp_path: Path) -> None:
    for ending in ("", ".steps"):
        shutil.copy(ROOT / "tests" / "samples" / f"checkpoint-2{ending}",
                    tmp_path / f"state{ending}")
    formula = generate(tmp_path / "f.cnf", "pigeons", "--holes", 8)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = posse(formula, "proof", "--checkpoint", "state", flag, cwd=tmp_path)
    assert done.returncode == 1
    assert "state: the saved steps of the proof define new variables" in done.stderr
    assert before == {path: path.read_bytes() for path in before}
    assert not (tmp_path / "proof").exists()


def test_a_checkpoint_without_such_steps_is_resumed(pigeons: Path) -> None:
    options = ["proof", "--checkpoint", "state", "--no-binary"]
    first = posse(pigeons, *options, "--portfolio", "gsat:max-tries=1", cwd=pigeons.parent)
    assert status(first.stdout) == "UNKNOWN"
    second = posse(pigeons, *options, "--no-extension", cwd=pigeons.parent)
    assert second.returncode == 20 and "resuming from state" in second.stdout
    assert largest_variable(pigeons.with_name("proof")) <= 42
