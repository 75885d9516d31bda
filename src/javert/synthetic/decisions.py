"""The kinds of sentence and appeal that lead to each simulated case's T and D."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from javert.synthetic.design import DIED_ON_APPEAL, NO_VERDICT

# Shares of the kinds of appeal, by T and D, among cases with a verdict. "" is no appeal.
_UNCHANGED = {"": 0.775, "returned": 0.015, "interlocutory": 0.007, "early_grant": 0.003, "unrecognised": 0.002}
_APPEALS = {
    (1, 1): _UNCHANGED | {"affirmed": 0.108, "adjusted": 0.055, "one_count": 0.015, "harsher": 0.015, "served": 0.005},
    (0, 0): _UNCHANGED | {"affirmed": 0.178, "convicts_too_late": 0.012, "reopens": 0.008},
    (1, 0): {"acquits": 0.55, "time_barred": 0.3, "annuls": 0.05, "bare_grant": 0.1},
    (0, 1): {"convicts": 0.9, "bare_grant": 0.1},
}
# Appeals decided before the sentence, and all those that leave the sentence as the final ruling.
BEFORE_SENTENCE = ("interlocutory", "early_grant")
_NOT_FINAL = ("", "returned", *BEFORE_SENTENCE)
WITHOUT_VERDICT = {"cut_short": 0.7, "clarification": 0.1, "rehabilitation": 0.1, "change_of_court": 0.1}
# The label that a reader would give each kind, where that is not the kind's own name.
LABEL_OF = {
    "prescription": "acquitted",
    "fine_paid": "guilty",
    **dict.fromkeys(["adjusted", "one_count", "harsher", "served", "unrecognised"], "affirmed"),
    **dict.fromkeys(["acquits", "time_barred", "annuls", "bare_grant", "early_grant"], "reversed"),
    **dict.fromkeys(["convicts", "convicts_too_late", "reopens"], "reversed"),
    **dict.fromkeys(["interlocutory", "appellant_died"], "returned"),
}


def pick(shares: Mapping[str, float], n: int, rng: np.random.Generator) -> pd.Series:
    return pd.Series(pd.array(list(shares), dtype="str").take(rng.choice(len(shares), n, p=list(shares.values()))))


def draw_decisions(cases: pd.DataFrame, has_appeals: bool, rng: np.random.Generator) -> pd.DataFrame:
    """Add the sentence's `kind` and day (`trial`) and the kind of `appeal`, and refine each case's `fate`."""
    n, t, changed = len(cases), cases["t"] == 1, cases["t"] != cases["d"]
    length, lot = cases["final"] - cases["start"], rng.random(n)
    fate = cases["fate"].mask((cases["fate"] == "misdated") & (lot < NO_VERDICT), "no_verdict")
    fate = fate.mask((fate == "died") & t & has_appeals & (lot < DIED_ON_APPEAL / t.mean()), "died_on_appeal")
    kind = pd.Series("acquitted", index=cases.index).case_when(
        [
            (fate == "died", "died"),
            (fate == "no_verdict", pick(WITHOUT_VERDICT, n, rng)),
            ((fate == "died_on_appeal") | (changed & t), "guilty"),
            (changed, "acquitted"),
            (t & (lot < 0.75 - length / 2000), "agreement"),
            (t, "guilty"),
            (lot < 0.45, "dismissed"),
            (lot < 0.52, "prescription"),
        ]
    )
    appeal, appealable = pd.Series("", index=cases.index), kind.isin(["guilty", "acquitted"]) & has_appeals
    for (trial, final), shares in _APPEALS.items():
        appeal = appeal.mask(appealable & (cases["t"] == trial) & (cases["d"] == final), pick(shares, n, rng))
    appeal = appeal.mask(fate == "died_on_appeal", "appellant_died")
    day = np.where(appeal.isin(_NOT_FINAL), cases["final"], cases["start"] + length * rng.uniform(0.5, 0.8, n))
    day = np.where(fate == "misdated", cases["start"] - rng.integers(1, 300, n), day)
    return cases.assign(fate=fate, kind=kind, appeal=appeal, trial=day.astype(int))
