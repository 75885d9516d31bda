"""The whole paper on two cores, against an earlier release: against_first.py EMPTY_FOLDER [ROUNDS].

Both run from a clean copy of their commit, after a small run that compiles their kernels.
"""

import json
import subprocess
import sys
from pathlib import Path

from common import report, timed

COMMITS = {"first": "afec560", "now": "HEAD"}
folder, rounds = Path(sys.argv[1]).resolve(), int(sys.argv[2]) if sys.argv[2:] else 1


def run(name: str, work: str, *settings: str) -> float:
    (folder / work).mkdir()
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", folder / name / "Snakefile", "--cores", "8"]
    return timed([*snakemake, "--config", "seed=0", *settings], folder / work, cores=2)


for name, commit in COMMITS.items():
    (folder / name).mkdir(parents=True)
    archive = subprocess.check_output(["git", "archive", commit], cwd=Path(__file__).parents[1])
    subprocess.run(["tar", "-x", "-C", folder / name], input=archive, check=True)
    run(name, f"{name}_small", "scale=0.05", "bootstrap=3", "placebo_draws=3", "shards=1")

seconds = [{name: run(name, f"{name}_{number}") for name in COMMITS} for number in range(rounds)]
first, now = (min(one[name] for one in seconds) for name in COMMITS)
rules = json.loads((folder / "now_0/output/manifest.json").read_text())["rules"]
report(
    "The whole paper",
    first_seconds=first,
    now_seconds=now,
    ratio=now / first,
    largest_job_mb=max(rule["peak_mb"] for rule in rules.values()),
)
