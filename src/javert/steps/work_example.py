from javert.checks.example import worked_example
from javert.pipeline.job import Job


def run(job: Job) -> None:
    job.result("example", worked_example())
