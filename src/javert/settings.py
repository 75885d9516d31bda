"""The typed schema of workflow/config/config.yaml, which holds the defaults and explains them."""

import dataclasses
import re
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import yaml
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from javert.errors import InputError, raise_all
from javert.limits import MAX_YAML_CHARACTERS
from javert.resources import CONFIG
from javert.yaml_limits import TOO_LARGE, exceeded_limit

T = TypeVar("T")
M = TypeVar("M", bound=BaseModel)


def listed(value: Any) -> Any:
    """`--config key=a,b` gives one string, and `key=3` one number."""
    if isinstance(value, str):
        return [item.strip() for item in value.split(",") if item.strip()]
    return value if isinstance(value, list | tuple) else [] if value is None else [value]


Many = Annotated[list[T], BeforeValidator(listed)]
Maybe = Annotated[T | None, BeforeValidator(lambda value: None if value in ("", "null", "None") else value)]
Count = Annotated[int, Field(ge=0)]
Positive = Annotated[int, Field(ge=1)]
Knots = Annotated[int, Field(ge=0, le=10)]
Share = Annotated[float, Field(gt=0, lt=1)]
Similarity = Annotated[float, Field(ge=0.8, le=1)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)


class Settings(Strict):
    raw: Maybe[str]
    analysis: Maybe[str]
    profile: Maybe[str]
    switch_data: bool
    scale: Annotated[float, Field(gt=0, le=50)]
    effect: Literal["heterogeneous", "none"]
    simulation_seed: Count

    outcome: Many[str]
    censoring: Many[Annotated[str, BeforeValidator(str)]]  # YAML reads 2019-12-03 as a date
    event: Maybe[str]
    treatment: str
    instrument: Many[str]
    weights: Maybe[str]

    reading: Literal["ours", "literal"]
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

    male_threshold: Annotated[float, Field(ge=0.5, lt=1)]
    match_threshold: Similarity
    recidivism_classes: Maybe[Literal["all", "new_offences", "prosecutions"]]
    same_day_recidivism: bool
    last_day_recidivism: bool
    count_earlier_offences: bool
    count_redistributed: bool
    instrument_decision: Literal["trial", "final"]
    leave_out: Literal["case", "pair"]
    caseload_years: Literal["all", "sample", "followed"]
    min_judge_cases: Positive
    min_district_judges: Positive
    min_follow_up_days: Count
    trim_instrument: Maybe[bool]

    spec: Literal["paper", "series", "robust"]
    link: Maybe[Literal["logit", "identity"]]
    degree: Maybe[Annotated[int, Field(ge=1, le=5)]]
    rows: Maybe[Literal["all", "at_risk"]]
    knots: Knots
    first_stage: Literal["linear", "logit"]
    first_stage_degree: Maybe[Annotated[int, Field(ge=1, le=5)]]
    first_stage_knots: Knots
    trim: Annotated[float, Field(ge=0, lt=0.5)]
    fixed_effects: Many[Annotated[str, AfterValidator(lambda names: re.sub(r"\s*[:*#^]\s*", ":", names))]]
    controls: Many[str]
    interact: Maybe[Many[str]]
    cluster: Maybe[str]
    grid: Many[Annotated[float, Field(ge=0)]]
    v: Many[Annotated[float, Field(ge=0, le=1)]]
    bootstrap: Count
    bootstrapped: Many[Literal["main", "alternative", "robust", "naive", "later", "first", "processing"]]
    group_intervals: bool
    level: Share
    seed: Count

    policy: Annotated[str, Field(pattern=r"^((cap|floor):(0?\.\d+|[01](\.0*)?)|shift:[+-]?(0?\.\d+|1(\.0*)?))$")]
    longer_is_better: bool

    covariates: Many[str]
    processing_in_first_stage: bool
    local_linear_variance: Literal["nn", "hc1", "hc3"]
    relaxations: Many[Annotated[float, Field(ge=0)]]
    rival_draws: Count
    bounds_draws: Count
    placebo_draws: Count
    rehearsal_draws: Count
    audit_thresholds: Many[Similarity]
    uncertain_share: Share
    monte_carlo_samples: Positive
    monte_carlo_draws: Positive
    monte_carlo_bootstrapped: Count
    monte_carlo_courts: Many[str]
    shards: Positive

    @property
    def is_logit(self) -> bool:
        return self.link == "logit" if self.link else self.spec == "paper"


