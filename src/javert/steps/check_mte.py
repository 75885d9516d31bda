from javert.estimator.model.bounds import check_support
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.variants import fit_variant


def run(job: Job) -> None:
    with job.optional("mte"):
        fitted = fit_variant(job.load_sample(), job.options(ModelSettings), job.extra["variant"])
        check_support(fitted.model.sample, fitted.model.grid, fitted.when)
        job.result("mte", job.results()["rmte"].drop(columns="tau_max"))
