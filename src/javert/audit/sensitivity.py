"""The main effects again, under other ways of measuring the outcome and the treatment."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from javert.checks.variants import Estimator, build_model, reported_horizons
from javert.errors import InputError
from javert.mte import effects
from javert.mte.tables import tidy

_QUANTILES = np.array([0.25, 0.5])


def without_least_certain(table: pd.DataFrame, share: float) -> pd.DataFrame:
    """Drop that share of rows, lowest certainty first. Rows that rules decided always stay, and so does Z."""
    doubtful = table[table["certainty"] < 1].sort_values("certainty", kind="stable")
    return table.drop(doubtful.index[: round(share * len(table))])


def sensitivity(
    main: pd.DataFrame, tables: Mapping[str, pd.DataFrame], estimator: Estimator, years: int
) -> pd.DataFrame:
    """Point estimates for each table under both specifications, at the main model's v."""
    if not tables:
        raise InputError("These data allow no other measurement.")
    estimator, parts = replace(estimator, v=build_model(main, estimator).v.tolist()), []
    for name, table in tables.items():
        for variant in ("main", "alternative"):
            model = build_model(table, estimator, variant)
            fit, at = model.fit(), reported_horizons(model, years)
            found = effects.treatment_effects(fit.dmtr(), model.grid, _QUANTILES)
            found["dmte"] = found["dmte"][np.searchsorted(model.grid, at)]
            for effect, points in (("dmte", at), ("qmte", _QUANTILES), ("rmte", model.grid[-1:])):
                labels = {"measurement": [name], "spec": [estimator.name(variant)], "effect": [effect]}
                parts.append(tidy({**labels, "at": points, "v": model.v}, estimate=found[effect], n=len(table)))
    return pd.concat(parts)
