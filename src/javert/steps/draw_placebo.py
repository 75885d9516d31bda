import pandas as pd

from javert.checks.placebo import placebo_dmte
from javert.checks.variants import Estimator, build_model, reported_horizons
from javert.pipeline.job import Job


def run(job: Job) -> None:
    model = build_model(job.load("analysis"), job.options(Estimator), job.wildcards["variant"])
    years, numbers = (
        reported_horizons(model, job.profile("period.horizon_years")),
        job.numbers(job.settings.placebo_draws),
    )
    values = [placebo_dmte(model, years, job.settings.seed, number).ravel() for number in numbers]
    job.save("draws", pd.DataFrame({"draw": numbers, "values": values}))
