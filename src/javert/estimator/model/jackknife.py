"""The cluster jackknife: the model is fitted again without each cluster."""

from collections.abc import Sequence

import numpy as np

from javert.estimator.inputs.sample import Sample
from javert.estimator.model.bootstrap import Statistic, compute_all, require_clusters
from javert.estimator.model.distribution_regression import Model
from javert.estimator.model.intervals import Replicates

# With more clusters than this, a refit for each takes too long. They are then left out in blocks, or bootstrapped.
MOST_CLUSTERS = 1000
_BLOCKS = 200


def refits(sample: Sample) -> int:
    return sample.clusters if sample.clusters <= MOST_CLUSTERS else _BLOCKS


def applies(model: Model) -> bool:
    """Rows that are their own clusters are bootstrapped, and so is a logit, whose fits can separate.

    So are many clusters that split the cells: a block of those is no quicker to leave out than a draw is to fit.
    """
    sample, spec = model.sample, model.spec
    if not spec.jackknife or spec.link != "identity" or sample.clusters == len(sample.y):
        return False
    holds_whole_cells = bool(sample.is_constant_in_group(sample.cluster).all())
    return sample.clusters <= MOST_CLUSTERS or holds_whole_cells


def degrees(model: Model) -> float:
    """The degrees of freedom of the draws' t distribution. The bootstrap's draws are normal."""
    return refits(model.sample) - 1 if applies(model) else np.inf


def jackknife_draws(
    sample: Sample, statistic: Statistic, numbers: Sequence[int], seed: int, jobs: int = 1, progress: bool = False
) -> Replicates:
    """The refits, and draws made from them for the bands and tests. With t_g the statistic without cluster g of G:

        draw = t + sqrt((G - 1) / G) sum_g x_g (t_g - t) / s,

    for standard normal x_g and s^2 = chi-squared(G - 1) / (G - 1), which makes it Student's t.
    """
    require_clusters(sample)
    point, count = statistic(np.ones(len(sample.y))), refits(sample)
    block, bar = sample.cluster % count, "Jackknife" if progress else None
    without = compute_all(statistic, lambda left_out: (block != left_out).astype(float), range(count), jobs, bar)
    multipliers = np.empty((len(numbers), count))
    for row, number in enumerate(numbers):
        rng = np.random.default_rng([seed, number])
        multipliers[row] = rng.standard_normal(count) * (count - 1) / np.sqrt(count * rng.chisquare(count - 1))
    return Replicates(point + np.tensordot(multipliers, without - point, 1), without)
