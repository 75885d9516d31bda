import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.estimation.variants import Estimator, fit_variant
from javert.pipeline.job import Job


def run(job: Job) -> None:
    settings, variant, numbers = job.settings, job.wildcards["variant"], job.numbers(job.settings.bootstrap)
    try:
        fitted = fit_variant(job.load("analysis"), job.options(Estimator), variant)
        if fitted.resampling == "jackknife":  # all its draws come from the same refits, so one shard makes them
            numbers = range(settings.bootstrap if job.shard()[0] == 0 else 0)
        draws = fitted.draws(numbers, settings.seed, progress=True)
    except InputError:
        if variant == "main":
            raise
        numbers, draws = range(0), np.empty(0)  # estimate_effects meets the same error, and records it
    job.save("draws", pd.DataFrame({"draw": numbers, "values": [draw.ravel() for draw in draws]}))
