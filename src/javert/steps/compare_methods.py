import pandas as pd

from javert.checks.comparisons import compare, parametric_mte
from javert.checks.variants import Estimator, build_model, reported_horizons
from javert.pipeline.job import Job


def run(job: Job) -> None:
    table, estimator = job.load("analysis"), job.options(Estimator)
    naive = build_model(table, estimator, "naive")
    years = reported_horizons(naive, job.profile("period.horizon_years"))
    job.result("comparisons", compare(table, years.tolist(), estimator.controls, estimator.cluster))
    job.result(
        "parametric_mte",
        pd.DataFrame({"v": naive.v, "estimate": parametric_mte(naive.sample, naive.propensity, naive.v)}),
    )
