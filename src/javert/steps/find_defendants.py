from javert.court.defendants import Questions, describe_defendants
from javert.io import store
from javert.pipeline.job import Job
from javert.profile import Covariate

_OF_CASES = ["case_number", "case_class", "start_date"]


def run(job: Job) -> None:
    job.load("parties", ["row"])  # refuses an empty table
    covariates = job.profile("covariates") | {
        name: Covariate.model_construct(**definition) for name, definition in job.extra["named_fields"].items()
    }
    questions = Questions.of(job.profile, covariates)
    with job.ledger() as ledger:
        defendants, _ = describe_defendants(
            store.batches(job.input("parties")),
            job.load("cases", None if questions.fields else _OF_CASES),
            job.load("charges", may_be_empty=True),
            job.load("decisions") if job.inputs("decisions") else None,
            questions,
            ledger,
        )
    carried = [name for name in job.columns("parties") if name in questions.fields]
    job.save("defendants", defendants, [*carried, *covariates])
