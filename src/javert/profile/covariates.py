"""A profile's covariates, each measured for every defendant in every case."""

from typing import Literal, Self

from pydantic import model_validator

from javert.profile.conditions import Condition

# How a covariate of each kind can combine the values of several charges. The first way is the default.
_COMBINATIONS = {"when": ("any", "all"), "number": ("max", "min", "sum", "mean")}


class Covariate(Condition):
    """A 0/1 condition, a number or a category. It is missing where its fields are blank or unknown in every row."""

    label: str = ""
    number: str | None = None  # a field that holds a number
    years_since: str | None = None  # a date field, such as the birth date; years are counted to the case's start
    count: Literal["earlier_cases"] | None = None
    category: str | None = None  # a field whose values are the categories
    by: Literal["year", "quarter", "month", "week", "day", "weekday"] | None = None  # for a category of dates
    combine: Literal["any", "all", "max", "min", "sum", "mean"] | None = None

    @model_validator(mode="after")
    def _of_one_kind(self) -> Self:
        given = [key for key in ("number", "years_since", "count", "category") if getattr(self, key)]
        given += ["when"] if self.tests else []
        if len(given) != 1:
            raise ValueError(
                "give `when` or `unless`, each as field: pattern; or one of `number`, `years_since`, `count` and "
                "`category`"
            )
        if self.combine and self.combine not in _COMBINATIONS.get(given[0], ()):
            raise ValueError("`combine` is any or all for a condition, and max, min, sum or mean for a number")
        if self.by and not self.category:
            raise ValueError("`by` goes with `category`, to group a date field")
        return self

    @classmethod
    def of_control(cls, field: str) -> Self:
        """A field that a setting names as a control is a number if its values are, and else a category."""
        return cls(number=field).model_copy(update={"category": field})

    @property
    def fields(self) -> list[str]:
        return [field] if (field := self.number or self.years_since or self.category) else super().fields

    @property
    def combination(self) -> str:
        return self.combine or _COMBINATIONS["number" if self.number else "when"][0]
