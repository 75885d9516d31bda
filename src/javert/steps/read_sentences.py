from javert.court.extracts import distinct_sentences, read_extract
from javert.pipeline.job import Job


def run(job: Job) -> None:
    eligible = job.load("eligible_cases", ["case_number"])["case_number"]
    batches = read_extract(job.inputs("raw"), "sentences", job.profile("files"))
    with job.ledger() as ledger, job.writer("sentences") as append:
        for batch in distinct_sentences(batches, eligible, ledger):
            append(batch)
