import numpy as np

from javert.estimator.diagnostics.assumption_tests import flag_tests, model_tests
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.variants import fit_variant


def run(job: Job) -> None:
    variant, settings = job.extra["variant"], job.settings
    with job.optional(*job.output_names, unless=variant == "main"):
        analysis = fit_variant(job.load_sample(), job.options(ModelSettings), variant)
        sample = analysis.model.sample
        draws = settings.bounds_draws if sample.clusters > 1 else 0
        if sample.flag is not None:
            job.result("model_tests", flag_tests(analysis, draws, settings.seed))
        with job.optional(*(name for name in job.output_names if name != "model_tests"), unless=sample.flag is None):
            cohorts = analysis.cohorts(draws, settings.seed)
            for name, table in vars(analysis.bounds(cohorts, np.array(settings.relaxations), settings.level)).items():
                job.result(name, table)
            job.result("model_tests", model_tests(analysis, cohorts))
