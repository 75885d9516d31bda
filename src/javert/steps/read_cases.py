from javert.court.extracts import distinct_cases, read_extract, whole
from javert.pipeline.job import Job


def run(job: Job) -> None:
    with job.ledger() as ledger:
        cases, keys = distinct_cases(
            whole(read_extract(job.inputs("raw"), "cases", job.profile("files")), "cases"), ledger
        )
    job.save("cases", cases, job.profile("files").own_fields("cases"))
    job.save("page_keys", keys)
