from javert.court.extracts import eligible_decisions, read_extract
from javert.pipeline.job import Job


def run(job: Job) -> None:
    files = job.profile("files")
    eligible = job.load("eligible_cases", ["case_number"])["case_number"]
    with job.ledger() as ledger, job.writer("decisions", files.own_fields("decisions")) as append:
        for batch in eligible_decisions(read_extract(job.inputs("raw"), "decisions", files), eligible, ledger):
            append(batch)
