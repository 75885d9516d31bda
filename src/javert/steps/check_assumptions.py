from javert.checks import assumptions
from javert.pipeline.job import Job


def run(job: Job) -> None:
    table, cluster, covariates = job.load("analysis"), job.settings.cluster, job.extra["covariates"]
    with job.optional("first_stage"):
        job.result("first_stage", assumptions.first_stage(table, job.settings.controls, cluster))
    labels = job.extra["labels"]  # of the covariates that the profile defines
    with job.optional("balance"):
        balance = assumptions.balance(table, covariates, cluster)
        job.result("balance", balance.assign(label=balance["term"].map(labels)))
    fits = assumptions.monotonicity(table, covariates, cluster)
    job.result("monotonicity", fits.assign(label=fits["sample"].str.rpartition("=")[0].map(labels)))
