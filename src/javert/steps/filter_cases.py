from javert.court.filters import filter_cases
from javert.pipeline.job import Job
from javert.pipeline.pseudonyms import Pseudonyms


def run(job: Job) -> None:
    by_lot = job.load("events", may_be_empty=True).query("drawn_by_lot == 1")["case_number"]
    with job.ledger() as ledger:
        cases, unknown = filter_cases(
            job.load("cases"),
            by_lot,
            job.profile("filters"),
            job.profile("period.first_start"),
            ledger,
            job.settings.offences,
            job.load("charges", may_be_empty=True),
        )
    job.save("eligible_cases", cases)
    job.result("unknown_subjects", Pseudonyms().in_table(unknown))