# What `reading=literal` sets: the method as the paper prints it. docs/choices.md says why each default departs from it.
LITERAL: dict[str, Any] = {
    "offences": "codigo_penal",
    "rule_reading": "literal",
    "phrases": "fixed",
    "refit_on_all_labels": False,
    "several_sentences": "last",
    "judge_from": "case",
    "appeal_reading": "flip",
    "unpunished_appeal_flags": [],
    "unchanged_appeal_flags": [],
    "recidivism_classes": "all",
    "count_redistributed": True,
    "leave_out": "pair",
    "min_follow_up_days": 0,
    "trim_instrument": True,
}


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """YAML keeps only the last of two equal keys, which would lose the first without a word."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        lines: dict[str, int] = {}
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                line = key.start_mark.line + 1
                if key.value in lines:
                    raise ValueError(
                        f"'{key.value}' is given twice, on lines {lines[key.value]} and {line}. Merge them."
                    )
                lines[key.value] = line
        return super().construct_mapping(node, deep)


# To YAML, the code 010 is eight and 08 is text. To a clerk they are ten and eight.
_Loader.add_constructor("!zero_padded", lambda _, node: int(node.value))
_Loader.yaml_implicit_resolvers = {
    first: [("!zero_padded", re.compile(r"0\d+$")), *resolvers] if first == "0" else resolvers
    for first, resolvers in _Loader.yaml_implicit_resolvers.items()
}


def read_yaml(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_YAML_CHARACTERS + 1)
        fault = TOO_LARGE if len(content) > MAX_YAML_CHARACTERS else exceeded_limit(yaml.parse(content, _Loader))
        value = None if fault else yaml.load(content, _Loader)
    except (OSError, ValueError, yaml.YAMLError) as error:
        raise InputError(f"Cannot read {path} as YAML in UTF-8 or UTF-16: {error}") from None
    except (LookupError, AttributeError, TypeError, OverflowError):  # PyYAML's answers to `!!bool maybe` and the like
        raise InputError(f"{path}: a value does not fit its type. Put it in quotes, without any !!tag.") from None
    if fault:
        raise InputError(
            f"{path}: {fault}. An alias (*name) counts as all that it stands for. Use fewer, and keep long lists of "
            "values in a lookup file."
        )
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
            key = ".".join(str(part) for part in fault["loc"] if part != "derived")  # the tag of a field's source
            if fault["type"] == "extra_forbidden":
                close = get_close_matches(key, model.model_fields, 1)
                problems.append(f"{source}: unknown key '{key}'." + (f" Did you mean '{close[0]}'?" if close else ""))
            elif not key:  # a check that spans sections
                problems.append(f"{source}: {fault['msg'].removeprefix('Value error, ')}.")
            elif fault["type"] != "default_factory_not_called":  # which only follows from another fault
                given = "" if fault["type"] == "missing" else f" (got {str(fault['input'])[:60]!r})"
                problems.append(f"{source}: {key}: {fault['msg']}{given}.")
        raise_all(problems)
        raise


def load_settings(overrides: Mapping[str, Any] | None = None, source: str = "Settings") -> Settings:
    return validated(Settings, read_yaml(CONFIG / "config.yaml") | dict(overrides or {}), source)


def options_from(kind: type[T], values: Mapping[str, Any]) -> T:
    """A dataclass filled with the values that its fields name. Any other field keeps its default."""
    names = [field.name for field in dataclasses.fields(kind)]  # type: ignore[arg-type]
    return kind(**{name: values[name] for name in names if name in values})
