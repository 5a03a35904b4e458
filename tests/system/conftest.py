import pytest

import loopback
from harness import CLEAN_UP, OPEN_MPI_4, generate


def pytest_configure(config):
    if not OPEN_MPI_4 and not loopback.confine():
        config.issue_config_time_warning(pytest.PytestWarning(
            "cannot make a network namespace, so mpirun also listens on other interfaces"), 1)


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
