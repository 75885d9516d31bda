from pathlib import Path

from javert.analysis.supplied import Roles, read_analysis
from javert.pipeline.job import Job


def run(job: Job) -> None:
    with job.ledger() as ledger:
        table, _ = read_analysis(Path(job.extra["path"]), job.options(Roles), ledger)
    job.save("analysis", table.assign(data_source=job.data_source))
