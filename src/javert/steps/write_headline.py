from javert.audit.headline import Headline
from javert.pipeline.job import Job


def run(job: Job) -> None:
    job.json("headline", Headline(job.results(), job.extra["description"]).sentences(job.extra["words"]))
