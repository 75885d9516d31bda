"""How often `robust` finds an effect on a real court from which the effect has been taken away.

    python -m benchmarks.shuffles RUN --fixed-effects case_class:start_year --cluster defendant    # St. Johns
    python -m benchmarks.shuffles RUN --group district                                             # Wisconsin

RUN is the folder of a finished run. Every test is at 10%, so each should find something in about 10% of shuffles.

- `judges` shuffles the judges within cells. No first stage is left, so honest intervals are very wide.
- `outcomes` keeps judges and treatments, and so the first stage. Each row takes the outcome of another in its cell,
  with like controls and a like follow-up. Outcomes then depend on those as before, and on no ruling. Every shuffle
  reuses the same outcomes, so the shares vary more from court to court than their count suggests.

A gap is tested as if its two sides were independent, since the result gives no covariance. That is nearly so for
subgroups, which share no rows. The two sides of `at` share a slope, so its test errs towards finding too little.
"""

import argparse
import warnings
from collections.abc import Callable
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import javert
from javert.errors import InputError

CONTROLS = ("male", "white", "drugs", "age")
YEAR, SIZE = 365, 0.1
_BLOCK = 30  # about how many rows, with the nearest follow-ups, exchange outcomes
_BANDS = 3  # into which a numeric control is cut

Finding = tuple[float, float]  # an estimate, and 1 if it is significant or 0; NaN for what the result leaves blank
_BLANK = (np.nan, np.nan)


def shuffle_judges(table: pd.DataFrame, rng: np.random.Generator, controls: list[str]) -> pd.DataFrame:
    in_order = np.argsort(table["cell"].to_numpy(), kind="stable")
    at_random = np.lexsort((rng.random(len(table)), table["cell"]))
    donor = np.empty(len(table), dtype=int)
    donor[in_order] = at_random
    return table.assign(judge=table["judge"].to_numpy()[donor])


