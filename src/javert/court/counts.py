"""What reading the files has shown of how well the profile's layouts suit them."""

from collections import Counter
from dataclasses import dataclass, field


@dataclass
class Counts:
    # Rows, by a field and the alternative column that filled it.
    chosen: Counter[tuple[str, str]] = field(default_factory=Counter)
    # Filled rows, and those that gave nothing, by what went wrong: a pattern, a second file or a date.
    tried: Counter[str] = field(default_factory=Counter)
    failed: Counter[str] = field(default_factory=Counter)
    # If a list, dates that are refused go here and reading goes on, so that one fault does not hide another.
    problems: list[str] | None = None

    def add(self, fault: str, tried: int, failed: int) -> None:
        self.tried[fault] += tried
        self.failed[fault] += failed
