import pandas as pd

from javert.checks.variants import Estimator, build_model
from javert.mte.bootstrap import run_draws
from javert.pipeline.job import Job


def run(job: Job) -> None:
    numbers, variant = job.numbers(job.settings.bootstrap), job.wildcards["variant"]
    model = build_model(
        job.load("analysis"), job.options(Estimator), variant, 0, job.settings.processing_in_first_stage
    )
    draws = run_draws(model, model.fit(), numbers, job.settings.seed, progress=True)
    job.save("draws", pd.DataFrame({"draw": numbers, "values": [draw.ravel() for draw in draws]}))
