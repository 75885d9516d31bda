from javert.checks import assumptions
from javert.pipeline.job import Job


def run(job: Job) -> None:
    table, cluster, covariates = job.load("analysis"), job.settings.cluster, job.extra["covariates"]
    with job.optional("first_stage"):
        job.result("first_stage", assumptions.first_stage(table, job.settings.controls, cluster))
    with job.optional("balance"):
        job.result("balance", assumptions.balance(table, covariates, cluster))
    job.result("monotonicity", assumptions.monotonicity(table, covariates, cluster))
