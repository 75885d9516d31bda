from dataclasses import replace

import pandas as pd

from javert.io.lookup import among
from javert.io.schemas import NEW_OFFENCES
from javert.link.recidivism import time_to_recidivism, with_new_offences
from javert.pipeline.job import Job
from javert.settings import FollowUp, ModelSettings
from javert.study.sensitivity import sensitivity, without_least_certain
from javert.study.variants import with_one_outcome


def run(job: Job) -> None:
    settings, table, pairs = job.settings, job.load_sample(), job.load("pairs")
    defendants, matches = job.load("defendants"), job.load("matches")
    # Both tables are sorted by case and defendant, and a case's pairs stay or leave together.
    sample = pairs[among(pairs["case_number"], table["case_number"])]
    main = replace(job.options(FollowUp), recidivism_classes=settings.recidivism_classes or "all")

    def measured(rule: FollowUp) -> pd.DataFrame:
        if rule == main:
            return table
        found = (with_new_offences if NEW_OFFENCES in table else time_to_recidivism)(sample, defendants, matches, rule)
        return table.assign(**{name: found[name].array for name in ("y", NEW_OFFENCES) if name in found})

    tables = {}
    if job.profile("identity.match_on") == "name":
        for threshold in sorted({main.match_threshold, *settings.audit_thresholds}):
            name = "Exact names" if threshold == 1 else f"Similarity {threshold:g}"
            tables[name] = measured(replace(main, match_threshold=threshold))
        if "identity" in sample:
            tables["Names alone"] = measured(replace(main, fields_agree=False))
    if job.extra["classified"]:
        share = settings.uncertain_share
        tables[f"Without the {share:.0%} least certain"] = without_least_certain(table, share)
    by_class = {}
    if "derived" in defendants:
        for name, classes in (("All later cases", "all"), ("Without letters and executions", "new_offences")):
            by_class[name] = with_one_outcome(measured(replace(main, recidivism_classes=classes)))
    for result, variations in (("sensitivity", tables), ("new_offences", by_class)):
        with job.optional(result):
            job.result(result, sensitivity(table, variations, job.options(ModelSettings)))
