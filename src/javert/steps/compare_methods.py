from javert.estimation.rivals import parametric_curve, rival_estimates
from javert.estimation.variants import Estimator, fit_variant
from javert.pipeline.job import Job


def run(job: Job) -> None:
    settings, fitted = job.settings, fit_variant(job.load_sample(), job.options(Estimator), "naive")
    job.result("comparisons", rival_estimates(fitted))
    draws = min(settings.bootstrap, settings.rival_draws)
    job.result("parametric_mte", parametric_curve(fitted, draws, settings.seed, settings.level))
