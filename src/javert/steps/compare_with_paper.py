from javert.pipeline.job import Job
from javert.study.published import compare


def run(job: Job) -> None:
    results = job.results()
    job.result("comparison", compare(results, job.is_simulated))
