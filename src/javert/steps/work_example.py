from javert.io.results import NO_DATA
from javert.pipeline.job import Job
from javert.study.example import worked_example


def run(job: Job) -> None:
    job.data_source = NO_DATA
    job.result("example", worked_example())
