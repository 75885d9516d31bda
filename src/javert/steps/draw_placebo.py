import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.estimation.variants import Estimator, fit_variant
from javert.pipeline.job import Job


def run(job: Job) -> None:
    variant, numbers = job.wildcards["variant"], job.numbers(job.settings.placebo_draws)
    try:
        draws = fit_variant(job.load("analysis"), job.options(Estimator), variant).placebo_draws(
            numbers, job.settings.seed
        )
    except InputError:
        if variant == "main":
            raise
        numbers, draws = range(0), np.empty(0)  # estimate_effects meets the same error, and records it
    job.save("draws", pd.DataFrame({"draw": numbers, "values": [draw.ravel() for draw in draws]}))
