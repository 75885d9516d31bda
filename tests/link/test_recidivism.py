import datetime

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from javert.link.recidivism import FollowUp, time_to_recidivism

ORIGIN, END = pd.Timestamp("2019-01-01"), datetime.date(2019, 1, 21)
MATCHES = pd.DataFrame({"left": list("aabc"), "right": list("abbc"), "similarity": [1, 0.95, 1, 1]})


@given(st.integers(0, 10_000), st.sampled_from([0.95, 0.97]), st.sampled_from(["all", "prosecutions"]), st.booleans())
def test_equals_a_plain_loop(seed, threshold, classes, same_day):
    rng = np.random.default_rng(seed)
    defendants = pd.DataFrame(
        {"case_number": rng.integers(12, size=14).astype(str), "name": rng.choice(list("abcd"), 14)}
    )
    defendants = defendants.assign(
        start_date=ORIGIN + pd.to_timedelta(rng.integers(25, size=14), "D"), prosecution=rng.integers(2, size=14)
    )
    pairs = defendants.head(6).assign(final_date=ORIGIN + pd.to_timedelta(rng.integers(20, size=6), "D"))
    found = time_to_recidivism(pairs, defendants, MATCHES, FollowUp(END, threshold, classes, same_day))
    for pair, row in zip(pairs.itertuples(), found.itertuples(), strict=True):
        names = {m.right for m in MATCHES.itertuples() if m.left == pair.name and m.similarity >= threshold}
        c = (pd.Timestamp(END) - pair.final_date).days
        gaps = [
            (other.start_date - pair.final_date).days
            for other in defendants.itertuples()
            if other.name in names and other.case_number != pair.case_number and (classes == "all" or other.prosecution)
        ]
        gaps = [gap for gap in gaps if (0 if same_day else 1) <= gap <= c]
        assert (row.y, row.c, row.event) == (min(gaps, default=c), c, bool(gaps))
        assert (row.matched_name in names) == (row.later_case != "") == bool(gaps)
