import pytest

from harness import CLEAN_UP, generate


@pytest.fixture(autouse=True)
def no_process_outlives_its_test():
    with CLEAN_UP:
        yield


@pytest.fixture
def satisfiable(tmp_path):
    return generate(tmp_path / "sat.cnf", "planted", "--vars", 200, "--ratio", 4.2)


@pytest.fixture
def unsatisfiable(tmp_path):
    return generate(tmp_path / "unsat.cnf", "random", "--vars", 150, "--ratio", 4.8)


@pytest.fixture
def endless(tmp_path):
    """Unsatisfiable, and far beyond any engine."""
    return generate(tmp_path / "endless.cnf", "random", "--vars", 1200, "--ratio", 4.7)
