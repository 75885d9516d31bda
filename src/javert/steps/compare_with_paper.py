from javert.audit.comparison import compare
from javert.pipeline.job import Job


def run(job: Job) -> None:
    results = job.results()
    job.result("comparison", compare(results, job.data_source == "simulated"))
