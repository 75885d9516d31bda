"""Names in the form in which they are compared."""

import pandas as pd

from javert.io.missing import is_placeholder
from javert.io.strings import fold_column
from javert.io.values import as_text

_NO_NAME = [
    "desconhecido",
    "desconhecida",
    "ignorado",
    "ignorada",
    "nao consta",
    "nao informado",
    "sem nome",
    "unknown",
]


def normalise_names(names: pd.Series) -> pd.Series:
    """Lower case, no accents, single spaces; particles stay. A placeholder becomes '', which matches nothing."""
    folded = fold_column(as_text(names))
    return folded.mask(is_placeholder(folded) | folded.isin(_NO_NAME), "")
