"""The net leniency against its definition, and how judges' labels are read."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from javert import InputError
from javert.estimator.leniency import two_way
from javert.estimator.leniency.labels import Labels, read_judge_labels
from javert.estimator.leniency.net import NetLeniency
from tests.samples import judge_design, rotation


def by_refitting(d, design, weights, case, rows):
    """Each row's prediction from weighted least squares on the other cases among `rows`; NaN if they give none."""
    found = np.zeros(len(d))
    for i in np.flatnonzero(rows):
        others = rows & (case != case[i])
        root = np.sqrt(weights[others])
        inverse = np.linalg.pinv(design[others] * root[:, None], 1e-10)
        is_identified = np.allclose(design[i] @ inverse @ (design[others] * root[:, None]), design[i])
        found[i] = design[i] @ inverse @ (d[others] * root) if is_identified else np.nan
    return found


@given(st.integers(0, 1000), st.integers(2, 20), st.integers(1, 20), st.integers(0, 2), st.integers(1, 12))
def test_it_is_the_difference_of_two_regressions_without_the_case(seed, judges, cells, controls, case_size):
    rng, n = np.random.default_rng(seed), 60
    case = np.arange(n) // rng.integers(1, case_size + 1, n) + n * rng.integers(2, size=n)
    judge, cell = rng.integers(judges, size=2 * n)[case], rng.integers(cells, size=n)
    x, weights, d = rng.normal(size=(controls, n)), rng.uniform(0.5, 2, n), rng.integers(2, size=n) * 1.0
    leniency = NetLeniency(judge, cell, x, weights, case)
    without = np.column_stack([np.eye(cells)[cell], x.T])
    full = np.column_stack([without, np.eye(judges)[judge]])
    expected = [by_refitting(d, design, weights, case, leniency.known) for design in (full, without)]
    expected = expected[0] - expected[1]
    np.testing.assert_allclose(np.where(np.isnan(expected), np.nan, leniency(d)), expected, atol=1e-6)
    # Even where the other cases cannot predict a row, its own case's decisions never enter.
    own = case == case[0]
    np.testing.assert_allclose(leniency(np.where(own, 1 - d, d))[own], leniency(d)[own], atol=1e-6)


def test_a_case_that_holds_a_whole_cell_gets_its_judges_effects_from_the_other_cells():
    table = rotation(days=12)
    judge, day, d = table["judge"].to_numpy(), table["day"].to_numpy(), table["d"].to_numpy(float)
    design = np.column_stack([np.eye(8)[judge], np.eye(12)[day]])
    effects = np.linalg.lstsq(design[day > 0], d[day > 0])[0][judge[day == 0]]
    np.testing.assert_allclose(NetLeniency(judge, day, case=day)(d)[day == 0], effects - effects.mean(), atol=1e-9)


def test_a_rows_own_decision_never_moves_its_leniency():
    table = rotation(days=20)
    leniency, d = NetLeniency(table["judge"].to_numpy(), table["day"].to_numpy()), table["d"].to_numpy(float)
    assert leniency(np.append(1 - d[0], d[1:]))[0] == pytest.approx(leniency(d)[0], abs=1e-10)


def test_only_a_row_that_no_other_can_predict_is_unknown():
    judge, cell = np.array([0, 0, 1, 1, 2, 0]), np.array([0, 0, 0, 0, 0, 1])
    assert NetLeniency(judge, cell).known.tolist() == [True] * 4 + [False] * 2


def test_any_number_of_judges_may_share_a_few_cells(monkeypatch):
    monkeypatch.setattr(two_way, "MOST_LINKED", 50)
    rng = np.random.default_rng(0)
    many, few = np.repeat(np.arange(5000), 4), rng.integers(50, size=20_000)
    assert NetLeniency(many, few).known.all()
    with pytest.raises(InputError, match="Over 50 judges and as many cells"):
        NetLeniency(many, rng.integers(60, size=20_000))


def labels(table, judge, group):
    return read_judge_labels(table["d"].to_numpy(float), np.asarray(judge), table[group].to_numpy())


@pytest.mark.parametrize("groups", [2, 5, 40])
def test_a_numbering_is_told_with_few_groups_or_many(groups):
    table = judge_design(groups)
    assert labels(table, table["judge"] % 3, "district") == Labels(shared=True, numbering=True)


def test_a_numbering_may_have_gaps_and_groups_of_different_sizes():
    table = judge_design(40, judges=6).query("judge % 6 <= district % 5 + 1 and judge % 17 != 0")
    assert labels(table, table["judge"] % 6, "district") == Labels(shared=True, numbering=True)


@pytest.mark.parametrize("seed", range(5))
def test_judges_who_rotate_are_one_judge_each(seed):
    table = rotation(seed=seed, spread=0.01)
    assert labels(table, table["judge"], "day") == Labels(shared=True)


def test_judges_who_sit_in_every_group_are_one_judge_each():
    table = judge_design(1, judges=4, cases=3000).assign(year=lambda t: t.index % 6)
    assert labels(table, table["judge"], "year") == Labels(shared=True)


def test_a_judge_who_moves_is_still_one_judge():
    table = judge_design(20)
    assert labels(table, table["judge"].replace({3: 0, 7: 1}), "district") == Labels(shared=True)


def test_identical_judges_in_rotation_leave_a_doubt():
    table = rotation(spread=0)
    assert labels(table, table["judge"], "day") == Labels(shared=True, numbering=True, doubtful=True)
