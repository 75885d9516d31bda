"""Estimates as tidy tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from javert.mte import bootstrap, effects
from javert.mte.model import Fit, Model
from javert.mte.spec import Array


def tidy(axes: dict[str, Sequence[Any] | Array], **values: Any) -> pd.DataFrame:
    """One row per combination of the axes, with each array of that shape as a column."""
    frame = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    shape = [len(axis) for axis in axes.values()]
    return frame.assign(**{name: np.broadcast_to(array, shape).ravel() for name, array in values.items()})


def effect_tables(
    model: Model, fit: Fit, draws: Array, quantiles: Array, horizons: Array, level: float
) -> dict[str, pd.DataFrame]:
    """The averaged responses and effects, with pointwise intervals, uniform bands and constancy tests."""
    grid, v = model.grid, model.v
    response, unclipped = model.response(fit), model.spec.unclipped
    dmtr = effects.rearrange(response) if unclipped else response
    point = effects.treatment_effects(response, grid, quantiles, unclipped)
    drawn = {
        name: np.moveaxis(values, 1, 0)
        for name, values in effects.treatment_effects(np.moveaxis(draws, 0, 2), grid, quantiles, unclipped).items()
    }
    raw, qmtr = effects.average(fit.raw, fit.shares), effects.quantile_response(dmtr, grid, quantiles)
    tables = {
        "dmtr": tidy({"y": grid, "v": v, "d": [0, 1]}, raw=np.moveaxis(raw, 0, 2), estimate=np.moveaxis(dmtr, 0, 2)),
        "qmtr": tidy({"tau": quantiles, "v": v, "d": [0, 1]}, estimate=np.moveaxis(qmtr, 0, 2)),
    }
    bands = []
    for name, axis, at in (("dmte", "y", grid), ("qmte", "tau", quantiles), ("rmte", "y", grid[-1:])):
        estimate, deviations = point[name], np.abs(drawn[name] - point[name])
        if name == "qmte":  # a quantile that a draw does not reach is infinitely far off
            deviations[np.isnan(deviations)] = np.inf
        width = bootstrap.critical_value(deviations, level)
        uniform = bootstrap.uniform_critical_value(deviations, width, level)
        tables[name] = tidy({axis: at, "v": v}, estimate=estimate, lower=estimate - width, upper=estimate + width)
        axes: dict[str, Any] = {"effect": [name], "at": at, "v": v}
        bands.append(tidy(axes, estimate=estimate, lower=estimate - uniform, upper=estimate + uniform))
    tables["rmte"] = tables["rmte"].drop(columns="y").assign(tau_max=effects.highest_quantile(dmtr))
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


def qmte_at_fixed_v(model: Model, quantiles: Array) -> pd.DataFrame:
    """The QMTE at v = 0.3 to 0.7, or across the default range if the propensity score does not span those."""
    spans = model.propensity.min() <= 0.3 and model.propensity.max() >= 0.7
    v = np.linspace(0.3, 0.7, 5) if spans else np.unique(np.linspace(model.v[0], model.v[-1], 5))
    fixed = model.with_v(v)
    found = effects.treatment_effects(fixed.response(fixed.fit()), model.grid, quantiles, model.spec.unclipped)
    return tidy({"tau": quantiles, "v": v}, estimate=found["qmte"])


def diagnostics(model: Model, fit: Fit, draws: Array) -> dict[str, Any]:
    """Sizes, failures, and how much sorting and clipping had to repair (shares weighted as the groups are)."""

    def share(flags: np.ndarray, valid: np.ndarray) -> float:
        total = effects.average(valid.astype(float), fit.shares).sum()
        return float(effects.average(flags.astype(float), fit.shares).sum() / total) if total else 0.0

    raw, steps = fit.raw, np.diff(fit.raw, axis=1)
    return {
        "rows": len(model.sample.y),
        "treated": int(model.sample.d.sum()),
        "groups": len(model.sample.group_names),
        "cells": model.sample.groups,
        "clusters": model.sample.clusters,
        "propensity_trimmed": fit.first_stage.trimmed,
        "fits": 2 * len(model.grid),
        "failed_fits": int(np.isnan(raw[:, :, 0, 0]).sum()),
        "separated_groups": int(np.isinf(fit.effects).sum()),
        "draws": len(draws),
        "failed_bootstrap_fits": int(np.isnan(draws[..., 0]).sum()),
        "share_below_zero": share(raw < -1e-12, ~np.isnan(raw)),
        "share_above_one": share(raw > 1 + 1e-12, ~np.isnan(raw)),
        "share_out_of_order": share(steps < -1e-7, ~np.isnan(steps)),
    }
