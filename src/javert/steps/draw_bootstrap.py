import numpy as np
import pandas as pd

from javert.checks.variants import Estimator, build_model
from javert.errors import InputError
from javert.mte.bootstrap import run_draws
from javert.pipeline.job import Job


def run(job: Job) -> None:
    settings, table = job.settings, job.load("analysis")
    from_year, numbers = job.profile("period.later_sample_from"), job.numbers(settings.bootstrap)
    try:
        model = build_model(
            table, job.options(Estimator), job.wildcards["variant"], from_year, settings.processing_in_first_stage
        )
        draws = run_draws(model, model.checked_fit(), numbers, settings.seed, progress=True)
    except InputError:
        if job.wildcards["variant"] == "main":
            raise
        numbers, draws = range(0), np.empty(0)  # estimate_effects meets the same error, and records it
    job.save("draws", pd.DataFrame({"draw": numbers, "values": [draw.ravel() for draw in draws]}))
