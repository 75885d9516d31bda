from javert.pipeline.job import Job
from javert.study.sensitivity import by_degree
from javert.study.variants import Estimator


def run(job: Job) -> None:
    with job.optional("degrees"):
        job.result("degrees", by_degree(job.load_sample(), job.options(Estimator)))
