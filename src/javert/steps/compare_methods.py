import pandas as pd

from javert.checks.comparisons import parametric_mte
from javert.estimation.rivals import rival_estimates
from javert.estimation.variants import Estimator, fit_variant
from javert.pipeline.job import Job


def run(job: Job) -> None:
    fitted = fit_variant(job.load("analysis"), job.options(Estimator), "naive")
    job.result("comparisons", rival_estimates(fitted))
    naive = fitted.model
    mte = parametric_mte(naive.sample, naive.propensity, naive.v)
    job.result("parametric_mte", pd.DataFrame({"v": naive.v, "estimate": mte}))
