from javert.court.parties import find_defendants
from javert.io import store
from javert.io.lookup import among
from javert.io.values import matches
from javert.pipeline.job import Job


def run(job: Job) -> None:
    job.load("parties", ["row"])  # refuses an empty table
    cases = job.load("cases", ["case_number", "case_class", "start_date"])
    used = {name for covariate in job.profile("covariates").values() for name in covariate.fields}
    carried = [name for name in job.columns("parties") if name in used]
    with job.ledger() as ledger:
        defendants = find_defendants(
            store.batches(job.input("parties")),
            cases,
            job.profile("parties"),
            job.profile("filters.prosecution_class"),
            ledger,
            job.profile("identity"),
            carried,
        )
    if pattern := job.profile("filters.derived_class"):
        derived = cases.loc[matches(cases["case_class"], pattern), "case_number"]
        defendants["derived"] = among(defendants["case_number"], derived).astype(int)
    job.save("defendants", defendants, carried)
