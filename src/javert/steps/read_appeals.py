from javert.court.appeals import final_appeals
from javert.court.extracts import read_extract, whole
from javert.pipeline.job import Job


def run(job: Job) -> None:
    rows = whole(read_extract(job.inputs("raw"), "appeals", job.profile("files")), "appeals")
    eligible = job.load("eligible_cases", ["case_number"])["case_number"]
    with job.ledger() as ledger:
        appeals = final_appeals(rows, eligible, job.profile("appeals"), ledger)
    job.save("appeals", appeals)
