"""Does the slope that the paper's model finds in noise come from how we read its section 4?

    python benchmarks/readings.py

Each reading is fitted to simulated samples of the paper's size, in which punishment has no effect and 30% never
reoffend. The true DMTE is 0 at every v, and the highest quantile that exists is 0.70.
"""

import argparse
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy.special import expit

from javert.estimator.analysis import Analysis
from javert.estimator.inputs.columns import Columns
from javert.estimator.model.distribution_regression import Model
from javert.estimator.specification import PRESETS
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import Truth

Summary = tuple[float, float, float]
NO_EFFECT = Truth(level=(0.7, 0.7), slope=(0, 0))
V, TWO_YEARS = np.array([0.3, 0.5, 0.7]), 730
LEAST_EVENTS = 5  # of each kind, for a district's own logit


def summary(model: Model, is_repaired: bool = True) -> Summary:
    """The two-year DMTE at v = 0.3 and 0.7, and the highest quantile that both arms reach at v = 0.5."""
    fit = model.fit()
    dmtr = fit.dmtr() if is_repaired else np.einsum("dygv,g->dyv", fit.raw, fit.shares)
    dmte = (dmtr[1] - dmtr[0])[np.searchsorted(model.grid, TWO_YEARS)]
    return dmte[0], dmte[2], dmtr[:, -1, 1].min()


def logit_for_each_district(table: pd.DataFrame) -> Summary:
    """Every coefficient is the district's own. Districts with too few events for that are left out."""
    effects, sizes = [], []
    for _, rows in table.groupby("district"):
        x = np.column_stack([np.ones(len(rows)), rows["c"] / 365, rows["p"]])
        events = [(rows["y"] <= TWO_YEARS) & (rows["d"] == d) for d in (0, 1)]
        if min(min(event.sum(), (~event).sum()) for event in events) < LEAST_EVENTS:
            continue
        dmtr = []
        for d, event in enumerate(events):
            with warnings.catch_warnings(action="ignore"):
                constant, of_c, of_p = sm.GLM(event.to_numpy(float), x, sm.families.Binomial()).fit().params
            chance = expit(constant + of_c * x[rows["d"] == d, 1][:, None] + of_p * V)
            dmtr.append(np.clip((2 * d - 1) * of_p * (chance * (1 - chance)).mean(axis=0), 0, 1))
        effects.append(dmtr[1] - dmtr[0])
        sizes.append(len(rows))
    dmte = np.average(effects, axis=0, weights=sizes)
    return dmte[0], dmte[2], np.nan


def readings(table: pd.DataFrame) -> dict[str, Summary]:
    analysis = Analysis(table, Columns(group="district"), PRESETS["paper"], v=V, in_days=True)
    ours, sample = analysis.model, analysis.model.sample
    # A fit on the rows still followed needs some to be left.
    followed = ours.changed(
        spec=replace(ours.spec, rows="at_risk"), grid=ours.grid[ours.grid < np.quantile(sample.c, 0.9)]
    )
    never = replace(sample, y=np.where(sample.y < sample.c, sample.y, ours.grid[-1] + 1))
    return {
        "ours": summary(ours),
        "only rows with C > y": summary(followed),
        "censored rows as non-events": summary(ours.changed(sample=never)),
        "no sorting or clipping": summary(ours, is_repaired=False),
        "a logit for each district": logit_for_each_district(table.assign(p=analysis.propensity)),
        "all rows, quadratic in P": summary(ours.changed(spec=replace(ours.spec, degree=2))),
        "C > y, quadratic in P": summary(followed.changed(spec=replace(followed.spec, degree=2))),
        "Algorithm B.1 (`series`)": summary(followed.changed(spec=PRESETS["series"])),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=10)
    columns = ["DMTE at v = 0.3", "DMTE at v = 0.7", "highest quantile"]
    found = pd.concat(
        pd.DataFrame(readings(draw_sample(Design(NO_EFFECT), np.random.default_rng(seed))), index=columns).T
        for seed in range(parser.parse_args().samples)
    )
    print(found.groupby(level=0, sort=False).agg(["mean", "sem"]).round(3).to_string())
