"""Random study designs with a known truth, to find where the estimator is wrong before a user does.

In every design the instrument is drawn by lot, given the cell and the follow-up, and the effect is linear in v.
Unless `follows_cell` is given, the effect is also unrelated to a cell's rate of treatment, as `robust` assumes.
Most designs also have one of the `TRAPS`: something other than the lottery that can pass for an effect.
drawn_studies.py draws a table from a design.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from javert import Specification

# An event comes at a time that is uniform up to this many days, or periods.
DAYS, PERIODS = 1000, 10
YEARS = 4  # of the layout "years"

Picker = Callable[..., Any]  # returns one of its arguments, at random


@dataclass(frozen=True)
class StudyDesign:
    trap: str = "none"  # only a label; the fields below say what is drawn
    # How treatment is assigned
    instrument: str = "judges"  # or binary, one-sided, levels, category, uniform or normal
    layout: str = "nested"  # of judges: nested, numbered, succession, overlap, years or rotation
    rows: int = 10_000
    cell_size: int = 200
    judges: int = 3  # in a group; under rotation, in all
    strength: float = 0.12  # the s.d. of the instrument's part in P
    rate: float = 0.5
    cell_spread: float = 0.05  # the s.d. of a shock that a cell's rows share, in P and in the outcome
    sitting_shock: float = 0.0  # the same for one judge's cases on one day
    is_probit: bool = False
    one_stands_out: bool = False  # one judge is far stricter than the rest
    direct_effect: float = 0.0  # the s.d. of the judges' own effects on the outcome, which break exclusion
    # Divisions: groups of two types, given to the estimator as fixed effects because they are too few to be clusters
    division_gap: float = 0.0  # between the two types' rates of treatment
    follow_up_by_division: float = 0.0  # the outcome's slope in the follow-up, in the milder type only
    control_by_division: float = 0.0  # the same for the control
    # Calendar time, which the follow-up measures. Sizes are per standard deviation.
    time_shape: str = "line"  # or bump, cycle, step, plateau or bowl
    time_moves_treatment: float = 0.0
    time_moves_outcome: float = 0.0
    # Batches: rows that are assigned together
    batch: str = "none"  # or case, whose rows share v, or sitting, whose rows share a shock
    batch_size: float = 1.0  # on average
    batch_shock: float = 0.0  # its s.d., in P and in the outcome
    # The control
    control: str = "none"  # or binary, category, number or codes (1, 2 and 3)
    moves_treatment: float = 0.0  # these four are per standard deviation
    moves_compliance: float = 0.0
    moves_effect: float = 0.0
    bends_outcome: float = 0.0
    band: tuple[float, float] = (0, 0)  # of a numeric control, without its upper end
    band_effect: float = 0.0  # is added to the effect within the band
    asked_band: tuple[float, float] = (30, 40)  # the subgroup that is scored, if the control is numeric
    # The outcome
    selection: float = 0.3  # its slope in v without treatment
    level: float = 0.0
    slope: float = 0.0
    follows_cell: float = 0.0  # how much of a cell's shock is also in its effect
    times: str = "days"  # or periods, or amounts, which are on any scale and never censored
    censoring: str = "staggered"  # or long (staggered, but all reach the horizon), fixed, flag or none
    weights: str = "none"  # or random, or outcome, for a sample that favours those with no event
    # The model
    degree: int | None = None
    knots: int = 0

    @property
    def horizon(self) -> float:
        return 5.0 if self.times == "periods" else 600.0

    def options(self) -> dict[str, Any]:
        """What a careful user would pass to `javert.estimate`."""
        options: dict[str, Any] = {"controls": [] if self.control == "none" else ["x"]}
        options["spec"] = Specification(fixed_effects=self.fixed_effects, degree=self.degree, knots=self.knots)
        if self.cell_size < self.rows and not self.division_gap:
            options["group"] = "group"
        if self.batch != "none":
            options["cluster"] = "batch"
        if self.instrument == "judges":
            options["judge"] = "judge"
        if self.censoring == "flag":
            options["event"] = "event"
        if self.weights != "none":
            options["weights"] = "w"
        if self.times == "days":
            options["grid"] = [self.horizon]
        return options

    @property
    def fixed_effects(self) -> list[str]:
        if self.instrument == "judges" and self.layout == "years":
            return ["group:year"]
        return ["group"] if self.division_gap else []

    @property
    def is_binary(self) -> bool:
        return self.instrument in ("binary", "one-sided")


def draw_design(seed: int, follows_cell: float = 0.0) -> StudyDesign:
    rng = np.random.default_rng([seed, 0])

    def one_of(*values: Any) -> Any:
        return values[rng.integers(len(values))]

    design = _plain_design(one_of, follows_cell)
    trap = one_of("none", "none", "none", *TRAPS)
    if trap != "none":
        design = replace(TRAPS[trap](design, one_of), trap=trap)
    if design.is_binary:
        return design
    return replace(design, **one_of(*[{}] * 8, {"degree": 3}, {"knots": one_of(1, 2)}))


def _plain_design(one_of: Picker, follows_cell: float) -> StudyDesign:
    rows = one_of(4_000, 4_000, 10_000, 10_000, 25_000)
    instrument = one_of(*["judges"] * 8, "binary", "one-sided", "levels", "category", "uniform", "normal")
    layout = one_of("nested", "numbered", "succession", "years", "rotation")
    is_rotation = instrument == "judges" and layout == "rotation"
    control = one_of("none", "none", "binary", "category", "number")
    has_control, times = control != "none", one_of("days", "days", "periods", "amounts")
    cell_size = one_of(12, 40, 120, 400, 1000, rows)
    if instrument == "judges" and layout != "nested":
        cell_size = one_of(12, 40, 120) if is_rotation else one_of(12, 40, 120, 400, 1000)
    judges = one_of(2, 3, 5, 10) if cell_size < rows else one_of(4, 10, 50, 300)
    return StudyDesign(
        instrument=instrument,
        layout=layout,
        rows=rows,
        cell_size=cell_size,
        judges=one_of(5, 8, 30) if is_rotation else min(judges, cell_size // 4),
        strength=one_of(0.08, 0.12, 0.16),
        rate=one_of(0.35, 0.5, 0.65),
        cell_spread=one_of(0.0, 0.04, 0.08),
        sitting_shock=one_of(0.0, 0.04, 0.08) * is_rotation,
        is_probit=one_of(False, False, True),
        control=control,
        moves_treatment=one_of(0.0, 0.06, 0.12) * has_control,
        moves_compliance=one_of(0.0, 0.0, 0.3) * has_control,
        moves_effect=one_of(0.0, 0.04, 0.08) * has_control,
        bends_outcome=one_of(0.0, 0.03) * (control == "number"),
        selection=one_of(-0.4, 0.2, 0.4),
        level=one_of(-0.1, 0.0, 0.1),
        slope=one_of(-0.3, 0.0, 0.0, 0.3),
        follows_cell=follows_cell,
        times=times,
        censoring="none" if times == "amounts" else one_of("fixed", "staggered", "staggered", "flag"),
        weights=one_of("none", "none", "none", "random", "outcome"),
    )


def _with_divisions(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """A few large divisions, whose rates differ far more than their judges' do."""
    rows = one_of(10_000, 24_000)
    layout = one_of("nested", "years") if design.instrument == "judges" else "nested"
    cells = one_of(2, 2, 4) * (YEARS if layout == "years" else 1)
    return replace(
        design,
        layout=layout,
        rows=rows,
        cell_size=rows // cells,
        judges=one_of(6, 15, 25),
        strength=one_of(0.02, 0.03, 0.05) if rows > 10_000 else one_of(0.04, 0.05),
        rate=0.5,
        cell_spread=min(design.cell_spread, 0.04),
        sitting_shock=0.0,
        moves_treatment=min(design.moves_treatment, 0.06),
        division_gap=one_of(0.25, 0.4),
    )


