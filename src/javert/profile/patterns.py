"""The regular expressions of a profile, and the conditions built from them."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from javert.settings import Strict
from javert.text import fold

# An escape or a group's name, whose case has a meaning; else one capital or non-ASCII character.
_SYNTAX_OR_LETTER = re.compile(r"\\[pPN]\{.*?\}|\\[xuU][0-9A-Fa-f]+|\\[ -~]|\(\?P[<=]\w+|\\?([A-Z]|[^\x00-\x7f])")


def _as_searched(pattern: str) -> str:
    """Patterns are searched in lower-case text without accents, where "Réu" as typed would never be found."""

    def lower(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        return " " if match[1].isspace() else re.escape(fold(match[1]))

    try:
        re.compile(pattern := _SYNTAX_OR_LETTER.sub(lower, pattern))
    except re.error as error:
        raise ValueError(f"not a regular expression: {error}") from None
    return pattern


Pattern = Annotated[str, AfterValidator(_as_searched)]


class Condition(Strict):
    """A row meets it if every field of `when` matches its pattern, and no field of `unless` does."""

    when: dict[str, Pattern] = Field(default_factory=dict)
    unless: dict[str, Pattern] = Field(default_factory=dict)

    @property
    def fields(self) -> list[str]:
        return [*self.when, *self.unless]


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, dict) else value


def _stated(conditions: list[Condition]) -> list[Condition]:
    if not conditions or not all(condition.fields for condition in conditions):
        raise ValueError("give `when` or `unless`, each as field: pattern")
    return conditions


# One condition, or a list of which any may hold.
AnyOf = Annotated[list[Condition], BeforeValidator(_listed), AfterValidator(_stated)]
