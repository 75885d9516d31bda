"""One bootstrap logit with its averaging, against one pyfixest feglm fit, on one core. Needs pyfixest."""

import os
import time

import numpy as np
import pandas as pd
import pyfixest
from common import report
from threadpoolctl import threadpool_limits

from javert.estimator.inputs.columns import Columns
from javert.estimator.inputs.sample import build_sample
from javert.estimator.model.bootstrap import bootstrap_draws
from javert.estimator.model.distribution_regression import Model
from javert.estimator.specification import PRESETS
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS

os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
threadpool_limits(1)
rng = np.random.default_rng(0)
table = draw_sample(Design(EFFECTS["heterogeneous"]), rng)
sample = build_sample(table.sample(43_468, replace=len(table) < 43_468, random_state=rng), Columns(group="district"))
model = Model(sample, PRESETS["paper"])
fit = model.fit()

ours, peers, gaps = [], [], []
for number, t in enumerate(np.searchsorted(model.grid, 365 * np.array([1, 1, 2, 3, 4, 5, 6, 7]))):
    started = time.perf_counter()
    bootstrap_draws(sample, lambda weights: model.fit(weights, fit).dmtr(), range(5 * number, 5 * number + 5), seed=0)
    ours.append((time.perf_counter() - started) / 5 / (2 * len(model.grid)))
    event = (sample.y <= model.grid[t]) & (sample.d == 1)
    frame = pd.DataFrame({"event": event * 1, "p": fit.propensity, "c": sample.c / 365, "district": sample.group})
    started = time.perf_counter()
    peer = pyfixest.feglm("event ~ p + c | district", frame, family="logit")
    peers.append(time.perf_counter() - started)
    gaps.append(abs(peer.coef()["p"] - fit.slopes[1, t, 0] / fit.propensity.std()))

report(
    f"Logit, n = {len(sample.y):,}, {sample.groups} districts; ours includes the first stage, averaging and sorting",
    javert_ms=1e3 * float(np.median(ours[1:])),
    pyfixest_ms=1e3 * float(np.median(peers[1:])),
    ratio=float(np.median(peers[1:]) / np.median(ours[1:])),
    largest_gap_in_the_slope=float(max(gaps)),
)
