import numpy as np

from javert.estimation.variants import Estimator, fit_variant
from javert.io.results import Results
from javert.mte.bounds import check_support
from javert.pipeline.job import Job


def run(job: Job) -> None:
    variant = job.extra["variant"]
    with job.optional(*job.output_names, unless=variant == "main"):
        fitted = fit_variant(job.load("analysis"), job.options(Estimator), variant)
        for name, table in vars(fitted.bounds(np.array(job.settings.relaxations))).items():
            job.result(name, table)
        with job.optional("mte"):
            check_support(fitted.model.sample, fitted.model.grid)
            job.result("mte", Results({"rmte": job.input("rmte")})["rmte"].drop(columns="tau_max"))
