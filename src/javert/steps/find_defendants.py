from javert.court.parties import find_defendants
from javert.io import store
from javert.pipeline.job import Job


def run(job: Job) -> None:
    job.load("parties", ["row"])  # refuses an empty table
    cases = job.load("cases", ["case_number", "case_class", "start_date"])
    with job.ledger() as ledger:
        defendants = find_defendants(
            store.batches(job.input("parties")),
            cases,
            job.profile("parties"),
            job.profile("filters.prosecution_class"),
            ledger,
        )
    job.save("defendants", defendants)
