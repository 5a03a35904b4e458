"""What `cmake --install` and the package give, used from elsewhere."""

import os
import shutil
from pathlib import Path

import pytest

from harness import ENV, POSSE, ROOT, posse, run, status

BUILD = Path(POSSE).parent
AWAY = {key: value for key, value in ENV.items() if key != "POSSE"}


def succeed(words, **options):
    done = run(words, env=options.pop("env", AWAY), **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    succeed(["cmake", "--install", BUILD, "--prefix", folder / "first"])
    return (folder / "first").rename(folder / "moved here")


def test_the_programs_find_each_other(prefix, unsatisfiable, tmp_path):
    done = run([prefix / "bin/posse-run", "-n", 2, unsatisfiable], env=AWAY, cwd="/")
    assert done.returncode == 20
    succeed([prefix / "bin/posse-study", unsatisfiable, "--ranks", "1,2"], cwd=tmp_path)
    assert (tmp_path / "study" / "report.html").exists()
    (tmp_path / "sbatch").write_text('#!/bin/sh\nshift\nexec "$@"\n')
    (tmp_path / "sbatch").chmod(0o755)
    env = dict(AWAY, PATH=f"{tmp_path}:{os.environ['PATH']}")
    output = succeed([prefix / "bin/posse-sbatch", "solve", unsatisfiable], env=env, cwd="/")
    assert status(output) == "UNSATISFIABLE"


def test_nothing_installed_names_the_checkout(prefix):
    assert [path for path in prefix.rglob("*")
            if path.is_file() and f"{ROOT}/".encode() in path.read_bytes()] == []


@pytest.mark.parametrize("line, offered", [
    ("posse f --proof-f", "--proof-format"), ("posse gen pig", "pigeons"),
    ("posse-run f --share cl", "clauses"), ("posse f --portfolio look", "lookahead"),
    ("posse gen random --ra", "--ratio")])
def test_bash_completes(line, offered, prefix, tmp_path):
    script = '''source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _posse "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"'''
    completion = prefix / "share/bash-completion/completions" / line.split()[0]
    output = succeed(["bash", "-c", script, completion, *line.split()], cwd=tmp_path)
    assert output == offered + "\n"


def test_the_reference_page_is_current():
    assert (ROOT / "docs/reference/options.md").read_text() == posse("reference").stdout


def test_callers_build_against_the_library(prefix, endless, tmp_path):
    source = shutil.copytree(prefix / "share/doc/posse/docs/example", tmp_path / "source")
    assert len((source / "pigeons.cpp").read_text().splitlines()) < 40
    shutil.copy(ROOT / "tests/embed/collective.cpp", source)
    with (source / "CMakeLists.txt").open("a") as lists:
        lists.write("add_executable(collective collective.cpp)\n"
                    "target_link_libraries(collective PRIVATE Posse::posse)\n")
    succeed(["cmake", "-S", source, "-B", tmp_path, "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}"])
    succeed(["cmake", "--build", tmp_path])
    launch = ["mpirun", "--oversubscribe", "-np", 4]
    assert succeed(launch + [tmp_path / "pigeons"]) == "6 pigeons fit\n"
    done = run(launch + [tmp_path / "collective", endless], cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (0, "done\n" * 4, "")
    square = tmp_path / "square.cnf"
    square.write_text("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n")
    assert "s VERIFIED" in posse("check", square, "--proof", tmp_path / "proof-1").stdout


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs dpkg-dev")
def test_the_package_has_its_files_and_dependencies(tmp_path):
    succeed(["cpack", "--config", BUILD / "CPackConfig.cmake"], cwd=tmp_path)
    [package] = tmp_path.glob("posse_*.deb")
    depends = succeed(["dpkg-deb", "--field", package, "Depends"])
    for name in ("openmpi-bin", "libboost-mpi", "libmagic", "python3-matplotlib"):
        assert name in depends
    files = succeed(["dpkg-deb", "--contents", package])
    for path in ("bin/posse-study", "share/man/man1/posse.1.gz", "share/posse/slurm/solve.sbatch"):
        assert f"./usr/{path}" in files
