"""nauty exits when malloc fails, which must end only the engine that has called it."""

from harness import ENV, ROOT, generate, posse, run, status


def test_the_next_engine_can_use_nauty_again(tmp_path):
    shim = tmp_path / "starved.so"
    assert run(["cc", "-shared", "-fPIC", ROOT / "tests/embed/starved_nauty.c", "-o", shim]
               ).returncode == 0
    formula = generate(tmp_path / "f.cnf", "pigeons", "--holes", 12)
    for number in (1, 4, 9, 14, 20):
        done = posse(formula, "--portfolio", "symmetry*2", "--deterministic",
                     env=dict(ENV, LD_PRELOAD=str(shim), FAILING_MALLOC=str(number)))
        assert (done.returncode, status(done.stdout)) == (20, "UNSATISFIABLE"), number
        assert "memory is short: symmetry is stopped" in done.stderr
