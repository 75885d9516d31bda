"""The regular expressions of a profile."""

import re
from typing import Annotated

import yaml
from pydantic import AfterValidator, BaseModel, BeforeValidator

from javert.io.searching import KeyedPattern
from javert.text import fold

# Matches syntax whose case must be kept, such as \D or a group's name; or else one capital or non-ASCII character.
_SYNTAX_OR_LETTER = re.compile(r"\\[pPN]\{[^{}]*\}|\\[xuU][0-9A-Fa-f]+|\\[ -~]|\(\?P[<=]\w+|\\?([A-Z]|[^\x00-\x7f])")

# So that a script can write a loaded profile's patterns to another profile.
yaml.SafeDumper.add_representer(KeyedPattern, lambda dumper, pattern: dumper.represent_str(str(pattern)))


def as_searched(pattern: str) -> str:
    """Turn a pattern such as "Réu" into "reu", because the text to be searched is lower-case and has no accents."""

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
    """Record each pattern's key in the profile, so that the error for a slow pattern can name it."""
    if isinstance(value, KeyedPattern):
        value.key = key
    elif isinstance(value, BaseModel | dict):
        for name, inner in (value if isinstance(value, dict) else vars(value)).items():
            name_patterns(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list):
        for inner in value:
            name_patterns(inner, key)


def _number_alone(value: object) -> object:
    """A number given in place of a pattern matches only that number: 1 does not match 10."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return rf"(?<!\w)(?<!\d[.,/-])0*{re.escape(str(value))}(?:[.,]0+)?(?!\w|[.,/-]\d)"
    return value


Pattern = Annotated[str, BeforeValidator(_number_alone), AfterValidator(as_searched)]
