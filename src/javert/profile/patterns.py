"""The regular expressions of a profile."""

import re
from typing import Annotated

import yaml
from pydantic import AfterValidator, BaseModel, BeforeValidator

from javert.io.searching import KeyedPattern
from javert.text import fold

# An escape or a group's name, whose case has a meaning; else one capital or non-ASCII character.
_SYNTAX_OR_LETTER = re.compile(r"\\[pPN]\{[^{}]*\}|\\[xuU][0-9A-Fa-f]+|\\[ -~]|\(\?P[<=]\w+|\\?([A-Z]|[^\x00-\x7f])")

# So that a script can write a loaded profile's patterns to another profile.
yaml.SafeDumper.add_representer(KeyedPattern, lambda dumper, pattern: dumper.represent_str(str(pattern)))


def as_searched(pattern: str) -> str:
    """Patterns are searched in lower-case text without accents, where "Réu" as typed would never be found."""

    def lower(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        return " " if match[1].isspace() else re.escape(fold(match[1]))

    try:
        re.compile(pattern := _SYNTAX_OR_LETTER.sub(lower, pattern))
    except RecursionError:
        raise ValueError("its brackets are nested too deeply") from None
    except (re.error, OverflowError) as error:
        raise ValueError(f"not a regular expression: {error}") from None
    return KeyedPattern(pattern)


def name_patterns(value: object, key: str = "") -> None:
    """Tell each pattern within a section its key, for the message should it prove too slow."""
    if isinstance(value, KeyedPattern):
        value.key = key
    elif isinstance(value, BaseModel | dict):
        for name, inner in (value if isinstance(value, dict) else vars(value)).items():
            name_patterns(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list):
        for inner in value:
            name_patterns(inner, key)


def _number_alone(value: object) -> object:
    """A number that is written where a pattern is due means that number, so 1 does not find 10."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return rf"(?<!\w)(?<!\d[.,/-])0*{re.escape(str(value))}(?:[.,]0+)?(?!\w|[.,/-]\d)"
    return value


Pattern = Annotated[str, BeforeValidator(_number_alone), AfterValidator(as_searched)]
