"""Scripts whose tasks call Posse, for any launcher. The script sees its rank in $R."""

import json

from harness import POSSE_RUN, falsified, generate, run, status

PREAMBLE = f"""#!/bin/sh
R=${{OMPI_COMM_WORLD_RANK:-$SLURM_PROCID}}
POSSE_RUN='{POSSE_RUN}'
"""


def prepare(folder, tasks=2):
    """Task R has the formula R.cnf, and a copy in R/f.cnf. No model fits two of them."""
    for rank in range(tasks):
        (folder / str(rank)).mkdir()
        formula = generate(folder / f"{rank}.cnf", "planted", "--vars", 40 + rank)
        (folder / str(rank) / "f.cnf").write_bytes(formula.read_bytes())
    return folder


def run_script(launcher, folder, text, *arguments, **options):
    script = folder / "farm.sh"
    script.write_text(PREAMBLE + text + "\n")
    script.chmod(0o755)
    return run([*launcher, script, *arguments], cwd=folder, **options)


def assert_solved(folder, rank, output="out"):
    text = (folder / f"{output}.{rank}").read_text()
    assert status(text) == "SATISFIABLE" and f" {40 + rank} variables" in text
    assert falsified(folder / f"{rank}.cnf", text) == 0


def ranks_in(report):
    return json.loads(report.read_text())["ranks"]


OWN_FORMULAS = {
    "files": '"$POSSE" $R.cnf > out.$R',
    "exec": 'exec "$POSSE" $R.cnf > out.$R',
    "folders": 'cd $R; "$POSSE" f.cnf > ../out.$R',
    "inputs": '"$POSSE" < $R.cnf > out.$R',
    "pipes": 'cat $R.cnf | "$POSSE" --seed 2 > out.$R',
    "here-documents": '"$POSSE" > out.$R <<END\n$(cat $R.cnf)\nEND',
    "descriptors": 'cat $R.cnf | "$POSSE" /dev/fd/7 7<&0 < /dev/null > out.$R',
}
