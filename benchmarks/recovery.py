"""Bias and coverage of `series` on its default grid, at the paper's size: recovery.py [SAMPLES [DRAWS]]."""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from common import report

import javert
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS


def errors(effect: str, draws: int, seed: int) -> pd.DataFrame:
    table = draw_sample(Design(EFFECTS[effect]), np.random.default_rng([seed, 1]))
    result = javert.estimate(
        table, group="district", spec="series", v=[0.3, 0.5, 0.7], bootstrap=draws, seed=seed, jobs=1
    )
    rows = result.dmte.query("y in (365, 730, 1095)")
    truth = EFFECTS[effect].dmte(rows["y"], rows["v"])
    return rows.assign(bias=rows["estimate"] - truth, covered=(rows["lower"] <= truth) & (truth <= rows["upper"]))


if __name__ == "__main__":
    samples, draws = [*map(int, sys.argv[1:]), *(200, 199)[len(sys.argv) - 1 :]]
    for effect in EFFECTS:
        with ProcessPoolExecutor() as pool:
            cells = (
                pd.concat(pool.map(partial(errors, effect, draws), range(samples)))
                .groupby(["y", "v"])[["bias", "covered"]]
                .mean()
            )
        report(
            f"series, effect: {effect}; {samples} samples, {draws} draws; 1 to 3 years, v = 0.3, 0.5, 0.7",
            largest_bias=float(cells["bias"].abs().max()),
            mean_coverage=float(cells["covered"].mean()),
            coverage_range=f"{cells['covered'].min():.3f} to {cells['covered'].max():.3f}",
        )
