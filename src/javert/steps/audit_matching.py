from dataclasses import replace

import pandas as pd

from javert.io.lookup import among
from javert.link.recidivism import time_to_recidivism
from javert.pipeline.job import Job
from javert.settings import FollowUp
from javert.study import measurement


def run(job: Job) -> None:
    settings, pairs = job.settings, job.load("pairs")
    defendants, matches = job.load("defendants"), job.load("matches")
    sample = pairs[among(pairs["case_number"], job.load("analysis", ["case_number"])["case_number"])]
    main = job.options(FollowUp)
    rules = [
        replace(main, match_threshold=least) for least in sorted({main.match_threshold, *settings.audit_thresholds})
    ]
    truth = [pd.read_parquet(path) for name in ("true_people", "true_pairs") for path in job.inputs(name)]
    decoys = measurement.decoys(sample, settings.seed)
    # Also match on names alone, to show what the fields of `identity.must_agree` contribute.
    loose = [replace(rule, fields_agree=False) for rule in rules] if "identity" in sample else []
    chance = dict(zip(rules + loose, measurement.chance_rate(decoys, defendants, rules + loose), strict=True))
    rows = []
    for rule in rules:
        outcomes = time_to_recidivism(sample, defendants, matches, rule)
        row = {"threshold": rule.match_threshold, "matched": outcomes["event"].mean(), "chance_rate": chance[rule]}
        if truth:
            row |= measurement.against_truth(outcomes, *truth)
        if (alone := replace(rule, fields_agree=False)) in loose:
            row["matched_by_name_alone"] = time_to_recidivism(sample, defendants, matches, alone)["event"].mean()
            row["chance_rate_by_name_alone"] = chance[alone]
        rows.append(row)
        if rule == main:
            job.result("match_rates", measurement.match_rates(outcomes, defendants))
    job.result("match_quality", pd.DataFrame(rows))