def _blocks(table: pd.DataFrame, controls: list[str], rng: np.random.Generator) -> pd.Series:
    """Number the sets of rows that share a cell, their controls and roughly their follow-up."""
    keys = [table["cell"]]
    for name in controls:
        is_numeric = table[name].nunique() > _BANDS
        keys.append(pd.qcut(table[name], _BANDS, labels=False, duplicates="drop") if is_numeric else table[name])
    # Ties are broken at random, because the table's order may follow the judges.
    follow_up = (table["c"] + 0.5 * rng.random(len(table))).groupby(keys)
    size = follow_up.transform("size")
    count = np.maximum(1, size // _BLOCK)
    part = (follow_up.rank(method="first") - 1) * count // size
    return table.groupby([*keys, part]).ngroup()


def shuffle_outcomes(table: pd.DataFrame, rng: np.random.Generator, controls: list[str]) -> pd.DataFrame:
    table = table.assign(block=_blocks(table, controls, rng)).sample(frac=1, random_state=rng)
    # A row that kept its own outcome would keep its effect. So each takes the next row's, and lone rows go.
    table = table[table.duplicated("block", keep=False)]
    # Y is censored at C, so the two move together.
    outcomes = table.groupby("block")[["y", "c"]]
    taken = outcomes.shift(-1).fillna(outcomes.transform("first"))
    return table.assign(y=taken["y"], c=taken["c"]).sort_index()


MODES = {"judges": shuffle_judges, "outcomes": shuffle_outcomes}


def _late(averages: pd.DataFrame) -> pd.Series:
    return averages[(averages["effect"] == "dmte") & (averages["at"] == YEAR)].set_index("parameter").loc["late"]


def _excludes_zero(row: pd.Series, prefix: str = "") -> Finding:
    lower, upper = row.get(f"{prefix}lower", np.nan), row.get(f"{prefix}upper", np.nan)
    return _BLANK if pd.isna(lower) or pd.isna(upper) else (row["estimate"], float(lower > 0 or upper < 0))


def _slope(result: Any, is_joint: bool) -> Finding:
    tests = result.constancy[result.constancy["effect"] == "dmte"]
    p_value = tests.loc[tests["y"].isna() if is_joint else tests["y"] == YEAR, "p_value"].min()
    curve = result.dmte[result.dmte["y"] == YEAR]
    rise, run = (curve[name].iloc[-1] - curve[name].iloc[0] for name in ("estimate", "v"))
    slope = rise / run if run and not is_joint else np.nan
    return _BLANK if pd.isna(p_value) else (slope, float(p_value <= SIZE))


def _gap(side: Callable[[int], pd.Series]) -> Finding:
    try:
        one, other = side(1), side(0)
    except InputError:
        return _BLANK
    gap = one["estimate"] - other["estimate"]
    half_width = np.hypot(one["upper"] - one["lower"], other["upper"] - other["lower"]) / 2
    return _BLANK if np.isnan(gap + half_width) else (gap, float(abs(gap) > half_width))


def _subgroup_late(result: Any, control: str, value: int) -> pd.Series:
    return _late(result.subgroup({control: value})["averages"])


def _middle_of_curve(result: Any, control: str, value: int) -> pd.Series:
    dmte = result.at({control: value})["dmte"]
    curve = dmte[dmte["y"] == YEAR]
    return curve.iloc[len(curve) // 2]


def findings(result: Any, gaps: list[str]) -> dict[str, Finding]:
    late = _late(result.averages())
    found = {
        "slope at one year": _slope(result, is_joint=False),
        "slope, jointly": _slope(result, is_joint=True),
        "LATE": _excludes_zero(late),
        "LATE, by Anderson-Rubin": _excludes_zero(late, "ar_"),
    }
    for control in gaps:
        found[f"subgroup gap, {control}"] = _gap(partial(_subgroup_late, result, control))
        found[f"`at` gap, {control}"] = _gap(partial(_middle_of_curve, result, control))
    return found


def one_shuffle(
    number: int, mode: str, table: pd.DataFrame, options: dict[str, Any], gaps: list[str]
) -> tuple[dict[str, Finding], list[str]]:
    """What is found, and the codes of what the result says of itself."""
    shuffled = MODES[mode](table, np.random.default_rng(number), options["controls"])
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        try:
            result = javert.estimate(shuffled, **options, seed=number)
        except InputError:
            return {}, ["refused"]
        codes = [*result.warnings, *(["no_curve"] if result.info.get("no_curve") else [])]
        return findings(result, gaps), codes


def read_court(given: argparse.Namespace) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The complete rows, with a column `cell`, and the options of `javert.estimate`."""
    table = pd.read_parquet(given.run / "intermediate" / "analysis.parquet")
    controls = [name for name in CONTROLS if name in table]
    cell_columns = given.fixed_effects.split(":") if given.fixed_effects else []
    cell_columns += [given.group] if given.group else []
    table = table.dropna(subset=[*controls, *cell_columns]).reset_index(drop=True)
    table["cell"] = table.groupby(cell_columns).ngroup() if cell_columns else 0
    # Quarters, as far as a tenth of the rows are followed. A weekly grid would only be slower.
    quarters = np.round(np.arange(1, 33) * YEAR / 4)
    options = {
        "judge": "judge",
        "group": given.group,
        "cluster": given.cluster,
        "controls": controls,
        "spec": javert.Specification("robust", fixed_effects=given.fixed_effects or ()),
        "grid": quarters[quarters <= max(YEAR, table["c"].quantile(0.9))],
        "quantiles": 0.1,
        "bootstrap": given.draws,
        "level": 1 - SIZE,
        "jobs": 1,
    }
    return table, options | ({"leave_out": given.leave_out} if given.leave_out else {})


def summarise(found: list[dict[str, Finding]]) -> pd.DataFrame:
    rows = [(test, *finding) for one in found for test, finding in one.items()]
    tests = pd.DataFrame(rows, columns=["test", "estimate", "is_found"]).groupby("test", sort=False)
    columns = {
        "tested": tests["is_found"].count(),
        "found, %": 100 * tests["is_found"].mean(),
        "median estimate": tests["estimate"].median(),
    }
    return pd.DataFrame(columns).rename_axis(None)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("run", type=Path)
    parser.add_argument("--fixed-effects", help="columns whose crossing is the cell, as case_class:start_year")
    parser.add_argument("--group")
    parser.add_argument("--cluster")
    parser.add_argument("--leave-out")
    parser.add_argument("--gaps", nargs="*", default=["white"], help="binary controls whose two values are compared")
    parser.add_argument("--modes", nargs="+", choices=list(MODES), default=list(MODES))
    parser.add_argument("--shuffles", type=int, default=100)
    parser.add_argument("--draws", type=int, default=49)
    parser.add_argument("--jobs", type=int, default=2)
    return parser.parse_args()


def main() -> None:
    given = parse_arguments()
    table, options = read_court(given)
    noise = 100 * np.sqrt(SIZE * (1 - SIZE) / given.shuffles)
    print(f"{len(table):,} rows, controls {options['controls']}. A share of 10% has an error of {noise:.1f} points.")
    for mode in given.modes:
        shuffle = partial(one_shuffle, mode=mode, table=table, options=options, gaps=given.gaps)
        with Pool(given.jobs) as pool:
            found, codes = zip(*pool.map(shuffle, range(given.shuffles)), strict=True)
        print(f"\n{given.shuffles} shuffles of the {mode}")
        print(summarise(list(found)).round({"found, %": 1, "median estimate": 3}).to_string(na_rep=""))
        counts = pd.Series([code for own in codes for code in own], dtype=str).value_counts()
        print(f"the results say: {counts.to_dict()}", flush=True)


if __name__ == "__main__":
    main()
