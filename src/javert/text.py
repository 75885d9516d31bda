"""Comparing text without regard to case, accents or spacing."""

import re
import unicodedata
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

# Combining accents, and format characters such as the soft hyphen and the byte-order mark.
_UNSEEN = ("Mn", "Cf")


def fold(text: str) -> str:
    """Lower case, no accents, single spaces."""
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c) not in _UNSEEN
        )
    return " ".join(text.lower().split())


def fold_column(texts: "pd.Series") -> "pd.Series":
    """`fold` for millions of values: Arrow does the plain ones."""
    import pandas as pd
    import pyarrow as pa
    import pyarrow.compute as pc

    folded = pc.utf8_normalize(pa.array(texts, type=pa.large_string()), "NFKD")
    folded = pc.ascii_lower(pc.replace_substring_regex(folded, "[\u0300-\u036f]", ""))
    out = pd.Series(pd.array(folded, dtype="str"), index=texts.index)
    odd = pc.match_substring_regex(folded, "[^ -~]|  |^ | $").to_numpy(zero_copy_only=False)
    if odd.any():
        out[odd] = [fold(text) for text in texts[odd]]
    return out


def slug(text: object) -> str:
    """A header as an identifier: 'Data de Distribuição' becomes 'data_de_distribuicao'."""
    return re.sub(r"[\W_]+", "_", fold(str(text))).strip("_")
