from javert.pipeline.job import Job
from javert.sample.instrument import build_instrument
from javert.settings import InstrumentRule


def run(job: Job) -> None:
    last_year = job.profile("period.last_start_year")
    end = job.profile("period.follow_up_end")
    job.save("instrument", build_instrument(job.load("pairs"), last_year, job.options(InstrumentRule), end))
