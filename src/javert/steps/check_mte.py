from javert.estimator.model.bounds import check_support
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.variants import fit_variant


def run(job: Job) -> None:
    with job.optional("mte"):
        analysis = fit_variant(job.load_sample(), job.options(ModelSettings), job.extra["variant"])
        check_support(analysis.model.sample, analysis.model.grid, analysis.when)
        job.result("mte", job.results()["rmte"].drop(columns="tau_max"))
