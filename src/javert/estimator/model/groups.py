"""Each group's own effects, with the intervals of Theorem B.1."""

from dataclasses import replace

import numpy as np
import pandas as pd

from javert.estimator.arrays import Array
from javert.estimator.inputs.sample import Sample
from javert.estimator.model import effects
from javert.estimator.model.bootstrap import bootstrap_draws
from javert.estimator.model.distribution_regression import Fit, Model
from javert.estimator.model.intervals import Replicates, interval
from javert.estimator.model.tables import tidy


def _responses(model: Model, fit: Fit) -> Array:
    """[arm, y, group, v]. A group that fixed effects split is the average of its cells."""
    response = model.group_responses(fit)
    if len(fit.shares) in (1, len(model.sample.group_names)):
        return response
    first_cells = np.flatnonzero(np.diff(model.sample.parent, prepend=-1))
    total = np.add.reduceat(response * fit.shares[:, None], first_cells, axis=2)
    return total / np.add.reduceat(fit.shares, first_cells)[:, None]


def _stacked_effects(model: Model, response: Array, quantiles: Array, durations: Array) -> Array:
    """The DMTE at each duration, the QMTE at each quantile and the RMTE, along the first axis."""
    found = model.effects(response, quantiles)
    return np.concatenate([found["dmte"][np.searchsorted(model.grid, durations)], found["qmte"], found["rmte"]])


def _resampled_within_groups(sample: Sample) -> Sample:
    """Resample rows if some group lies in one cluster, since reweighting a whole group leaves its effect unchanged."""
    clusters_in_group = pd.Series(sample.cluster).groupby(sample.parent[sample.group]).nunique()
    return replace(sample, cluster=np.arange(len(sample.y))) if clusters_in_group.min() == 1 else sample


def group_draws(
    model: Model, fit: Fit, common: Replicates, quantiles: Array, durations: Array, seed: int, jobs: int = 1
) -> Replicates:
    """[draw, curve, group, v]. `common` are the average's draws, which are reused if all groups share one curve."""

    def of_average(responses: Array) -> Array:
        stacked = _stacked_effects(model, np.moveaxis(responses, 0, 2), quantiles, durations)
        return np.moveaxis(stacked, 1, 0)[:, :, None]

    if len(fit.shares) == 1 or len(common) == 0:
        return common.map(of_average)

    def statistic(weights: Array) -> Array:
        response = _responses(model, model.fit(weights, fit))
        return _stacked_effects(model, response, quantiles, durations).astype(np.float32)

    return bootstrap_draws(_resampled_within_groups(model.sample), statistic, range(len(common)), seed, jobs)


def group_tables(
    model: Model, fit: Fit, draws: Replicates, quantiles: Array, durations: Array, level: float
) -> dict[str, pd.DataFrame]:
    """`draws` are those of `group_draws`."""
    sample, grid, v = model.sample, model.grid, model.v
    response = _responses(model, fit)
    dmtr = effects.rearrange(response[:, : len(grid)])
    point = _stacked_effects(model, response, quantiles, durations)
    is_quantile = np.repeat([False, True, False], [len(durations), len(quantiles), 1])
    intervals = [
        interval(point[i], Replicates(draws.draws[:, i], draws.refits[:, i]), level, is_quantile[i])
        for i in range(len(point))
    ]
    errors = {name: np.stack([one[name] for one in intervals], axis=1) for name in ("lower", "upper", "se")}

    def table(axis: str, at: Array, responses: Array, name: str, curves: slice) -> pd.DataFrame:
        r0, r1 = np.moveaxis(responses, 1, 2)
        columns = {f"{name}r_0": r0, f"{name}r_1": r1, f"{name}e": r1 - r0}
        columns |= {column: values[:, curves] for column, values in errors.items()}
        return tidy({"group": sample.group_names, axis: at, "v": v}, **columns)

    years = len(durations)
    return {
        "dmte": table("y", durations, response[:, np.searchsorted(grid, durations)], "dmt", slice(years)),
        "qmte": table("tau", quantiles, effects.quantile_response(dmtr, grid, quantiles), "qmt", slice(years, -1)),
        "rmte": tidy(
            {"group": sample.group_names, "v": v},
            share=np.bincount(sample.parent[sample.group], sample.weight)[:, None] / len(sample.y),
            rmte=point[-1],
            tau_max=effects.highest_quantile(dmtr),
            **{column: values[:, -1] for column, values in errors.items()},
        ),
    }
