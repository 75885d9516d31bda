"""What reading the files has shown of how well the profile's layouts suit them."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import pandas as pd

from javert.errors import InputError
from javert.io.searching import SlowPatternError


@dataclass
class Counts:
    # Rows, by a field and the alternative column that filled it.
    chosen: Counter[tuple[str, str]] = field(default_factory=Counter)
    # Filled rows, and those that gave nothing, by what went wrong: a pattern, a second file or a date.
    tried: Counter[str] = field(default_factory=Counter)
    failed: Counter[str] = field(default_factory=Counter)
    # If a list, dates that are refused go here and reading goes on, so that one fault does not hide another.
    problems: list[str] | None = None

    def add(self, fault: str, is_filled: pd.Series, gave_nothing: pd.Series) -> None:
        self.tried[fault] += int(is_filled.sum())
        self.failed[fault] += int((is_filled.to_numpy() & gave_nothing.to_numpy()).sum())


@contextmanager
def noted_in(problems: list[str]) -> Iterator[None]:
    """Add an InputError to `problems`, and go on after the block."""
    try:
        yield
    except SlowPatternError:
        raise
    except InputError as error:
        problems.append(str(error))
