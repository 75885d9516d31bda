"""Where a field's value comes from: a column, several joined, a part of one, a constant, or a second file."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from javert.profile.patterns import Pattern
from javert.yaml_files import Many, Strict


class Derived(Strict):
    """Starts from `column`, `join` or `value`. Then `pattern` takes a part of it, and `lookup` translates it."""

    column: str | None = None
    join: "Many[FieldSource]" = Field(default_factory=list)
    separator: str = " "
    value: Annotated[str | None, BeforeValidator(lambda value: value if value is None else str(value))] = None
    pattern: Pattern | None = None  # its first group, or else all that it finds
    lookup: str | None = None  # the second file
    key: Many[str] = Field(default_factory=list)  # that file's columns to match; by default, those named here
    take: str | None = None  # that file's column with the value

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.column is not None) + bool(self.join) + (self.value is not None) != 1:
            raise ValueError("give one of `column`, `join` and `value`")
        if bool(self.lookup) != bool(self.take) or (self.key and not self.lookup):
            raise ValueError("a second file needs `lookup`, its name, and `take`, the column to take from it")
        if self.lookup and not self.keys:
            raise ValueError("give `key`, the column of the second file in which to look the value up")
        return self

    @property
    def keys(self) -> list[str]:
        return self.key or columns_of(self)


def _kind(value: Any) -> str:
    return "derived" if isinstance(value, dict | Derived) else "name"


# A column's name, or a value derived from columns.
FieldSource = Annotated[Annotated[str, Tag("name")] | Annotated[Derived, Tag("derived")], Discriminator(_kind)]
Derived.model_rebuild()


def columns_of(source: str | Derived) -> list[str]:
    """The columns of the court's file that the source reads."""
    if isinstance(source, str):
        return [source]
    return [source.column] if source.column else [name for part in source.join for name in columns_of(part)]


def lookups_of(source: str | Derived) -> list[str]:
    if isinstance(source, str):
        return []
    inner = [name for part in source.join for name in lookups_of(part)]
    return [source.lookup, *inner] if source.lookup else inner


def described(sources: list[str | Derived]) -> str:
    """The columns, for a message."""
    return " or ".join(" + ".join(columns_of(source)) or "(a constant)" for source in sources)
