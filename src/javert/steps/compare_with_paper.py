from javert.audit.comparison import compare
from javert.io.results import Results
from javert.pipeline.job import Job


def run(job: Job) -> None:
    results = Results({name: job.input(name) for name in job.input_names})
    job.result("comparison", compare(results, job.data_source == "simulated"))
