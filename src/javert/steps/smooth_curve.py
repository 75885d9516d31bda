from javert.pipeline.job import Job
from javert.study.descriptives import require, with_follow_up
from javert.study.smoothing import local_linear


def run(job: Job) -> None:
    table, curve = job.load("analysis"), job.wildcards["curve"]
    with job.optional("curve"):
        table = require(with_follow_up(table).assign(no_recidivism=table["y"] >= table["c"]), curve)
        level = 0.99 if curve == "male" else 0.95
        fit = local_linear(table[curve], table["c"], level, job.settings.local_linear_variance)
        job.result("curve", fit.assign(label=job.extra["labels"].get(curve)))
