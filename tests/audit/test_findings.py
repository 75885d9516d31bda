"""Each of the paper's findings, on curves that have it and on curves that do not."""

from dataclasses import replace

import numpy as np
import pytest

import javert
from javert.audit.findings import FINDINGS, Evidence
from javert.estimation.summaries import Summaries
from tests.samples import judges_table

V, YEARS = np.linspace(0.3, 0.7, 9), np.arange(1.0, 9)
SLOPES = np.array([1, 1, 2, 2, 2, 2, 1, 1])[:, None]
AS_THE_PAPER = Evidence(V, YEARS, SLOPES * (V - 0.5), np.full((8, 9), 0.05), np.tile(0.5 - V, (7, 1)), np.zeros(8), 0.8)


def failing(**changes):
    found = replace(AS_THE_PAPER, **changes)
    return {name: check(found)[0] for name, (*_, check) in FINDINGS.items() if not check(found)[0]}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"dmte": np.where(YEARS[:, None] == 8, 0, AS_THE_PAPER.dmte)}, ["dmte_rises"]),
        ({"dmte": (3 - SLOPES) * (V - 0.5)}, ["steeper_at_3_to_6_years"]),
        ({"qmte": -AS_THE_PAPER.qmte}, ["qmte_falls", "qmte_changes_sign"]),
        ({"qmte": AS_THE_PAPER.qmte + 1}, ["qmte_changes_sign"]),
        ({"half_width": np.full((8, 9), 0.5)}, ["constant_effects_rejected", "rivals_leave_intervals"]),
        ({"half_width": np.full((8, 9), 0.3)}, ["rivals_leave_intervals"]),
        ({"share_past_breakdown": 0.4}, ["breakdown_above_0.1"]),
    ],
)
def test_a_finding_fails_where_its_own_condition_does(changes, expected):
    assert failing(**changes) == dict.fromkeys(expected, False)


def test_what_the_data_cannot_say_is_neither_true_nor_false():
    unknown = {"qmte": np.full((7, 9), np.nan), "half_width": np.full((8, 9), np.nan), "share_past_breakdown": np.nan}
    assert (
        set(failing(**unknown, years=YEARS / 12).values()) == {None} and len(failing(**unknown, years=YEARS / 12)) == 6
    )


@pytest.mark.parametrize("spec", ["paper", "robust"])
def test_the_quick_summaries_are_the_full_results(spec):
    result = javert.estimate(judges_table(4000), group="district", controls="age", spec=spec, bootstrap=0)
    fitted = result._fitted
    *two_stage, share = Summaries(fitted)(fitted.model, fitted.fit)
    np.testing.assert_allclose(
        two_stage, result.comparisons().query("method == '2SLS' and effect == 'dmte'")["estimate"]
    )
    points = result.bounds(draws=0).breakdown.query("y <= @fitted.horizons[-1]")
    assert share == pytest.approx(np.average(points["breakdown"] > 0.1, weights=np.diff(points["y"], prepend=0)))
