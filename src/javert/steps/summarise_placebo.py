import pandas as pd

from javert.checks.placebo import envelope
from javert.checks.variants import Estimator, build_model, reported_horizons
from javert.io import store
from javert.pipeline.job import Job


def run(job: Job) -> None:
    table, estimator, parts = job.load("analysis"), job.options(Estimator), []
    for variant in ("main", "alternative"):
        model = build_model(table, estimator, variant)
        years = reported_horizons(model, job.profile("period.horizon_years"))
        draws = store.load_draws(job.inputs(variant), (len(years), len(model.v)))
        parts.append(envelope(model, years, draws, job.settings.level).assign(spec=estimator.name(variant)))
    job.result("placebo", pd.concat(parts))
