"""The worked example of Appendix E.2, computed from its joint distribution."""

from fractions import Fraction
from itertools import accumulate

import pandas as pd

YEARS = (1, 2, 3, 10, 20)
# Percent of defendants by (Y*(1), Y*(0)), in years. These are the example's premises.
JOINT = {(1, 1): 10, (1, 3): 10, (2, 2): 10, (2, 3): 10, (10, 10): 10, (20, 1): 5, (20, 2): 5, (20, 10): 40}


def worked_example() -> pd.DataFrame:
    """The joint and marginal probabilities, and the effects they imply."""
    margins = [
        {y: Fraction(sum(p for pair, p in JOINT.items() if pair[1 - d] == y), 100) for y in YEARS} for d in (0, 1)
    ]
    cdfs = [dict(zip(YEARS, accumulate(margin.values()), strict=True)) for margin in margins]
    medians = [min(y for y in YEARS if cdf[y] >= Fraction(1, 2)) for cdf in cdfs]
    means = [sum(y * p for y, p in margin.items()) for margin in margins]
    rows: list[tuple[str, int | None, int | None, float]] = [
        *(("joint", y1, y0, JOINT.get((y1, y0), 0) / 100) for y1 in YEARS for y0 in YEARS),
        *(("margin_1", y, None, float(p)) for y, p in margins[1].items()),
        *(("margin_0", None, y, float(p)) for y, p in margins[0].items()),
        *((f"effect_within_{y}", None, None, float(cdfs[1][y] - cdfs[0][y])) for y in (1, 2)),
        ("median_effect", None, None, medians[1] - medians[0]),
        ("mean_effect", None, None, float(means[1] - means[0])),
    ]
    return pd.DataFrame(rows, columns=["quantity", "y1", "y0", "value"])
