"""Full inference at the paper's size, `robust` against `series`: 399 draws, the default grids, one core."""

import time

import numpy as np
from common import report

import javert
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS

table = draw_sample(Design(EFFECTS["heterogeneous"]), np.random.default_rng(0))


def seconds(spec: str, draws: int = 399) -> float:
    started = time.process_time()
    javert.estimate(table, judge="judge", group="district", spec=spec, bootstrap=draws, jobs=1)
    return time.process_time() - started


seconds("series", 1)  # compiles the kernels
times = {spec: min(seconds(spec) for _ in range(3)) for spec in ("robust", "series")}
report(f"CPU seconds on {len(table):,} rows", **times, ratio=times["robust"] / times["series"])
