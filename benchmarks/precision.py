"""The DMTE's error and coverage, and the constancy test's power and size, at the paper's size.

    python -m benchmarks.precision [--samples 200] [--courts plain succession] [--rows increments at_risk]

Both choices of rows are fitted to the same samples, so their ratio is more precise than either. The RMSE and the
coverage are over v = 0.3, 0.5 and 0.7, where the effect varies with v. The size comes from samples with no effect.

The instrument is the workflow's, which is built from all of a judge's cases, even those too recent to be analysed.
"""

import argparse
from functools import partial
from itertools import product
from multiprocessing import Pool

import numpy as np
import pandas as pd

from javert.estimator.analysis import Analysis
from javert.estimator.inputs.columns import Columns
from javert.estimator.specification import Specification, model_spec
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS

YEAR, SIZE = 365, 0.1
YEARS = (2, 3, 5, 6)
V = (0.3, 0.5, 0.7)
GRID = YEAR * np.arange(1.0, max(YEARS) + 1)
COLUMNS = Columns(group="district", judge="judge", net="z_net")
COURTS = ("plain", "succession")


def fit(table: pd.DataFrame, rows: str, seed: int, draws: int) -> dict[str, pd.DataFrame]:
    analysis = Analysis(table, COLUMNS, model_spec(Specification(rows=rows)), grid=GRID, v=np.array(V), quantiles=[0.1])
    return analysis.tables(analysis.draws(range(draws), seed), 1 - SIZE)


def one_sample(number: int, court: str, given: argparse.Namespace) -> pd.DataFrame:
    """A row for each effect, choice of rows, horizon and v."""
    parts = []
    for effect in given.effects:
        truth = EFFECTS[effect]
        rng = np.random.default_rng([number, COURTS.index(court), list(EFFECTS).index(effect)])
        table = draw_sample(Design(truth, succession=court == "succession"), rng)
        for rows in given.rows:
            tables = fit(table, rows, number, given.draws)
            dmte = tables["dmte"][tables["dmte"]["y"].isin(YEAR * np.array(YEARS))]
            true_dmte = truth.dmte(dmte["y"], dmte["v"])
            tests = tables["constancy"]
            p_value = tests.loc[(tests["effect"] == "dmte") & tests["y"].isna(), "p_value"].min()
            columns = {
                "effect": effect,
                "rows": rows,
                "years": (dmte["y"] // YEAR).astype(int),
                "error": dmte["estimate"] - true_dmte,
                "covers": (dmte["lower"] <= true_dmte) & (true_dmte <= dmte["upper"]),
                "rejects": p_value <= SIZE,
            }
            parts.append(pd.DataFrame(columns))
    return pd.concat(parts)


def summarise(points: pd.DataFrame) -> dict[str, str]:
    varying, null = (points[points["effect"] == effect] for effect in ("heterogeneous", "none"))
    summary = {}
    for years, own in varying.groupby("years"):
        summary[f"RMSE at {years} years"] = f"{np.sqrt(np.mean(own['error'] ** 2)):.3f}"
    for years, own in varying.groupby("years"):
        summary[f"coverage at {years} years"] = f"{own['covers'].mean():.0%}"
    for name, own in (("power", varying), ("size", null)):
        if len(own):
            summary[f"constancy test's {name}"] = f"{own['rejects'].mean():.0%}"
    return summary


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--samples", type=int, default=200)
    parser.add_argument("--courts", nargs="+", choices=COURTS, default=COURTS)
    parser.add_argument("--effects", nargs="+", choices=list(EFFECTS), default=list(EFFECTS))
    parser.add_argument("--rows", nargs="+", default=["increments", "at_risk"])
    parser.add_argument("--draws", type=int, default=199)
    parser.add_argument("--jobs", type=int, default=2)
    return parser.parse_args()


def main() -> None:
    given = parse_arguments()
    with Pool(given.jobs) as pool:
        points = {
            court: pd.concat(pool.map(partial(one_sample, court=court, given=given), range(given.samples)))
            for court in given.courts
        }
    columns = {}
    for court, rows in product(given.courts, given.rows):
        columns[court, rows] = summarise(points[court][points[court]["rows"] == rows])
    print(f"{given.samples} samples, 90% intervals and tests at 10%")
    print(pd.DataFrame(columns).to_string())


if __name__ == "__main__":
    main()
