from javert.link.recidivism import FollowUp, time_to_recidivism
from javert.pipeline.job import Job


def run(job: Job) -> None:
    settings = job.settings
    rule = FollowUp(
        job.profile("period.follow_up_end"),
        settings.match_threshold,
        settings.recidivism_classes,
        settings.same_day_recidivism,
    )
    outcomes = time_to_recidivism(job.load("pairs"), job.load("defendants"), job.load("matches"), rule)
    print(f"{outcomes['event'].sum():,} of {len(outcomes):,} pairs have a later case")
    job.save("outcomes", outcomes)
