"""The main effects again, under other ways of measuring the outcome and the treatment, and at other degrees."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.estimator.analysis import Analysis
from javert.estimator.model.tables import tidy
from javert.settings import ModelSettings
from javert.study.variants import fit_specifications, fit_variant, without_trimmed

_QUANTILES = np.array([0.25, 0.5])


def without_least_certain(table: pd.DataFrame, share: float) -> pd.DataFrame:
    """Drop that share of rows, least certain first. Rows classified by rule are never dropped, and Z is not rebuilt."""
    kept = without_trimmed(table)
    least = kept.loc[kept["certainty"] < 1, "certainty"].sort_values(kind="stable").head(round(share * len(kept)))
    # Trimmed rows, which only `robust` uses, are held to the same certainty.
    return table[~(table.index.isin(least.index) | (table["certainty"] < least.max()))]


def _point_estimates(analysis: Analysis, **labels: list[Any]) -> pd.DataFrame:
    model, at = analysis.model, analysis.horizons
    found = model.effects(model.response(analysis.fit), _QUANTILES)
    found["dmte"] = found["dmte"][analysis.at_horizons]
    return pd.concat(
        tidy(
            {**labels, "spec": [model.spec.name], "effect": [effect], "at": points, "v": model.v},
            estimate=found[effect],
            n=len(analysis.table),
        )
        for effect, points in (("dmte", at), ("qmte", _QUANTILES), ("rmte", model.grid[-1:]))
    )


def sensitivity(main: pd.DataFrame, tables: Mapping[str, pd.DataFrame], estimator: ModelSettings) -> pd.DataFrame:
    """Point estimates for each table under each specification, at the main model's v."""
    if not tables:
        raise InputError("These data allow no other measurement.")
    estimator = replace(estimator, v=fit_variant(main, estimator).model.v.tolist())
    return pd.concat(
        _point_estimates(analysis, measurement=[name])
        for name, table in tables.items()
        for analysis in fit_specifications(table, estimator).values()
    )


def by_degree(table: pd.DataFrame, estimator: ModelSettings) -> pd.DataFrame:
    """`robust` at each degree up to three that the instrument identifies."""
    v, parts = fit_variant(table, estimator).model.v.tolist(), {}
    for degree in (1, 2, 3):
        analysis = fit_variant(
            table, replace(estimator, spec="robust", link=None, degree=degree, rows=None, knots=0, v=v)
        )
        parts[analysis.model.spec.degree] = _point_estimates(analysis, degree=[analysis.model.spec.degree])
    return pd.concat(parts.values())
