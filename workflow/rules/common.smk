from javert.exhibits.registry import EXHIBITS
from javert.pipeline.plan import SAMPLE_WARNINGS, ledger, needs
from javert.pipeline.source import ROLES, SYNTHETIC, SYNTHETIC_TABLES, TRUTH

PYTHON = sys.executable
# Runs src/javert/steps/RULE.py. The job goes in as JSON, so no user's text is ever read as shell code.
STEP = "{PYTHON:q} -P -m javert.steps {log:q} <<< {params.job:q}"
ANALYSIS = "intermediate/analysis.parquet"
ESTIMATOR = (
    "spec link degree rows knots first_stage first_stage_degree first_stage_knots trim fixed_effects controls cluster "
    "grid v instrument_decision leave_out"
)
HORIZONS = "period.horizon_years"
FOLLOW_UP = "match_threshold recidivism_classes same_day_recidivism last_day_recidivism"


def results(folder, names):
    return {name: f"output/{folder}/{name}.csv" for name in names.split()}


wildcard_constraints:
    kind="sentence|appeal",
    table="parties|movements",
    shard=r"\d+",
    variant="main|alternative|robust|naive|later|first|processing",
    curve="male|no_recidivism",
