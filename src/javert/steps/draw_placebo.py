import numpy as np

from javert.errors import InputError
from javert.estimator.diagnostics.placebo import Placebo
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.finding_statistics import FindingStatistics
from javert.study.variants import fit_variant


def run(job: Job) -> None:
    variant = job.wildcards["variant"]
    numbers = job.numbers(job.settings.placebo_draws)
    curves, summaries = [], []
    try:
        analysis = fit_variant(job.load_sample(), job.options(ModelSettings), variant)
        placebo, summarise = Placebo(analysis), FindingStatistics(analysis)
        for number in numbers:
            model, fit = placebo.fit(number, job.settings.seed)
            curves.append(placebo.curves(model, fit))
            # The findings are not judged under `series`.
            summaries.append(
                np.full(len(analysis.horizons) + 1, np.nan) if model.spec.name == "series" else summarise(model, fit)
            )
    except InputError:
        if variant == "main":
            raise
        numbers, curves, summaries = range(0), [], []  # estimate_effects meets the same error, and records it
    job.save_draws("draws", numbers, curves)
    job.save_draws("summaries", numbers, summaries)
