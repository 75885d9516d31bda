"""Estimates as tidy tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from javert.estimator.arrays import Array
from javert.estimator.model import effects, intervals
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.intervals import Replicates


def tidy(axes: dict[str, Sequence[Any] | Array], **values: Any) -> pd.DataFrame:
    """One row per combination of the axes, with each array of that shape as a column."""
    shape = [len(axis) for axis in axes.values()]
    positions = np.indices(shape).reshape(len(shape), -1)
    labels = {name: pd.Index(axis).take(at) for (name, axis), at in zip(axes.items(), positions, strict=True)}
    return pd.DataFrame(labels | {name: np.broadcast_to(array, shape).ravel() for name, array in values.items()})


def with_columns(table: pd.DataFrame, **columns: Any) -> pd.DataFrame:
    """`se` stays last, so that a program which reads the other columns by position finds them."""
    return table.drop(columns="se").assign(**columns, se=table["se"])


def replicated_effects(model: Model, found: Replicates, quantiles: Array, raw: bool) -> dict[str, Replicates]:
    """From replicates of responses [arm, y, ...], those of the DMTE, QMTE and RMTE."""

    def of(responses: Array, quantiles: Array) -> dict[str, Array]:
        by_effect = effects.treatment_effects(np.moveaxis(responses, 0, 2), model.steps, quantiles, raw)
        return {name: np.moveaxis(values, 1, 0) for name, values in by_effect.items()}

    draws, refits = of(found.draws, quantiles), of(found.refits, quantiles[:1])  # a quantile's intervals use the draws
    return {name: Replicates(draws[name], refits[name]) for name in draws}


def effect_tables(
    model: Model, fit: Fit, draws: Replicates, quantiles: Array, horizons: Array, level: float
) -> dict[str, pd.DataFrame]:
    """The averaged responses and effects, with pointwise intervals, uniform bands and constancy tests."""
    grid, v = model.grid, model.v
    response, unclipped = model.response(fit), model.spec.unclipped
    dmtr = effects.rearrange(response[:, : len(grid)]) if unclipped else response
    point = model.effects(response, quantiles)
    drawn = replicated_effects(model, draws, quantiles, unclipped)
    raw = effects.average(fit.raw, fit.shares)
    qmtr = effects.quantile_response(dmtr, grid, quantiles)
    tables = {
        "dmtr": tidy({"y": grid, "v": v, "d": [0, 1]}, raw=np.moveaxis(raw, 0, 2), estimate=np.moveaxis(dmtr, 0, 2)),
        "qmtr": tidy({"tau": quantiles, "v": v, "d": [0, 1]}, estimate=np.moveaxis(qmtr, 0, 2)),
    }
    bands = []
    for name, axis, at in (("dmte", "y", grid), ("qmte", "tau", quantiles), ("rmte", "y", grid[-1:])):
        estimate, is_quantile = point[name], name == "qmte"
        tables[name] = tidy({axis: at, "v": v}, **intervals.interval(estimate, drawn[name], level, is_quantile))
        uniform = intervals.band(estimate, drawn[name], level, is_quantile)
        axes: dict[str, Any] = {"effect": [name], "at": at, "v": v}
        bands.append(tidy(axes, estimate=estimate, lower=estimate - uniform, upper=estimate + uniform))
    tables["rmte"] = with_columns(tables["rmte"].drop(columns="y"), tau_max=effects.highest_quantile(dmtr))
    tables["bands"] = pd.concat(bands, ignore_index=True)
    tables["constancy"] = _constancy(model, point, drawn, horizons)
    return tables


def _constancy(model: Model, point: dict[str, Array], drawn: dict[str, Replicates], horizons: Array) -> pd.DataFrame:
    grid, spec = model.grid, model.spec

    def test(effect: str, y: float, at: list[int]) -> tuple[str, float, float, float]:
        chosen = drawn[effect].map(lambda values: values[:, at])
        statistic, p_value = intervals.constancy_test(point[effect][at], chosen, by_precision=spec.lottery)
        return effect, y, statistic, np.nan if spec.unclipped and spec.is_flat else p_value

    fitted = [t for t in np.searchsorted(grid, horizons) if not np.isnan(point["dmte"][t]).any()]
    tests = [test("dmte", grid[t], [t]) for t in fitted]
    if fitted:  # all horizons at once
        tests.append(test("dmte", np.nan, fitted))
    tests.append(test("rmte", grid[-1], [0]))
    return pd.DataFrame(tests, columns=["effect", "y", "statistic", "p_value"])