def _with_dates(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """A follow-up that is known for every row, and so can stand for the date."""
    # If P changes with the date and the effect with v, the rows that reach the horizon have a LATE of their own.
    censoring = "long" if design.slope else one_of("long", "staggered")
    return replace(design, times="periods" if design.times == "periods" else "days", censoring=censoring)


def _follow_up_trap(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """The follow-up moves the treatment everywhere, and the outcome in some divisions."""
    design = _with_dates(_with_divisions(design, one_of), one_of)
    return replace(
        design, time_moves_treatment=one_of(-0.06, 0.06, 0.09), follow_up_by_division=one_of(-0.06, 0.04, 0.08)
    )


def _control_trap(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """A control predicts the outcome in some divisions only."""
    design = _with_divisions(design, one_of)
    return replace(
        design, control=one_of("binary", "category", "number"), control_by_division=one_of(-0.08, 0.06, 0.12)
    )


def _band_trap(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """The effect is confined to a band of a numeric control. The subgroup is that band, or its neighbour."""
    control, band, neighbour = one_of(
        ("number", (0, 30), (30, 38)),
        ("number", (35, 45), (45, 99)),
        ("number", (48, 99), (38, 48)),
        ("codes", (2, 3), (3, 4)),
    )
    return replace(
        design,
        control=control,
        level=0.0,
        moves_effect=0.0,
        band=band,
        band_effect=one_of(-0.3, 0.2, 0.3),
        asked_band=one_of(band, neighbour),
    )


def _with_thin_caseloads(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """Judges with few rows each, so that a row's batch is much of its instrument."""
    judges = one_of(3, 4, 6)
    layout = one_of("nested", "numbered", "years")
    caseload = one_of(25, 40, 80) // (2 if layout == "years" else 1)
    return replace(design, layout=layout, judges=judges, cell_size=judges * caseload, sitting_shock=0.0)


def _case_trap(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """Co-defendants share a ruling."""
    design = _with_thin_caseloads(design, one_of)
    return replace(design, batch="case", batch_size=one_of(1.2, 1.5, 2.0), selection=one_of(-0.7, -0.4, 0.6))


def _sitting_trap(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """The cases of one sitting are alike, in their treatment and their outcome."""
    design = _with_thin_caseloads(design, one_of)
    return replace(design, batch="sitting", batch_size=one_of(3.0, 5.0), batch_shock=one_of(0.06, 0.12))


def _wave_trap(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """Treatment and the outcome follow one wave in time, and each judge sees only a part of it."""
    judges = one_of(3, 4, 6)
    return replace(
        _with_dates(design, one_of),
        layout="overlap",
        judges=judges,
        cell_size=judges * one_of(30, 60, 120),
        sitting_shock=0.0,
        time_shape=one_of("bump", "cycle", "step", "plateau", "bowl"),
        time_moves_treatment=one_of(0.05, 0.08),
        time_moves_outcome=one_of(-0.07, 0.04, 0.07),
    )


def _few_judges_trap(design: StudyDesign, one_of: Picker) -> StudyDesign:
    """The judges' direct effects are zero on average, but too few judges count for them to cancel."""
    one_stands_out = one_of(False, True)
    return replace(
        design,
        instrument="judges",
        layout="nested",
        cell_size=design.rows,
        judges=one_of(5, 8, 14) if one_stands_out else one_of(3, 5, 8),
        rate=min(design.rate, 0.5),
        sitting_shock=0.0,
        one_stands_out=one_stands_out,
        direct_effect=one_of(0.01, 0.02, 0.03),
    )


TRAPS = {
    "follow-up by cell": _follow_up_trap,
    "control by cell": _control_trap,
    "band": _band_trap,
    "co-defendants": _case_trap,
    "sittings": _sitting_trap,
    "wave": _wave_trap,
    "few judges": _few_judges_trap,
}
