import warnings
from pathlib import Path

from javert.errors import DoubtfulInputWarning
from javert.pipeline.job import Job
from javert.sample.supplied import read_analysis
from javert.settings import SuppliedColumns


def run(job: Job) -> None:
    with job.ledger() as ledger, warnings.catch_warnings(record=True) as caught:
        table, _ = read_analysis(Path(job.extra["path"]), job.options(SuppliedColumns), ledger)
    for warning in caught:
        print(f"Warning: {warning.message}")
    job.json("warnings", {"warnings": [str(one.message) for one in caught if one.category is DoubtfulInputWarning]})
    job.save("analysis", table.assign(data_source=job.data_source))
