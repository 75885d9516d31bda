from javert.court.covariates import scan_movements
from javert.io import store
from javert.pipeline.job import Job


def run(job: Job) -> None:
    job.save(
        "events",
        scan_movements(store.batches(job.input("movements"), ["case_number", "movement"]), job.profile("movements")),
    )
