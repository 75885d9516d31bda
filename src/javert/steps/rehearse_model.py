from javert.estimator.diagnostics.rehearsal import Rehearsal
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.variants import fit_variant


def run(job: Job) -> None:
    settings = job.settings
    with job.optional(*job.output_names):
        rehearsal = Rehearsal(fit_variant(job.load_sample(), job.options(ModelSettings), job.extra["variant"]))
        table = rehearsal.table(settings.rehearsal_draws, settings.seed, settings.level)
        job.result("rehearsal", table)
        job.json("warnings", {"warnings": rehearsal.warnings(table)})
