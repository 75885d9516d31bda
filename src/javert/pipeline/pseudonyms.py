"""Keeping case numbers out of output/, which is meant for sharing.

No result holds one by design. They slip in where the records are quoted: in the name of a file that holds one case, or
in a value that a clerk typed. There a case's pseudonym is its row in intermediate/cases.parquet, counted from 1.
"""

import re
from functools import cached_property
from pathlib import Path

import pandas as pd

from javert.io import store

_CASES = Path("intermediate/cases.parquet")
_CNJ = r"(?<!\d)\d{7}-?\d{2}\.?\d{4}\.?\d\.?\d{2}\.?\d{4}(?!\d)"
_WORD = r"(?<![A-Za-z0-9])(?<!case_)[A-Za-z0-9]+(?:-[A-Za-z0-9]+)*"
# With fewer, a word is more likely a year or a count than a case number.
_LEAST_DIGITS = 5


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", text).lower()


class Pseudonyms:
    def __init__(self) -> None:
        self._unlisted: dict[str, int] = {}

    @cached_property
    def _rows(self) -> dict[str, int]:
        """Read only if some text needs it. A key of several columns is known by each of its parts."""
        numbers = store.load(_CASES, ["case_number"])["case_number"] if _CASES.is_file() else []
        return {_key(part): row for row, number in enumerate(numbers, 1) for part in number.split("/")}

    def _of_word(self, found: re.Match[str]) -> str:
        if sum(map(str.isdigit, found[0])) < _LEAST_DIGITS:
            return found[0]
        parts = found[0].split("-")
        # The number may be the whole word, or follow a prefix, as in docket-2014-CF-000123.
        for start in range(len(parts)):
            key = _key("".join(parts[start:]))
            if sum(map(str.isdigit, key)) >= _LEAST_DIGITS and key in self._rows:
                return "-".join([*parts[:start], f"case_{self._rows[key]}"])
        return found[0]

    def _of_cnj(self, found: re.Match[str]) -> str:
        if (key := _key(found[0])) in self._rows:
            return f"case_{self._rows[key]}"
        return f"other_case_{self._unlisted.setdefault(key, len(self._unlisted) + 1)}"

    def in_text(self, text: str) -> str:
        return re.sub(_WORD, self._of_word, re.sub(_CNJ, self._of_cnj, text))

    def in_table(self, table: pd.DataFrame) -> pd.DataFrame:
        texts = table.select_dtypes(["object", "string"])
        return table.assign(**{str(name): column.map(self.in_text, "ignore") for name, column in texts.items()})
