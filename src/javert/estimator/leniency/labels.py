"""Whether a label that occurs in several groups is one judge, or only a number that each group uses."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from javert.estimator.arrays import Array
from javert.estimator.leniency.two_way import TwoWayEffects

# Labels look like a numbering (1, 2, 3 in each group) if this share of them pass the check in `_looks_numbered`.
_NUMBERED = 0.8
# Below these p-values, a label's leniency is taken to be similar across groups, as one person's would be.
_SURE, _LIKELY, _POSSIBLE = 0.001, 0.01, 0.05


@dataclass(frozen=True)
class Labels:
    """How the judges' labels are read."""

    shared: bool = False  # some label is in several groups
    numbering: bool = False  # one label in two groups is two judges
    doubtful: bool = False  # `numbering` was chosen only because the evidence for one judge is weak


def read_judge_labels(decision: Array, judge: np.ndarray, group: np.ndarray, weights: Array | None = None) -> Labels:
    """A real judge who is strict in one group is strict in the next. A mere number is not.

    So the labels' rates are tested by an analysis of variance, by group and by label. Merging two judges only weakens
    the instrument, while splitting one judge can bias it. So in doubt, each label is one judge.
    """
    weight = np.ones(len(decision)) if weights is None else weights
    rows = pd.DataFrame({"group": group, "judge": judge, "w": weight, "w2": weight**2, "treated": weight * decision})
    benches = rows.groupby(["group", "judge"], as_index=False).sum()
    if benches["judge"].is_unique:
        return Labels()
    benches = benches[benches.duplicated("group", keep=False)]  # a lone judge is compared with nobody
    if benches["judge"].is_unique:
        return Labels(shared=True)
    p_value, share_repeated = _label_effects(benches)
    if _looks_numbered(benches):
        return Labels(shared=True, numbering=p_value > _SURE, doubtful=_SURE < p_value < _LIKELY)
    unexplained = p_value > _POSSIBLE and share_repeated > 0.5
    return Labels(shared=True, numbering=unexplained, doubtful=unexplained)


def _label_effects(benches: pd.DataFrame) -> tuple[float, float]:
    """The p-value for no label effects, and the share of comparisons that repeat a comparison of labels."""
    group, judge = (pd.factorize(benches[name])[0] for name in ("group", "judge"))
    rate = (benches["treated"] / benches["w"]).to_numpy()
    cases = (benches["w"] ** 2 / benches["w2"]).to_numpy()
    comparisons = len(rate) - len(np.unique(group))
    noise = 0.25 / cases  # at most
    spread = (rate - pd.Series(rate).groupby(group).transform("mean").to_numpy()) ** 2
    precision = 1 / (noise + max(spread.sum() / comparisons - noise.mean(), 0))
    both = TwoWayEffects(judge, group, precision)
    without, left = (precision @ one.residuals(rate) ** 2 for one in (TwoWayEffects(group, group, precision), both))
    if (repeated := len(rate) - both.rank) == 0:
        return 1.0, 0.0
    f = max(without - left, 0) / (comparisons - repeated) / max(left / repeated, 1e-12)
    return float(fdtrc(comparisons - repeated, repeated, f)), repeated / comparisons


def _looks_numbered(benches: pd.DataFrame) -> bool:
    """Whether a group with k judges has the k commonest labels."""
    commonness = benches["judge"].value_counts().rank(ascending=False)
    judges_in_group = benches.groupby("group")["judge"].transform("size")
    return bool((benches["judge"].map(commonness) <= judges_in_group).mean() >= _NUMBERED)
