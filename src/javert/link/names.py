"""Names in the form in which they are compared."""

import pandas as pd

from javert.io.strings import fold_column
from javert.io.values import as_text


def normalise_names(names: pd.Series) -> pd.Series:
    """Lower case, no accents, single spaces; particles stay."""
    return fold_column(as_text(names))
