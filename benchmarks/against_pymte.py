"""The averages of an outcome that is never censored, beside those of pymte, a port of ivmte. Install `pymte` first.

Given our propensity score and the moments of our regression, pymte should agree to rounding. With its own probit and
its own regression for each arm, it should agree within sampling error.
"""

import numpy as np
import pandas as pd
import pymte
from common import report
from scipy.special import ndtr

import javert

TARGETS = ("ate", "att", "atu")


def sample(is_probit: bool) -> tuple[pd.DataFrame, dict[str, float]]:
    rng, n = np.random.default_rng(0), 20_000
    x, (z, v) = rng.integers(2, size=n), rng.random((2, n))
    d = v < (ndtr(3 * z + x - 2) if is_probit else 0.1 + 0.3 * x + 0.5 * z)
    effect = 1 + 2 * x - 3 * (v - 0.5)
    table = pd.DataFrame({"y": x + v + d * effect + rng.standard_normal(n), "d": d * 1, "z": z, "x": x})
    return table, {"ate": effect.mean(), "att": effect[d].mean(), "atu": effect[~d].mean()}


def ours(table: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
    result = javert.estimate(table, controls=["x"], spec="robust", bootstrap=99)
    return result.averages().query("effect == 'rmte'").set_index("parameter"), result.propensity


def theirs(table: pd.DataFrame, target: str, **model: object) -> float:
    return pymte.ivmte(table, target=target, m1="~ u + x", **model).point_estimate


table, _ = sample(is_probit=False)
found, p = ours(table)
table = table.assign(p=p, p2=p**2, xp=p * table["x"])
same = {"m0": "~ x", "ivlike": "y ~ p + p2 + x + xp", "propensity": "p", "treat": "d", "point": True}
for target in TARGETS:
    report(
        f"{target}, the same moments",
        javert=f"{found['estimate'][target]:.6f}",
        pymte=f"{theirs(table, target, **same):.6f}",
    )

table, truth = sample(is_probit=True)
found, _ = ours(table)
usual = {"m0": "~ u + x", "outcome": "y", "propensity": "d ~ z + x", "link": "probit"}
for target in TARGETS:
    row, other = found.loc[target], theirs(table, target, **usual)
    report(f"{target}, each its own way", truth=truth[target], javert=row["estimate"], se=row["se"], pymte=other)
