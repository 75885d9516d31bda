import numpy as np

from javert.errors import InputError
from javert.estimation.summaries import Summaries
from javert.estimation.variants import Estimator, fit_variant
from javert.pipeline.job import Job


def run(job: Job) -> None:
    variant, numbers = job.wildcards["variant"], job.numbers(job.settings.placebo_draws)
    curves, summaries = [], []
    try:
        fitted = fit_variant(job.load_sample(), job.options(Estimator), variant)
        summarise = Summaries(fitted)
        for number in numbers:
            model, fit = fitted.placebo_fit(number, job.settings.seed)
            curves.append(fitted.curves(model, fit))
            # The findings are not judged under `series`.
            summaries.append(
                np.full(len(fitted.horizons) + 1, np.nan) if model.spec.name == "series" else summarise(model, fit)
            )
    except InputError:
        if variant == "main":
            raise
        numbers, curves, summaries = range(0), [], []  # estimate_effects meets the same error, and records it
    job.save_draws("draws", numbers, curves)
    job.save_draws("summaries", numbers, summaries)
