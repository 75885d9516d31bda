"""The paper's findings, which it states in words, as conditions that a set of estimates meets or does not."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from javert.estimator.analysis import Analysis
from javert.estimator.arrays import Array
from javert.estimator.model.calendar import YEAR
from javert.estimator.model.intervals import critical_value
from javert.estimator.rivals.compared import quantile_rival
from javert.study.finding_statistics import FindingStatistics

_QUANTILES = (0.1, 0.15, 0.25, 0.3, 0.4, 0.5, 0.75)

# Whether it holds, or None if these data cannot say; and the figure behind that.
Verdict = tuple[bool | None, str]


@dataclass(frozen=True)
class Evidence:
    """The estimates from one set of outcomes, actual or placebo. Curves are [horizon or quantile, v]."""

    v: Array
    years: Array
    dmte: Array
    half_width: Array  # of the DMTE's pointwise intervals
    qmte: Array  # at the paper's seven quantiles
    two_stage: Array  # at each horizon
    share_past_breakdown: float
    quantile_half_width: Array  # of the QMTE's pointwise intervals
    quantile_iv: Array  # at each quantile; NaN where it was not run


def _slopes(curves: Array, v: Array) -> Array:
    """Least squares on v, where a curve is identified; NaN if that is under half of it."""
    slopes = np.full(len(curves), np.nan)
    for i, curve in enumerate(curves):
        if (known := np.isfinite(curve)).sum() >= max(2, len(v) / 2):
            slopes[i] = np.polyfit(v[known], curve[known], 1)[0]
    return slopes


def _count(holds: np.ndarray, known: np.ndarray, what: str, share_needed: float = 1) -> Verdict:
    if not known.any():
        return None, f"no {what} to judge by"
    return bool(holds[known].mean() >= share_needed), f"{holds[known].sum()} of {known.sum()} {what}"


def _dmte_rises(found: Evidence) -> Verdict:
    slopes = _slopes(found.dmte, found.v)
    return _count(slopes > 1e-9, np.isfinite(slopes), "horizons")


def _steeper_in_the_middle(found: Evidence) -> Verdict:
    slopes = _slopes(found.dmte, found.v)
    middle, ends = (slopes[np.isin(found.years, years) & np.isfinite(slopes)] for years in ([3, 4, 5, 6], [1, 2, 7, 8]))
    if not (len(middle) and len(ends)):
        return None, "the follow-up is too short"
    return bool(middle.mean() > abs(ends.mean()) + 1e-9), f"mean slopes {middle.mean():z.2f} and {ends.mean():z.2f}"


def _qmte_falls(found: Evidence) -> Verdict:
    slopes = _slopes(found.qmte, found.v)
    return _count(slopes < -1e-9, np.isfinite(slopes), "quantiles reached")


def _qmte_changes_sign(found: Evidence) -> Verdict:
    ends = np.array(
        [curve[np.isfinite(curve)][[0, -1]] if np.isfinite(curve).any() else [0, 0] for curve in found.qmte]
    )
    reached = np.isfinite(_slopes(found.qmte, found.v))
    return _count((ends[:, 0] > 0) & (ends[:, 1] < 0), reached, "quantiles reached", share_needed=0.5)


def _not_constant(found: Evidence) -> Verdict:
    gap = (found.dmte - found.half_width).max(axis=1) - (found.dmte + found.half_width).min(axis=1)
    return _count(gap > 0, np.isfinite(gap), "horizons with intervals", share_needed=0.5)


def _two_stage_leaves(found: Evidence) -> Verdict:
    excess = (np.abs(found.dmte - found.two_stage[:, None]) - found.half_width).max(axis=1)
    return _count(excess > 0, np.isin(found.years, [2, 5]) & np.isfinite(excess), "horizons with intervals")


def _quantile_iv_leaves(found: Evidence) -> Verdict:
    excess = np.fmax.reduce(np.abs(found.qmte - found.quantile_iv[:, None]) - found.quantile_half_width, axis=1)
    return _count(excess > 0, ~np.isnan(excess), "quantiles with intervals")


def _breakdown_passes(found: Evidence) -> Verdict:
    if np.isnan(share := found.share_past_breakdown):
        return None, "it needs the follow-up"
    return bool(share > 0.5), f"{share:.0%} of the time"


FINDINGS: dict[str, tuple[str, str, Callable[[Evidence], Verdict]]] = {
    "dmte_rises": ("The DMTE rises in v at every horizon", "Figure 2", _dmte_rises),
    "steeper_at_3_to_6_years": (
        "It is steeper at 3 to 6 years than at 1, 2, 7 and 8",
        "Figure 2",
        _steeper_in_the_middle,
    ),
    "qmte_falls": ("The QMTE falls in v at each of seven quantiles", "Figure 2", _qmte_falls),
    "qmte_changes_sign": ("It is positive at low v and negative at high v", "Abstract", _qmte_changes_sign),
    "constant_effects_rejected": ("No constant DMTE fits within the intervals", "Figures D.5, D.6", _not_constant),
    "rivals_leave_intervals": ("2SLS leaves the intervals at 2 and 5 years", "Figure 3", _two_stage_leaves),
    "ivqr_leaves_intervals": ("IVQR leaves them at quantiles 0.25 and 0.5", "Figure 3", _quantile_iv_leaves),
    "breakdown_above_0.1": ("The breakdown point passes 0.1 at most horizons", "Figure G.1", _breakdown_passes),
}


@dataclass(frozen=True)
class ModelResults:
    """One specification, with its tables and its placebo draws."""

    analysis: Analysis
    dmte: pd.DataFrame
    qmte: pd.DataFrame
    placebo_curves: Array
    placebo_summaries: Array

    def _evidence(self, curves: Array, half_widths: Array, summaries: Array, rival: Mapping[float, float]) -> Evidence:
        analysis, count = self.analysis, len(self.analysis.horizons)
        shown = np.isin(analysis.quantiles, _QUANTILES)
        return Evidence(
            v=analysis.model.v,
            years=analysis.horizons / YEAR,
            dmte=curves[:count],
            half_width=half_widths[:count],
            qmte=curves[count:][shown],
            two_stage=summaries[:-1],
            share_past_breakdown=summaries[-1],
            quantile_half_width=half_widths[count:][shown],
            quantile_iv=np.array([rival.get(tau, np.nan) for tau in analysis.quantiles[shown]]),
        )

    def actual(self) -> Evidence:
        analysis, points = self.analysis, len(self.analysis.model.v)

        def curves(column: str) -> Array:
            dmte, qmte = (table[column].to_numpy().reshape(-1, points) for table in (self.dmte, self.qmte))
            return np.vstack([dmte[analysis.at_horizons], qmte])

        rival = quantile_rival(analysis).set_index("at")["estimate"].to_dict()
        summaries = FindingStatistics(analysis)(analysis.model, analysis.fit)
        return self._evidence(curves("estimate"), curves("upper") - curves("estimate"), summaries, rival)

    def placebo(self, level: float) -> list[Evidence]:
        """Each placebo draw's evidence. Its intervals come from the spread across draws, to avoid bootstrapping each.

        IVQR is too slow to repeat on each draw.
        """
        if len(self.placebo_curves) == 0:
            return []
        deviations = np.abs(_noise(self.placebo_curves))
        half_widths = critical_value(np.where(np.isnan(deviations), np.inf, deviations), level)
        draws = zip(self.placebo_curves, self.placebo_summaries, strict=True)
        return [self._evidence(curves, half_widths, summaries, {}) for curves, summaries in draws]


def _noise(draws: Array) -> Array:
    """Each draw less the median of the draws that have a value."""
    known = np.ma.masked_invalid(draws)
    return np.ma.filled(known - np.ma.median(known, axis=0), np.nan)


def if_true(truth: Evidence, placebo: list[Evidence], actual: Evidence | None = None) -> list[Evidence]:
    """What a model would find if `truth` were so: the truth, plus each placebo draw's departure from their median.

    That leaves out the model's bias and IVQR's noise. The breakdown point is NaN, since its noise is not additive.
    Placebo outcomes share no shocks, so their noise is scaled up to that of the model's `actual` intervals.
    """
    if not placebo:
        return []
    years = np.intersect1d(truth.years, placebo[0].years)
    theirs, ours = np.isin(truth.years, years), np.isin(placebo[0].years, years)
    wider = pd.Series((actual.half_width / placebo[0].half_width.clip(min=1e-12)).ravel() if actual else [1.0])
    scale = float(np.fmax(wider.median(), 1))
    dmte, qmte, two_stage = (
        scale * _noise(np.array([getattr(draw, name) for draw in placebo])) for name in ("dmte", "qmte", "two_stage")
    )
    return [
        replace(
            draw,
            years=years,
            dmte=truth.dmte[theirs] + dmte[i, ours],
            half_width=scale * draw.half_width[ours],
            quantile_half_width=scale * draw.quantile_half_width,
            qmte=truth.qmte + qmte[i],
            two_stage=truth.two_stage[theirs] + two_stage[i, ours],
            share_past_breakdown=np.nan,
            quantile_iv=truth.quantile_iv,
        )
        for i, draw in enumerate(placebo)
    ]


def _verdicts(draws: list[Evidence]) -> pd.DataFrame:
    """A row for each finding and a column for each draw: 1 if the draw shows it, 0 if not, NaN if it cannot say."""
    return pd.DataFrame([[check(one)[0] for one in draws] for *_, check in FINDINGS.values()], dtype=float)


def findings(by_spec: Mapping[str, ModelResults], level: float) -> pd.DataFrame:
    """A row for each finding. `placebo` is the share of draws on which it holds under `paper`.

    `power` is the chance that `robust` would show a finding of `paper`, if the effects were those that `paper` finds.
    """
    table = pd.DataFrame(
        [(name, *about[:2]) for name, about in FINDINGS.items()], columns=["finding", "claim", "source"]
    )
    actual = {spec: by_spec[spec].actual() for spec in ("paper", "robust") if spec in by_spec}
    placebo = {spec: by_spec[spec].placebo(level) for spec in actual}
    for spec, placebo_column in (("paper", "placebo"), ("robust", "placebo_robust")):
        verdicts: list[Verdict] = [(None, "not estimated")] * len(FINDINGS)
        if spec in actual:
            verdicts = [check(actual[spec]) for *_, check in FINDINGS.values()]
        if spec in actual and not by_spec[spec].analysis.shows_slope:  # every finding is about the curves
            verdicts = [(None, "the instrument moves too little to show a curve")] * len(FINDINGS)
        table[spec] = pd.array([holds for holds, _ in verdicts], dtype="boolean")
        table[f"{spec}_detail"] = [detail for _, detail in verdicts]
        table[placebo_column] = _verdicts(placebo.get(spec, [])).mean(axis=1)
    has_both_curves = len(actual) == 2 and by_spec["robust"].analysis.shows_slope
    shown = _verdicts(if_true(actual["paper"], placebo["robust"], actual["robust"]) if has_both_curves else [])
    # A draw that cannot say has failed to show the finding.
    table["power"] = shown.fillna(0).mean(axis=1).where(shown.notna().any(axis=1) & table["paper"].fillna(False))
    table["draws"] = max((len(one.placebo_curves) for one in by_spec.values()), default=0)
    first = ["finding", "claim", "source", "paper", "robust", "placebo", "placebo_robust", "draws"]
    return table[[*first, "paper_detail", "robust_detail", "power"]]
