from collections.abc import Callable

import pandas as pd

from javert.estimator.inputs.sample import build_sample
from javert.pipeline.job import Job
from javert.sample.restrictions import analysis_table
from javert.sample.supplied import analysis_columns
from javert.study import descriptives


def run(job: Job) -> None:
    table, period = job.load("analysis"), job.profile("period")
    everyone = analysis_table(job.load("pairs")) if job.inputs("pairs") else table
    years = sorted(map(int, everyone["start_year"].dropna().unique())) if "start_year" in everyone else []
    years = [year for year in years if everyone is table or year <= period.last_start_year]
    results: dict[str, Callable[[], pd.DataFrame]] = {
        "outcome": lambda: descriptives.by_arm(table, "y"),
        "processing": lambda: descriptives.by_arm(table, "processing_days"),
        "cohorts": lambda: descriptives.cohorts(table, period.horizon_years),
        "repeats": lambda: descriptives.repeats(table),
        "names": lambda: descriptives.name_lengths(table),
        "judges": lambda: descriptives.judges(
            everyone, years, 1 if everyone is table else job.settings.min_judge_cases
        ),
        "survival": lambda: descriptives.survival(build_sample(table, analysis_columns(table, (), None, ()))),
        "counts": lambda: descriptives.counts(table, everyone, job.settings.min_judge_cases),
    }
    for name, compute in results.items():
        with job.optional(name):
            job.result(name, compute())
