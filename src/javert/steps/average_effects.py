from javert.estimation.answers import Answers
from javert.estimation.variants import Estimator, fit_variant
from javert.pipeline.job import Job


def run(job: Job) -> None:
    settings = job.settings
    with job.optional(*job.output_names):
        info = job.results().info()
        fitted = fit_variant(job.load_sample(), job.options(Estimator), job.extra["variant"])
        answers = Answers(fitted, settings.bootstrap, settings.seed, settings.level)
        job.result("averages", answers.averages())
        with job.optional("policy"):
            job.result("policy", answers.policy(settings.policy))
        for name, table in answers.optimal_rule(settings.longer_is_better).items():
            job.result(name, table)
        aims = {"policy": settings.policy, "longer_is_better": settings.longer_is_better}
        job.json("info", info | aims | {"draws": settings.bootstrap})
