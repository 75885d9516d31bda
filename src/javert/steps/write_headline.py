from javert.exhibits.headline import Headline
from javert.pipeline.job import Job


def run(job: Job) -> None:
    counted = job.settings.recidivism_classes if job.extra["has_extracts"] else None
    headline = Headline(job.results(), job.extra["description"], counted)
    job.json("headline", headline.sentences(job.extra["words"]) | headline.numbers())
