from javert.pipeline.job import Job
from javert.sample.instrument import InstrumentRule, build_instrument


def run(job: Job) -> None:
    job.save(
        "instrument",
        build_instrument(job.load("pairs"), job.profile("period.last_start_year"), job.options(InstrumentRule)),
    )
