from javert.link.recidivism import time_to_recidivism, with_new_offences
from javert.pipeline.job import Job
from javert.settings import FollowUp


def run(job: Job) -> None:
    rule = job.options(FollowUp)
    has_both = job.settings.recidivism_classes is None and "derived" in job.columns("defendants")
    measure = with_new_offences if has_both else time_to_recidivism
    outcomes = measure(job.load("pairs"), job.load("defendants"), job.load("matches", may_be_empty=True), rule)
    print(f"{outcomes['event'].sum():,} of {len(outcomes):,} pairs have a later case")
    job.save("outcomes", outcomes)
