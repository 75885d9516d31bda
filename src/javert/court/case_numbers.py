"""CNJ case numbers: NNNNNNN-DD.YYYY.J.TR.OOOO."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from javert.errors import InputError, first_few
from javert.io.strings import contains, replace
from javert.io.values import as_text, map_distinct

_NUMBER = re.compile(r"(?<!\d)(\d{1,7})-(\d{2})\.(\d{4})\.(\d)\.?(\d{2})\.(\d{4})(?!\d)|(?<!\d)\d{20}(?!\d)", re.ASCII)
# The shortest number that has only lost its leading zeros.
_FEWEST_DIGITS = 14
_FLOAT = r"\d(?:[.,]\d+)?[eE]\+?\d+|\d{14,}[.,]0+"


def parse_case_numbers(column: pd.Series, source: str, style: str = "cnj") -> pd.Series:
    """Punctuated numbers, or '' where a value holds none. Numbers that passed through a float are refused."""
    text = as_text(column)
    if style != "cnj":
        return text
    digits = text.str.replace("-", "").str.replace(".", "")
    if (
        odd := ~(digits.str.isdecimal() & digits.str.isascii() & (digits.str.len() == 20)) | text.str.endswith(".0")
    ).any():
        if (lossy := text[odd].str.fullmatch(_FLOAT)).any():
            raise InputError(
                f"{source}, rows {first_few(lossy.index[lossy])}: case numbers were saved as floating-point numbers "
                f"({first_few(text[odd][lossy], 2)}), which loses digits. Export them again as text."
            )
        digits[odd] = map_distinct(text[odd], _find_digits).array
    part = digits.str.slice
    number = (
        part(0, 7) + "-" + part(7, 9) + "." + part(9, 13) + "." + part(13, 14) + "." + part(14, 16) + "." + part(16)
    )
    return number.mask(digits == "", "")


def _find_digits(value: str) -> str:
    if match := _NUMBER.search(value):
        return re.sub(r"\D", "", match[0]).zfill(20)
    bare = value.strip("'=\" ")
    return bare.zfill(20) if re.fullmatch(rf"[0-9]{{{_FEWEST_DIGITS},19}}", bare) else ""


def join_key(parts: Sequence[pd.Series]) -> pd.Series:
    """One key from several columns, as "County/2014CF1"; '' where a part is blank."""
    texts = [replace(as_text(part), r"[\s\xa0]+", " ").reset_index(drop=True) for part in parts]
    key = texts[-1]
    for text in reversed(texts[:-1]):
        # Escaped, so that ("1/2", "3") and ("1", "2/3") stay different cases.
        key = (text.str.replace("/", "%2F") + "/" + key).mask((text == "") | (key == ""), "")
    return key.set_axis(parts[0].index)


def numbered_in(numbers: pd.Series) -> np.ndarray:
    """The year in each CNJ number, which a case keeps when it is redistributed; NaN for any other number."""
    is_cnj = contains(numbers, r"^\d{7}-\d\d\.(?:19|20)\d\d\.\d\.\d\d\.\d{4}")
    return numbers.str.slice(11, 15).where(is_cnj).astype(float).to_numpy()


def after_number(column: pd.Series) -> pd.Series:
    """What old pages glue to the number, such as the status."""
    text = as_text(column)
    return replace(text, r"^[\d./-]+\s*").where(contains(text, r"^[\d.-]{20,}.*[a-z]"), "")
