from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.sensitivity import by_degree


def run(job: Job) -> None:
    with job.optional("degrees"):
        job.result("degrees", by_degree(job.load_sample(), job.options(ModelSettings)))
