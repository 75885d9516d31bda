"""What programs and people write where a value is missing. Only a whole cell can be a placeholder."""

from string import ascii_lowercase

import pandas as pd

_SPREADSHEET_ERRORS = (
    "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #GETTING_DATA "
    "#N/D #VALOR! #NOME? #NÚM! #NULO! #DESPEJAR! Err:502"
)
_PROGRAMS = r"NA NULL null N/A n/a N/D n/d NaN nan NaT <NA> \N"
_STATA = [".", *(f".{letter}" for letter in ascii_lowercase)]
# In exactly this spelling, these are nobody's name and no court's word. "Nan", "Na" and "None" could be.
MARKERS = [*_PROGRAMS.split(), *_SPREADSHEET_ERRORS.split(), *_STATA]
# Where a number, an identifier or a full name is due, any case will do. These are in lower case.
MISSING = sorted({"", "none", "n.a.", "n.d.", "(null)", *map(str.lower, MARKERS)} - {"nat"})
# These are not missing numbers, because accountants write a dash for zero.
_ONLY_MARKS = r"[-–—_.?*/ ]*"


def is_placeholder(text: pd.Series) -> pd.Series:
    """Which trimmed identifiers or names identify nobody."""
    return text.str.lower().isin(MISSING) | text.str.fullmatch(_ONLY_MARKS)
