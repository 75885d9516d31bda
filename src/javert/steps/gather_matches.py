from javert.pipeline.job import Job


def run(job: Job) -> None:
    job.save("matches", job.load("shards", may_be_empty=True).sort_values(["left", "right"]))
