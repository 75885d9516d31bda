"""A profile's conditions: what a row's fields must hold."""

import datetime
import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from javert.profile.patterns import as_searched
from javert.yaml_files import Strict

_AS_TEXT = re.compile(r"\s*(<=|>=|=<|=>|≤|≥|<|>|!=|==?)\s*(-?\d[\d.-]*)\s*")
_KEYS = {"<=": "at_most", "=<": "at_most", "≤": "at_most", ">=": "at_least", "=>": "at_least", "≥": "at_least"}
_KEYS |= {"<": "below", ">": "above"}
_YES_OR_NO = {True: r"^(?:y|yes|t|true|s|sim|1)$", False: r"^(?:n|no|f|false|nao|0)$"}
Bound = float | datetime.date


class Comparison(Strict):
    """Every bound that is given must hold."""

    at_least: Bound | None = None
    at_most: Bound | None = None
    above: Bound | None = None
    below: Bound | None = None

    @property
    def bounds(self) -> dict[str, Bound]:
        return {name: bound for name, bound in self if bound is not None}

    @property
    def is_of_dates(self) -> bool:
        return any(isinstance(bound, datetime.date) for bound in self.bounds.values())


# A pattern to search for, a number to equal, or a comparison.
Test = str | float | Comparison


def _comparison(bounds: dict[str, Any]) -> Comparison:
    if not bounds or not set(bounds) <= set(Comparison.model_fields):
        raise ValueError("a comparison has the keys at_least, at_most, above or below, as in {at_least: 10}")
    try:
        comparison = Comparison(**bounds)
    except ValueError:
        comparison = Comparison()
    kinds = {isinstance(bound, datetime.date) for bound in comparison.bounds.values()}
    if len(comparison.bounds) < len(bounds) or len(kinds) > 1:
        raise ValueError("compare with numbers, or with dates written as 2015-01-31")
    return comparison


def _test(value: Any) -> Test:
    if isinstance(value, Comparison):
        return value
    if isinstance(value, bool):  # YAML's yes and no
        return _YES_OR_NO[value]
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.date):
        return Comparison(at_least=value, at_most=value)
    if isinstance(value, dict):
        return _comparison(value)
    if not isinstance(value, str):
        raise ValueError("give a pattern, a number or a comparison; the pattern '^$' finds a blank")
    if compared := _AS_TEXT.fullmatch(value):
        sign, number = compared.groups()
        form = f"{{{_KEYS[sign]}: {number}}}" if sign in _KEYS else number
        if sign == "!=":
            form += " under `unless`"
        raise ValueError(
            f"this would be searched for as text. To compare, write {form}; to find that very text, '^{value}$'"
        )
    return as_searched(value)


def _tests(value: Any) -> list[Test]:
    if value == []:
        raise ValueError("the list is empty")
    return [_test(one) for one in (value if isinstance(value, list) else [value])]


# One test, or a list of which any may pass.
Tests = Annotated[list[Any], PlainValidator(_tests)]


class Condition(Strict):
    """A row meets it if every field of `when` passes its test, and no field of `unless` does."""

    when: dict[str, Tests] = Field(default_factory=dict)
    unless: dict[str, Tests] = Field(default_factory=dict)

    @property
    def fields(self) -> list[str]:
        return list(dict.fromkeys([*self.when, *self.unless]))

    @property
    def tests(self) -> list[tuple[str, Test]]:
        return [(field, test) for part in (self.when, self.unless) for field, tests in part.items() for test in tests]


class CaseCondition(Condition):
    """A defendant's case meets it if any of its rows does; or, with `combine: all`, if all do."""

    combine: Literal["any", "all"] = "any"

    @model_validator(mode="after")
    def _stated(self) -> Self:
        _refuse_empty([self])
        return self


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, dict) else value


def _refuse_empty(conditions: list[Any]) -> list[Any]:
    if not conditions or not all(condition.fields for condition in conditions):
        raise ValueError("give `when` or `unless`, each as field: pattern")
    return conditions


def fields_of(*lists: Any) -> list[str]:
    """The fields that any of the lists of conditions read. A list may be None."""
    return list(dict.fromkeys(name for conditions in lists for one in conditions or [] for name in one.fields))


# One condition, or a list of which any may hold.
AnyOf = Annotated[list[Condition], BeforeValidator(_listed), AfterValidator(_refuse_empty)]
AnyOfCase = Annotated[list[CaseCondition], BeforeValidator(_listed), AfterValidator(_refuse_empty)]
