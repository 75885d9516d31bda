from javert.audit.sensitivity import by_degree
from javert.estimation.variants import Estimator
from javert.pipeline.job import Job


def run(job: Job) -> None:
    with job.optional("degrees"):
        job.result("degrees", by_degree(job.load_sample(), job.options(Estimator)))
