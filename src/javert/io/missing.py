"""What programs and people write where a value is missing. Only a whole cell can be a placeholder."""

from string import ascii_lowercase

import pandas as pd

from javert.io.lookup import among

_SPREADSHEET_ERRORS = (
    "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #GETTING_DATA "
    "#N/D #VALOR! #NOME? #NÚM! #NULO! #DESPEJAR! Err:502"
)
_PROGRAMS = r"NA NULL null N/A n/a N/D n/d NaN nan NaT <NA> \N"
_STATA = [".", *(f".{letter}" for letter in ascii_lowercase)]
# Matched case-sensitively, because "Nan" and "Na" could be names. "None" could be a court's word, so it is left out.
MARKERS = [*_PROGRAMS.split(), *_SPREADSHEET_ERRORS.split(), *_STATA]
# Matched in lower case, in columns of numbers, identifiers or full names, where these words cannot be real values.
MISSING = sorted({"", "none", "n.a.", "n.d.", "(null)", *map(str.lower, MARKERS)} - {"nat"})
# Cells of punctuation only. They are missing names or ids, but not missing numbers: accountants write a dash for zero.
_ONLY_MARKS = r"[-–—_.?*/ ]*"


def is_placeholder(text: pd.Series) -> pd.Series:
    """Which identifiers or names are placeholders, such as "n/a" or "---". `text` must already be trimmed."""
    return text.str.fullmatch(_ONLY_MARKS) | among(text.str.lower(), MISSING)
