import pandas as pd

from javert.audit import measurement
from javert.io.lookup import among
from javert.link.recidivism import FollowUp, time_to_recidivism
from javert.pipeline.job import Job


def run(job: Job) -> None:
    settings, defendants, matches, pairs = (
        job.settings,
        job.load("defendants"),
        job.load("matches"),
        job.load("pairs"),
    )
    sample = pairs[among(pairs["case_number"], job.load("analysis", ["case_number"])["case_number"])]
    rules = [
        FollowUp(
            job.profile("period.follow_up_end"),
            threshold,
            settings.recidivism_classes,
            settings.same_day_recidivism,
        )
        for threshold in sorted({settings.match_threshold, *settings.audit_thresholds})
    ]
    truth = [pd.read_parquet(path) for name in ("true_people", "true_pairs") for path in job.inputs(name)]
    rows, chances = [], measurement.chance_rate(measurement.decoys(sample, settings.seed), defendants, rules)
    for rule, chance in zip(rules, chances, strict=True):
        outcomes = time_to_recidivism(sample, defendants, matches, rule)
        scores = measurement.against_truth(outcomes, *truth) if truth else {}
        rows.append(
            {
                "threshold": rule.threshold,
                "matched": outcomes["event"].mean(),
                "chance_rate": chance,
                **scores,
            }
        )
        if rule.threshold == settings.match_threshold:
            job.result("match_rates", measurement.match_rates(outcomes, defendants))
    job.result("match_quality", pd.DataFrame(rows))
