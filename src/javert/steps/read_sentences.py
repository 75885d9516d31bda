from javert.court.extracts import distinct_sentences, read_extract
from javert.pipeline.job import Job


def run(job: Job) -> None:
    eligible = job.load("eligible_cases", ["case_number"])["case_number"]
    with job.ledger() as ledger, job.writer("sentences") as append:
        for batch in distinct_sentences(
            read_extract(job.inputs("raw"), "sentences", job.profile("files")), eligible, ledger
        ):
            append(batch)
