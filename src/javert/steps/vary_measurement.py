from javert.audit.sensitivity import sensitivity, without_least_certain
from javert.checks.variants import Estimator
from javert.io.lookup import among
from javert.link.recidivism import FollowUp, time_to_recidivism
from javert.pipeline.job import Job


def run(job: Job) -> None:
    settings, table, pairs = job.settings, job.load("analysis"), job.load("pairs")
    defendants, matches = job.load("defendants"), job.load("matches")
    # Both tables are sorted by case and name, and a case's pairs stay or leave together.
    sample = pairs[among(pairs["case_number"], table["case_number"])]
    tables = {}
    for threshold in sorted({settings.match_threshold, *settings.audit_thresholds}):
        rule = FollowUp(
            job.profile("period.follow_up_end"),
            threshold,
            settings.recidivism_classes,
            settings.same_day_recidivism,
        )
        name = "Exact names" if threshold == 1 else f"Similarity {threshold:g}"
        tables[name] = table.assign(y=time_to_recidivism(sample, defendants, matches, rule)["y"].array)
    tables[f"Without the {settings.uncertain_share:.0%} least certain"] = without_least_certain(
        table, settings.uncertain_share
    )
    with job.optional("sensitivity"):
        job.result(
            "sensitivity",
            sensitivity(table, tables, job.options(Estimator), job.profile("period.horizon_years")),
        )
