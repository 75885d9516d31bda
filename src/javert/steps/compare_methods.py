from javert.estimator.rivals.compared import parametric_curve, rival_estimates
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.variants import fit_variant


def run(job: Job) -> None:
    settings = job.settings
    analysis = fit_variant(job.load_sample(), job.options(ModelSettings), "naive")
    job.result("comparisons", rival_estimates(analysis))
    draws = min(settings.bootstrap, settings.rival_draws)
    job.result("parametric_mte", parametric_curve(analysis, draws, settings.seed, settings.level))
