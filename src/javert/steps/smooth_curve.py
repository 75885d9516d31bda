from javert.checks.descriptives import require
from javert.checks.smoothing import local_linear
from javert.pipeline.job import Job


def run(job: Job) -> None:
    table, curve = job.load("analysis"), job.wildcards["curve"]
    with job.optional("curve"):
        table = require(table.assign(no_recidivism=table["y"] >= table["c"]), curve)
        job.result(
            "curve",
            local_linear(
                table[curve],
                table["c"],
                0.99 if curve == "male" else 0.95,
                job.settings.local_linear_variance,
            ),
        )
