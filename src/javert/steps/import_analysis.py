from pathlib import Path

from javert.analysis.supplied import read_analysis
from javert.pipeline.job import Job


def run(job: Job) -> None:
    settings = job.settings
    with job.ledger() as ledger:
        table, _ = read_analysis(
            Path(job.extra["path"]), settings.controls, settings.covariates, settings.cluster, ledger
        )
    job.save("analysis", table.assign(data_source=job.data_source))
