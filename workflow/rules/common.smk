from javert.exhibits.registry import EXHIBITS
from javert.pipeline.plan import SAMPLE_WARNINGS, ledger, needs
from javert.pipeline.source import SYNTHETIC, SYNTHETIC_TABLES, TRUTH

PYTHON = sys.executable
# Runs src/javert/steps/RULE.py. The job goes in as JSON, so no user's text is ever read as shell code.
STEP = "{PYTHON:q} -P -m javert.steps {log:q} <<< {params.job:q}"
ANALYSIS = "intermediate/analysis.parquet"
ESTIMATOR = "spec link degree rows controls cluster grid v"
HORIZONS = "period.horizon_years"
FOLLOW_UP = "match_threshold recidivism_classes same_day_recidivism last_day_recidivism"


def results(folder, names):
    return {name: f"output/{folder}/{name}.csv" for name in names.split()}


wildcard_constraints:
    kind="sentence|appeal",
    table="parties|movements",
    shard=r"\d+",
    variant="main|alternative|robust|naive|later|processing",
    curve="male|no_recidivism",
