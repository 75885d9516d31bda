"""Estimates as tidy tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from javert.estimator.arrays import Array
from javert.estimator.model import bootstrap, effects, jackknife
from javert.estimator.model.distribution_regression import Fit, Model


def tidy(axes: dict[str, Sequence[Any] | Array], **values: Any) -> pd.DataFrame:
    """One row per combination of the axes, with each array of that shape as a column."""
    shape = [len(axis) for axis in axes.values()]
    positions = np.indices(shape).reshape(len(shape), -1)
    labels = {name: pd.Index(axis).take(at) for (name, axis), at in zip(axes.items(), positions, strict=True)}
    return pd.DataFrame(labels | {name: np.broadcast_to(array, shape).ravel() for name, array in values.items()})


def with_columns(table: pd.DataFrame, **columns: Any) -> pd.DataFrame:
    """`se` stays last, so that a program which reads the other columns by position finds them."""
    return table.drop(columns="se").assign(**columns, se=table["se"])


def effect_tables(
    model: Model, fit: Fit, draws: Array, quantiles: Array, horizons: Array, level: float
) -> dict[str, pd.DataFrame]:
    """The averaged responses and effects, with pointwise intervals, uniform bands and constancy tests."""
    grid, v = model.grid, model.v
    response, unclipped = model.response(fit), model.spec.unclipped
    dmtr = effects.rearrange(response[:, : len(grid)]) if unclipped else response
    point = model.effects(response, quantiles)
    drawn = model.effects(np.moveaxis(draws, 0, 2), quantiles)
    drawn = {name: np.moveaxis(values, 1, 0) for name, values in drawn.items()}
    raw = effects.average(fit.raw, fit.shares)
    qmtr = effects.quantile_response(dmtr, grid, quantiles)
    tables = {
        "dmtr": tidy({"y": grid, "v": v, "d": [0, 1]}, raw=np.moveaxis(raw, 0, 2), estimate=np.moveaxis(dmtr, 0, 2)),
        "qmtr": tidy({"tau": quantiles, "v": v, "d": [0, 1]}, estimate=np.moveaxis(qmtr, 0, 2)),
    }
    bands = []
    for name, axis, at in (("dmte", "y", grid), ("qmte", "tau", quantiles), ("rmte", "y", grid[-1:])):
        estimate, unreached = point[name], name == "qmte"
        pointwise = bootstrap.interval(estimate, drawn[name], level, jackknife.degrees(model), unreached)
        tables[name] = tidy({axis: at, "v": v}, **pointwise)
        deviations = bootstrap.absolute_deviations(estimate, drawn[name], unreached)
        uniform = bootstrap.uniform_critical_value(deviations, bootstrap.critical_value(deviations, level), level)
        axes: dict[str, Any] = {"effect": [name], "at": at, "v": v}
        bands.append(tidy(axes, estimate=estimate, lower=estimate - uniform, upper=estimate + uniform))
    tables["rmte"] = with_columns(tables["rmte"].drop(columns="y"), tau_max=effects.highest_quantile(dmtr))
    tables["bands"] = pd.concat(bands, ignore_index=True)
    rows = [t for t in np.searchsorted(grid, horizons) if not np.isnan(point["dmte"][t]).any()]
    tests = [("dmte", grid[t], [t]) for t in rows]
    if rows:  # all horizons at once
        tests.append(("dmte", np.nan, rows))
    tests.append(("rmte", grid[-1], [0]))
    tables["constancy"] = pd.DataFrame(
        [(name, y, *bootstrap.constancy_test(point[name][at], drawn[name][:, at])) for name, y, at in tests],
        columns=["effect", "y", "statistic", "p_value"],
    )
    if unclipped and model.spec.is_flat:
        tables["constancy"]["p_value"] = np.nan
    return tables
