"""The averages of an outcome that is never censored, beside those of pymte, a port of ivmte. Install `pymte` first.

With its own probit and its own regression for each arm, pymte should agree with `robust` within sampling error.
"""

import numpy as np
import pandas as pd
import pymte
from common import report
from scipy.special import ndtr

import javert

TARGETS = ("ate", "att", "atu")


def sample() -> tuple[pd.DataFrame, dict[str, float]]:
    rng, n = np.random.default_rng(0), 20_000
    x, (z, v) = rng.integers(2, size=n), rng.random((2, n))
    d = v < ndtr(3 * z + x - 2)
    effect = 1 + 2 * x - 3 * (v - 0.5)
    table = pd.DataFrame({"y": x + v + d * effect + rng.standard_normal(n), "d": d * 1, "z": z, "x": x})
    return table, {"ate": effect.mean(), "att": effect[d].mean(), "atu": effect[~d].mean()}


def ours(table: pd.DataFrame) -> pd.DataFrame:
    result = javert.estimate(table, controls=["x"], spec="robust", bootstrap=99)
    return result.averages().query("effect == 'rmte'").set_index("parameter")


def theirs(table: pd.DataFrame, target: str, **model: object) -> float:
    return pymte.ivmte(table, target=target, m1="~ u + x", **model).point_estimate


table, truth = sample()
found = ours(table)
usual = {"m0": "~ u + x", "outcome": "y", "propensity": "d ~ z + x", "link": "probit"}
for target in TARGETS:
    row, other = found.loc[target], theirs(table, target, **usual)
    report(target, truth=truth[target], javert=row["estimate"], se=row["se"], pymte=other)
