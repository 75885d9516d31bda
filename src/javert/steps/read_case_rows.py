from javert.court.extracts import attach_to_cases, read_extract
from javert.io import store
from javert.pipeline.job import Job


def run(job: Job) -> None:
    table = job.wildcards["table"]
    numbers = job.load("cases", ["case_number"])["case_number"]
    keys = job.load("page_keys", may_be_empty=True)
    own = job.profile("files").own_fields(table)
    with job.ledger() as ledger, store.writer(table, job.output("rows"), job.data_source, own) as append:
        for batch in attach_to_cases(
            read_extract(job.inputs("raw"), table, job.profile("files")), table, numbers, keys, ledger
        ):
            append(batch)
