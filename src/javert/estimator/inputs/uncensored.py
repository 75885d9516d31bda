"""A table with no follow-up and no flag is taken to have no censoring, unless something in it says otherwise."""

import re
import warnings
from collections.abc import Collection

import numpy as np
import pandas as pd

from javert.errors import DoubtfulInputWarning, InputError
from javert.io.values import parse_numbers
from javert.text import slug

_FLAG = r"^(ev|status|fail|failed|failure|dead|death|died|cens|observed|delta)$|(^|_)evento?($|_)|censor|censur"
_IF_NOT = "If nothing is censored, say so with censoring='none'."


def check_uncensored(frame: pd.DataFrame, y: pd.Series, used: Collection[str], is_span: bool, source: str) -> None:
    """`is_span` says that the outcome is the time between two columns. `used` are the columns that have a role."""
    start = f"{source} has no column 'c' with the follow-up"
    if is_span and y.isna().any():
        raise InputError(
            f"{start}, and {y.isna().sum():,} rows have no end. Give `censoring`, or name a flag as `event`."
        )
    if y.nunique() <= 2 or y.min() < 0:  # it is no duration
        return
    for name in frame.columns.difference(list(used), sort=False):
        if (values := _numbers(frame, name)) is None:
            continue
        if re.search(_FLAG, slug(name)) and values.nunique(dropna=False) in (2, 3):
            raise InputError(f"{start}. If '{name}' flags the events, name it as `event`. {_IF_NOT}")
        if not (values < y).any() and 0.02 < (values == y)[y > 0].mean() < 1:
            raise InputError(f"{start}. If '{name}' is that, name it as `censoring`, or a flag as `event`. {_IF_NOT}")
    message = f"{start}, so '{y.name}' is taken as never censored. Otherwise give `censoring` or `event`. {_IF_NOT}"
    warnings.warn(message, DoubtfulInputWarning, stacklevel=4)


def _numbers(frame: pd.DataFrame, name: str) -> pd.Series | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            parse_numbers(frame[[name]].head(100), "")  # which spares parsing a long column of words
            values = parse_numbers(frame[[name]], "")[name]
    except (InputError, TypeError):
        return None
    return values if np.isfinite(values).any() else None
