import pandas as pd

from javert.io import store
from javert.pipeline.job import Job


def run(job: Job) -> None:
    job.save(
        "matches",
        pd.concat([store.load(path) for path in job.inputs("shards")]).sort_values(["left", "right"]),
    )
