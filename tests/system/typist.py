"""Types the commands of a guide into one shell, and looks for the output that the guide shows.

A `console` block holds commands after "$ ", each followed by some lines of its output. An `sh`
block is pasted whole."""

import re
from dataclasses import dataclass
from pathlib import Path

from harness import POSSE, ROOT, run

GUIDES = ROOT / "docs" / "guides"
# What may differ between two correct runs, and what stands for it in a comparison.
VARYING = [
    (r"\d+\.\d+ +\d+ +(?=\d+\.\d+x)", "PAR-2 MiB "),
    (r"\d+\.\d+", "TIME"),
    (r"^c \w+ on rank \d+ won", "c WINNER won"),
    (r"^v( -?\d+)+$", "v MODEL"),
    (r"step \d+: .*", "step N: FAULT"),
    (r" \(simulated\)", ""),  # on a host with one core
    (r"\s+", " "),
]


@dataclass
class Step:
    section: str
    command: str
    shown: list[str]


def read_steps(guide):
    steps = []
    for section in (GUIDES / f"{guide}.md").read_text().split("\n## "):
        title = section.partition("\n")[0]
        for language, block in re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", section):
            if language == "sh":
                steps.append(Step(title, block, []))
                continue
            assert language == "console" and block.startswith("$ "), block
            for exchange in re.split(r"(?m)^\$ ", block)[1:]:
                command, *shown = exchange.splitlines()
                steps.append(Step(title, command, shown))
    return steps


def stable(line):
    for pattern, replacement in VARYING:
        line = re.sub(pattern, replacement, line)
    return line.strip()


def checkout_in(folder):
    """The tutorial starts at the top of a built checkout, and makes its folder beside that."""
    checkout = folder / "checkout"
    (checkout / "build").mkdir(parents=True)
    (checkout / "build" / "posse").symlink_to(Path(POSSE).resolve())
    for name in ("launch", "bench", "slurm"):
        (checkout / name).symlink_to(ROOT / name)
    return checkout


def follow(steps, folder, env):
    """Each step must print the lines shown, in order, and fail only if they show an error."""
    # The subshell hands each exit code on, for a next step that reads $?.
    script = "".join(
        f'{{ {step.command}\n}} >"$1/{index}.out" 2>&1 </dev/null\n'
        f'code=$?; echo $code >"$1/{index}.code"; (exit $code)\n'
        for index, step in enumerate(steps))
    shell = run(["bash", "-c", script, "tutorial", folder], env=env, cwd=checkout_in(folder))
    assert shell.stderr == ""
    for index, step in enumerate(steps):
        output = (folder / f"{index}.out").read_text()
        story = f"$ {step.command}\n{output}"
        fails = any("error: " in line for line in step.shown)
        code = int((folder / f"{index}.code").read_text())
        assert code in ([1] if fails else [0, 10, 20]), story
        remaining = map(stable, output.splitlines())
        for line in step.shown:
            assert stable(line) in remaining, f"'{line}' is missing from\n{story}"
    return folder / "posse-tutorial"
