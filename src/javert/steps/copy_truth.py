import pandas as pd

from javert.errors import InputError
from javert.pipeline.job import Job


def run(job: Job) -> None:
    with job.optional("truth"):
        if not job.inputs("true_dmte"):
            raise InputError("The truth is known only for a simulated court.")
        job.result("truth", pd.read_csv(job.input("true_dmte")))
