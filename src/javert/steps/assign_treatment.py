from javert.classify.rulings import judges_within_districts
from javert.classify.treatment import Choices, assign_treatment
from javert.io import store
from javert.pipeline.job import Job


def run(job: Job) -> None:
    appeals = job.load("appeals", may_be_empty=True) if job.inputs("appeals") else store.empty("appeal_classes")
    with job.ledger() as ledger:
        rulings = assign_treatment(
            job.load("cases"),
            job.load("sentences"),
            appeals,
            job.profile("period.follow_up_end"),
            job.options(Choices),
            ledger,
        )
    if job.profile("files.judge_within_district"):
        rulings = judges_within_districts(rulings)
    job.save("rulings", rulings)
