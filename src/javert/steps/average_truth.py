import pandas as pd

from javert.errors import InputError
from javert.pipeline.job import Job
from javert.settings import ModelSettings
from javert.study.truth import true_late
from javert.study.variants import fit_variant

_MOST_UNKNOWN = 0.1


def run(job: Job) -> None:
    with job.optional("truth_late"):
        analysis = fit_variant(job.load_sample(), job.options(ModelSettings), job.extra["variant"])
        by_case = pd.read_parquet(job.input("true_pairs")).groupby("case_number")["propensity"].mean()
        if (propensity := analysis.table["case_number"].map(by_case)).isna().mean() > _MOST_UNKNOWN:
            raise InputError("Many cases of the sample are not in the simulated truth.")
        job.result("truth_late", true_late(analysis, propensity, job.results()["truth"]))
