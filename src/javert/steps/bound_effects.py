import numpy as np

from javert.checks.variants import Estimator, build_model
from javert.io.results import Results
from javert.mte.bounds import check_support
from javert.mte.partial import all_bounds, cohorts_in_days
from javert.mte.spec import QUANTILES
from javert.pipeline.job import Job


def run(job: Job) -> None:
    model = build_model(job.load("analysis"), job.options(Estimator))
    cohorts = cohorts_in_days(model.sample.c)
    for name, table in vars(
        all_bounds(model, model.checked_fit(), np.array(QUANTILES), np.array(job.settings.relaxations), cohorts)
    ).items():
        job.result(name, table)
    with job.optional("mte"):
        check_support(model.sample, model.grid)
        job.result("mte", Results({"rmte": job.input("rmte")})["rmte"].drop(columns="tau_max"))
