from javert.exhibits.registry import EXHIBITS
from javert.pipeline.captions import Captions
from javert.pipeline.plan import REHEARSAL_WARNINGS, SAMPLE_WARNINGS
from javert.pipeline.resources import needs
from javert.pipeline.source import ROLES, SYNTHETIC, SYNTHETIC_TABLES, TRUTH

# Every rule runs src/javert/steps/NAME.py, with the settings and profile keys that its `step(NAME, ...)` lists.
# The job goes in as JSON, so no user's text is ever read as shell code.
STEP = "{params.command} {log:q} <<< {params.job:q}"
# Used only under `--sdm conda`.
ENVIRONMENT = "../envs/javert.yaml"
ANALYSIS = "intermediate/analysis.parquet"
# The rows that trimming Z takes out of it, and that `robust` takes back.
TRIMMED = ["intermediate/trimmed.parquet"] if plan.has_extracts else []

# The settings that define a model, and those that define recidivism.
ESTIMATOR = ["spec", "link", "degree", "rows", "knots", "grid", "v", "controls", "fixed_effects", "cluster"] + [
    "first_stage",
    "first_stage_degree",
    "first_stage_knots",
    "trim",
    "interact",
    "instrument_decision",
    "leave_out",
]
FOLLOW_UP = ["match_threshold", "recidivism_classes", "same_day_recidivism", "last_day_recidivism"] + [
    "count_earlier_offences",
    "count_redistributed",
]


def results(folder, names):
    """A CSV file for each name."""
    return {name: f"{folder}/{name}.csv" for name in names}


def for_each_model(name, *patterns):
    """Inputs called main_NAME, alternative_NAME and robust_NAME."""
    return {f"{one}_{name}": expand(patterns, variant=one) for one in ["main", "alternative", "robust"]}


def ledger(rule):
    """The files in which a rule accounts for its rows."""
    return {"dropped": f"intermediate/dropped/{rule}.parquet", "flow": f"intermediate/flow/{rule}.json"}


def exhibit_module(wildcards):
    return f"javert.exhibits.{EXHIBITS[wildcards.exhibit].module}"


wildcard_constraints:
    kind="sentence|appeal",
    table="parties|movements",
    shard=r"\d+",
    variant="main|alternative|robust|naive|later|first|processing",
    curve="male|no_recidivism",
