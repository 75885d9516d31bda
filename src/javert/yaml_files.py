"""Reading YAML within the limits, and validating it with every fault in one message."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from javert.errors import InputError, raise_all
from javert.limits import MAX_YAML_CHARACTERS
from javert.yaml_limits import TOO_LARGE, exceeded_limit

T = TypeVar("T")
M = TypeVar("M", bound=BaseModel)


def as_list(value: Any) -> Any:
    """`--config key=a,b` gives one string, and `key=3` one number."""
    if isinstance(value, str):
        return [item.strip() for item in value.split(",") if item.strip()]
    if value is None:
        return []
    return value if isinstance(value, list | tuple) else [value]


Many = Annotated[list[T], BeforeValidator(as_list)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)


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
