"""A judge's plain leave-one-out rate of treatment, which is the paper's instrument (section 5.2)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


def leave_out_rate(
    decision: pd.Series, judge: pd.Series, case: ArrayLike | None = None, weights: pd.Series | None = None
) -> pd.Series:
    """The mean decision in the judge's other cases; NaN if there are none.

    With `case`, all of a case's rows are left out together, since co-defendants share one sentence.
    """
    weight = 1.0 if weights is None else weights.to_numpy()
    table = pd.DataFrame({"treated": decision.to_numpy(dtype=float) * weight, "weight": weight, "rows": 1})
    judges = judge.to_numpy()
    cases = table.index if case is None else np.asarray(case)
    docket, own = (table.groupby(keys, sort=False).transform("sum") for keys in ([judges], [judges, cases]))
    others = docket - own
    return (others["treated"] / others["weight"].where(others["rows"] > 0)).set_axis(decision.index)
