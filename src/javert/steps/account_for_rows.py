from javert.audit.flow import flow_tables
from javert.io import store
from javert.io.write import read_json
from javert.pipeline.job import Job


def run(job: Job) -> None:
    flow, reasons = flow_tables(step for path in job.inputs("flows") for step in read_json(path)["steps"])
    job.result("sample_flow", flow)
    job.result("drop_reasons", reasons)
    with job.writer("dropped") as append:
        for path in job.inputs("dropped"):
            for batch in store.batches(path):
                append(batch)
