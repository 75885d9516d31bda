import numpy as np

from javert.errors import InputError
from javert.estimator.model.intervals import Replicates
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.variants import fit_variant


def run(job: Job) -> None:
    settings, variant = job.settings, job.wildcards["variant"]
    is_only_a_rival = variant == "naive" and variant not in settings.bootstrapped
    total = min(settings.bootstrap, settings.rival_draws) if is_only_a_rival else settings.bootstrap
    numbers = job.numbers(total)
    try:
        analysis = fit_variant(job.load_sample(), job.options(ModelSettings), variant)
        if analysis.resampling == "jackknife":  # all its draws come from the same refits, so one shard makes them
            numbers = range(total if job.shard()[0] == 0 else 0)
        found = analysis.draws(numbers, settings.seed, progress=True)
    except InputError:
        if variant == "main":
            raise
        # estimate_effects meets the same error, and records it.
        numbers, found = range(0), Replicates.of_draws(np.empty(0))
    job.save_draws("draws", [*range(-len(found.refits), 0), *numbers], [*found.refits, *found.draws])
