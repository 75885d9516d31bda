"""String operations on millions of values, in Arrow. For many patterns pandas falls back to a Python loop."""

from functools import partial

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from javert.io.searching import compiled
from javert.text import fold


def _arrow(texts: pd.Series) -> pa.Array:
    return pa.array(texts, type=pa.large_string())


def _series(values: pa.Array, like: pd.Series) -> pd.Series:
    return pd.Series(pd.array(values, dtype="str"), index=like.index)


def contains(texts: pd.Series, pattern: str) -> pd.Series:
    try:
        found = pc.match_substring_regex(_arrow(texts), pattern).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:  # Arrow's engine has no look-arounds
        return texts.astype(object).map(compiled(pattern).search).notna()
    return pd.Series(found, index=texts.index, dtype=bool)


def replace(texts: pd.Series, pattern: str, replacement: str = "") -> pd.Series:
    try:
        return _series(pc.replace_substring_regex(_arrow(texts), pattern, replacement), texts)
    except pa.ArrowInvalid:
        return texts.astype(object).map(partial(compiled(pattern).sub, replacement), na_action="ignore").astype("str")


def fold_column(texts: pd.Series) -> pd.Series:
    """`fold` for a whole column; only values that stay outside ASCII reach Python."""
    folded = pc.replace_substring_regex(pc.utf8_normalize(_arrow(texts), "NFKD"), "[\u0300-\u034e]", "")
    folded = pc.replace_substring_regex(pc.ascii_lower(folded), r"\s\s+|[\t\n\r]", " ")
    out = _series(pc.ascii_trim_whitespace(folded), texts)
    # The acute accent, typed for an apostrophe, has already turned into a space.
    if (odd := contains(out, "[^ -~]|`") | contains(texts, "´")).any():
        out[odd] = [fold(text) for text in texts[odd]]
    return out
