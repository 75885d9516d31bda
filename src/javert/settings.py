"""The typed schema of workflow/config/config.yaml, which holds the defaults and explains them."""

from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from javert.errors import InputError, raise_all
from javert.resources import CONFIG

T = TypeVar("T")
M = TypeVar("M", bound=BaseModel)


def _split(value: Any) -> Any:
    """`--config key=a,b` gives one string, and `key=3` one number."""
    if isinstance(value, str):
        return [item.strip() for item in value.split(",") if item.strip()]
    return value if isinstance(value, list | tuple) else [] if value is None else [value]


Many = Annotated[list[T], BeforeValidator(_split)]
Maybe = Annotated[T | None, BeforeValidator(lambda value: None if value in ("", "null", "None") else value)]
Count = Annotated[int, Field(ge=0)]
Positive = Annotated[int, Field(ge=1)]
Share = Annotated[float, Field(gt=0, lt=1)]
Similarity = Annotated[float, Field(ge=0.8, le=1)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)


class Settings(Strict):
    raw: Maybe[str]
    analysis: Maybe[str]
    profile: Maybe[str]
    scale: Annotated[float, Field(gt=0, le=50)]
    effect: Literal["heterogeneous", "none"]
    simulation_seed: Count

    offences: Maybe[str]

    rule_reading: Literal["operative", "literal"]
    phrases: Literal["fixed", "learned", "both"]
    refit_on_all_labels: bool
    split_seed: Count
    several_sentences: Literal["merits", "last"]
    judge_from: Literal["sentence", "case"]
    appeal_reading: Literal["outcome", "flip"]
    drop_flags: Many[str]
    unpunished_appeal_flags: Many[str]
    unchanged_appeal_flags: Many[str]

    match_threshold: Similarity
    recidivism_classes: Literal["all", "prosecutions"]
    same_day_recidivism: bool
    instrument_decision: Literal["trial", "final"]
    leave_out: Literal["case", "pair"]
    caseload_years: Literal["all", "sample"]
    min_judge_cases: Positive
    min_district_judges: Positive
    min_follow_up_days: Count
    trim_instrument: bool

    spec: Literal["paper", "series"]
    link: Maybe[Literal["logit", "identity"]]
    degree: Maybe[Annotated[int, Field(ge=1, le=5)]]
    rows: Maybe[Literal["all", "at_risk"]]
    controls: Many[str]
    cluster: Maybe[str]
    grid: Many[Annotated[float, Field(ge=0)]]
    v: Many[Annotated[float, Field(ge=0, le=1)]]
    bootstrap: Count
    bootstrapped: Many[Literal["main", "alternative", "naive", "later", "processing"]]
    level: Share
    seed: Count

    covariates: Many[str]
    processing_in_first_stage: bool
    local_linear_variance: Literal["nn", "hc1", "hc3"]
    relaxations: Many[Annotated[float, Field(ge=0)]]
    placebo_draws: Count
    audit_thresholds: Many[Similarity]
    uncertain_share: Share
    monte_carlo_samples: Positive
    monte_carlo_draws: Positive
    shards: Positive


def read_yaml(path: Path) -> dict[str, Any]:
    try:
        value = yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except (OSError, ValueError, yaml.YAMLError) as error:
        raise InputError(f"Cannot read {path} as UTF-8 YAML: {error}") from None
    if not isinstance(value, dict):
        raise InputError(f"{path} must hold YAML keys and values.")
    return value


def validated(model: type[M], values: Mapping[str, Any], source: str) -> M:
    """Validate, with every fault in one message."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        problems = []
        for fault in error.errors():
            key = ".".join(map(str, fault["loc"]))
            if fault["type"] == "extra_forbidden":
                close = get_close_matches(key, model.model_fields, 1)
                problems.append(f"{source}: unknown key '{key}'." + (f" Did you mean '{close[0]}'?" if close else ""))
            else:
                given = "" if fault["type"] == "missing" else f" (got {str(fault['input'])[:60]!r})"
                problems.append(f"{source}: {key}: {fault['msg']}{given}.")
        raise_all(problems)
        raise


def load_settings(overrides: Mapping[str, Any] | None = None) -> Settings:
    return validated(Settings, read_yaml(CONFIG / "config.yaml") | dict(overrides or {}), "Settings")
