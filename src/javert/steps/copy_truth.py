import pandas as pd

from javert.errors import InputError
from javert.pipeline.job import Job


def run(job: Job) -> None:
    for result, name in (("truth", "true_dmte"), ("truth_qmte", "true_qmte"), ("truth_rmte", "true_rmte")):
        with job.optional(result):
            if not job.inputs(name):
                raise InputError("The truth is known only for a simulated court.")
            job.result(result, pd.read_csv(job.input(name)))
