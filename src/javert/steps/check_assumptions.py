from javert.checks import assumptions
from javert.errors import InputError
from javert.estimation.variants import Estimator, fit_variant
from javert.pipeline.job import Job


def run(job: Job) -> None:
    table, cluster, covariates = job.load("analysis"), job.settings.cluster, job.extra["covariates"]
    with job.optional("first_stage"):
        fits = fit_variant(table, job.options(Estimator)).first_stage
        if "fitted" not in set(fits["model"]):
            raise InputError("There are too few rows to test the first stage.")
        job.result("first_stage", fits[fits["model"] == "fitted"].drop(columns="model"))
    labels = job.extra["labels"]  # of the covariates that the profile defines
    with job.optional("balance"):
        balance = assumptions.balance(table, covariates, cluster)
        job.result("balance", balance.assign(label=balance["term"].map(labels)))
    fits = assumptions.monotonicity(table, covariates, cluster)
    job.result("monotonicity", fits.assign(label=fits["sample"].str.rpartition("=")[0].map(labels)))
