from pathlib import Path

from javert.pipeline.job import Job
from javert.sample.supplied import read_analysis


def run(job: Job) -> None:
    settings = job.settings
    with job.ledger() as ledger:
        table, _ = read_analysis(
            Path(job.extra["path"]), settings.controls, settings.covariates, settings.cluster, ledger
        )
    job.save("analysis", table.assign(data_source=job.data_source))
