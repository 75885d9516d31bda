from javert.errors import InputError
from javert.estimator.answers import Answers
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.variants import fit_variant, with_one_outcome


def run(job: Job) -> None:
    settings = job.settings
    with job.optional(*job.output_names):
        info = job.results().info()
        table = job.load_sample()
        estimator = job.options(ModelSettings)
        variant = job.extra["variant"]
        analysis = fit_variant(table, estimator, variant)
        inference = settings.bootstrap, settings.seed, settings.level
        answers = Answers(analysis, *inference)
        job.result("averages", answers.averages())
        with job.optional("all_later_cases"):
            if analysis.columns.outcome == "y":
                raise InputError("This run has one definition of the event, and averages.csv has its averages.")
            as_the_paper = fit_variant(with_one_outcome(table), estimator, variant)
            job.result("all_later_cases", Answers(as_the_paper, *inference).averages())
        with job.optional("policy"):
            job.result("policy", answers.policy(settings.policy))
        for name, table in answers.optimal_rule(settings.longer_is_better).items():
            job.result(name, table)
        aims = {"policy": settings.policy, "longer_is_better": settings.longer_is_better}
        job.json("info", info | aims | {"draws": settings.bootstrap})
