"""Every command of docs/guides works, and prints what its guide shows."""

from pathlib import Path

import pytest

from cluster import cluster, skip_without_slurm
from harness import ENV, POSSE, falsified, run
from typist import GUIDES, Step, follow, read_steps

SET_UP = [step for step in read_steps("tutorial") if step.section == "Set up"]
ON_SLURM = "Submit it to Slurm"


def steps_of(guide, *sections):
    """The tutorial's set-up, then those sections, or else all that need no Slurm."""
    steps = [step for step in read_steps(guide) if step not in SET_UP
             and (step.section in sections if sections else step.section != ON_SLURM)]
    assert steps
    return SET_UP + steps


@pytest.fixture(scope="module")
def slurm():
    skip_without_slurm()
    with cluster(nodes=2) as env:
        yield env


def test_every_guide_has_a_test():
    names = [f"test_{page.stem.replace('-', '_')}" for page in GUIDES.glob("*.md")]
    assert names and [name for name in names if name not in globals()] == []


@pytest.mark.parametrize("step", [Step("", "echo yes", ["no"]), Step("", "false", [])])
def test_a_wrong_output_or_a_failure_is_noticed(step, tmp_path):
    with pytest.raises(AssertionError, match=step.command):
        follow([step], tmp_path, ENV)


def test_tutorial(tmp_path):
    steps = steps_of("tutorial")
    folder = follow(steps, tmp_path, ENV)
    # A run may find any model, so the page's own is checked against the formula.
    [model] = [line for step in steps for line in step.shown if line.startswith("v ")]
    assert falsified(folder / "eight.cnf", model) == 0


def test_cluster(tmp_path):
    folder = follow(steps_of("cluster"), tmp_path, ENV)
    assert (folder / "trial").read_text().startswith("posse-checkpoint ")


def test_checked_proof(tmp_path):
    folder = follow(steps_of("checked-proof"), tmp_path, ENV)
    assert (folder / "long.drat.gz").read_bytes()[:2] == b"\x1f\x8b"


def test_scaling_study(tmp_path):
    folder = follow(steps_of("scaling-study"), tmp_path, ENV)
    assert (folder / "study" / "report.html").exists()


def test_from_a_program(tmp_path):
    done = run(["cmake", "--install", Path(POSSE).parent, "--prefix", tmp_path / ".local"])
    assert done.returncode == 0, done.stderr
    follow(steps_of("from-a-program"), tmp_path, dict(ENV, HOME=str(tmp_path)))


def test_cluster_on_slurm(slurm, tmp_path):
    folder = follow(steps_of("cluster", "Size the job", ON_SLURM), tmp_path, slurm)
    assert "on 2 ranks" in (folder / "job.log").read_text()


def test_scaling_study_on_slurm(slurm, tmp_path):
    folder = follow(steps_of("scaling-study", ON_SLURM), tmp_path, slurm)
    assert len(list((folder / "cluster" / "slurm").glob("slurm-*.out"))) == 4
