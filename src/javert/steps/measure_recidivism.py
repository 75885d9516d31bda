from javert.link.recidivism import FollowUp, time_to_recidivism
from javert.pipeline.job import Job


def run(job: Job) -> None:
    rule = FollowUp.of(job.settings, job.profile("period.follow_up_end"))
    outcomes = time_to_recidivism(
        job.load("pairs"), job.load("defendants"), job.load("matches", may_be_empty=True), rule
    )
    print(f"{outcomes['event'].sum():,} of {len(outcomes):,} pairs have a later case")
    job.save("outcomes", outcomes)
