from javert.court.identity import pair_keys
from javert.pipeline.job import Job
from javert.sample.restrictions import Restrictions, analysis_table, restrict, trimming_warnings


def run(job: Job) -> None:
    pairs = job.load("pairs")
    keys = pair_keys(pairs)
    pairs = pairs.merge(job.load("outcomes"), on=keys).merge(job.load("instrument"), on=keys)
    with job.ledger() as ledger:
        sample = restrict(pairs, job.profile("period.last_start_year"), job.options(Restrictions), ledger)
    job.json("warnings", {"warnings": trimming_warnings(ledger)})
    job.save("analysis", analysis_table(sample).assign(data_source=job.data_source)[job.extra["columns"]])
