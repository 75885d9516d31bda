"""Full inference with `robust`: 399 draws, the default grids, one core.

    python benchmarks/robust.py [COMMIT]

It is timed against `series`, at several times the paper's size, and against `robust` as it was at a commit.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from common import report

import javert
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS

SCALES = (2, 4, 10)


def seconds(spec: str, scale: float = 1, repeats: int = 3) -> float:
    table = draw_sample(Design(EFFECTS["heterogeneous"], scale=scale), np.random.default_rng(0))
    times = []
    for _ in range(repeats):
        started = time.process_time()
        javert.estimate(table, judge="judge", group="district", spec=spec, jobs=1)
        times.append(time.process_time() - started)
    return min(times)  # which leaves out compiling the kernels


def seconds_at(commit: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit], cwd=Path(__file__).parents[1])
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        code = f"import sys; sys.path.insert(0, {folder + '/src'!r}); import robust; print(robust.seconds('robust'))"
        return float(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent))


if __name__ == "__main__":
    robust, series = seconds("robust"), seconds("series")
    report("CPU seconds at the paper's size", robust=robust, series=series, ratio=robust / series)
    for commit in sys.argv[1:]:
        earlier = seconds_at(commit)
        report(f"Against {commit}", earlier=earlier, ratio=robust / earlier)
    report("Growth in time", **{f"{scale} times the rows": seconds("robust", scale, 1) / robust for scale in SCALES})
