from javert.estimation.variants import Estimator, fit_variant
from javert.mte.bounds import check_support
from javert.pipeline.job import Job


def run(job: Job) -> None:
    with job.optional("mte"):
        fitted = fit_variant(job.load_sample(), job.options(Estimator), job.extra["variant"])
        check_support(fitted.model.sample, fitted.model.grid, fitted.when)
        job.result("mte", job.results()["rmte"].drop(columns="tau_max"))
