"""The weighted bootstrap of Algorithm B.3.

Each draw fits the first stage (B.6) and the distribution regression (B.7) again, with a random weight on each cluster.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from tqdm import tqdm

from javert.errors import InputError
from javert.estimator.arrays import Array
from javert.estimator.inputs.sample import Sample
from javert.estimator.model.intervals import Replicates

# Anything that is computed from a weight for each row.
Statistic = Callable[[Array], Array]


def draw_weights(sample: Sample, seed: int, draw: int) -> Array:
    """One Exp(1) weight per cluster. It depends on nothing but the seed and the draw's number."""
    return np.random.default_rng([seed, draw]).exponential(size=sample.clusters)[sample.cluster]


def require_clusters(sample: Sample) -> None:
    if sample.clusters == 1:
        raise InputError("There is one cluster only, so the bootstrap cannot vary. Choose another cluster column.")


def compute_all(
    statistic: Statistic, weights: Callable[[int], Array], numbers: Sequence[int], jobs: int, bar: str | None
) -> Array:
    """The statistic under the weights of each number, stacked. `bar` names a progress bar."""
    out = np.empty(0)  # filled in place, since a list of the draws would double the memory
    with ThreadPoolExecutor(jobs) as pool:  # the kernels release the GIL
        found = pool.map(lambda number: statistic(weights(number)), numbers)
        for i, value in enumerate(tqdm(found, bar, len(numbers), disable=not bar)):
            if i == 0:
                out = np.empty((len(numbers), *value.shape), value.dtype)
            out[i] = value
    return out


def bootstrap_draws(
    sample: Sample, statistic: Statistic, numbers: Sequence[int], seed: int, jobs: int = 1, progress: bool = False
) -> Replicates:
    require_clusters(sample)
    bar = "Bootstrap" if progress else None
    return Replicates.of_draws(compute_all(statistic, partial(draw_weights, sample, seed), numbers, jobs, bar))
