import numpy as np
import pytest

from javert.estimator.specification import Intervals
from javert.settings import Experiment, Simulation
from javert.synthetic import monte_carlo
from javert.synthetic.courts import COURTS
from javert.synthetic.design import draw_cases, draw_pairs, draw_sample
from javert.synthetic.truth import EFFECTS


@pytest.mark.parametrize("effect", EFFECTS)
@pytest.mark.parametrize(
    "court",
    ["districts_differ", "curved", "harsh_districts_differ", "dependent_censoring", "rotation", "theft_matters"],
)
def test_each_court_has_the_truth_that_it_claims(court, effect):
    design, rng = COURTS[court].design(effect, 6), np.random.default_rng(0)
    cases = draw_cases(design, rng)
    for d in (0, 1):  # everyone's potential outcome
        rows = draw_pairs(cases.assign(d=d), design, rng).join(cases, on="case")
        assert not rows["y_star"].isna().any()
        assert design.truth.share(d, rows["v"]).min() > 0
        rows = rows.query("fate == 'kept' and final <= 3623 - 730")
        excess = (rows["y_star"] <= 730) - design.truth.dmtr(d, 730, rows["v"])
        assert excess.groupby(rows["v"] // 0.25).mean().abs().max() < 0.015


def test_the_courts_differ_as_their_names_say():
    def sample(court):
        return draw_sample(COURTS[court].design("none", 0.5), np.random.default_rng(0))

    spans = sample("succession").groupby(["district", "judge"])["c"].agg(["min", "max"])
    assert (spans["max"] <= spans.groupby("district")["min"].shift().fillna(np.inf)).all()
    assert sample("thin_caseloads").groupby("judge").size().max() < 30
    assert sample("weak_leniency")["z_net"].std() < sample("plain")["z_net"].std() / 2
    assert sample("few_districts")["district"].nunique() == 10
    assert sample("rotation").groupby("judge")["cell"].nunique().median() > 3
    assert sample("small_cells").groupby("judge")["cell"].nunique().max() == 1
    assert sample("theft_matters").groupby("theft")["d"].mean().diff().iloc[1] == pytest.approx(0.25, abs=0.03)
    early = sample("dependent_censoring").assign(early=lambda t: t["y"] <= 365)
    assert early["early"].corr(early["c"]) > 0.1


def test_the_true_rmte_is_the_area_under_the_dmte():
    truth, days = EFFECTS["heterogeneous"], np.linspace(0, 730, 100_001)
    assert truth.rmte(np.array([730.0]), np.array([0.3])).item() == pytest.approx(
        -np.trapezoid(truth.dmte(days, 0.3), days), rel=1e-4
    )


def test_the_summary():
    results = np.zeros((4, *monte_carlo.RESULTS_SHAPE))
    # Under no effect, `series`: estimates, half-widths of intervals and of bands, and constancy's p-values.
    for measure, values in enumerate([[0.1, 0.1, 0.3, 0.3], [0.2] * 4, [0.4] * 4, [0.05, 0.5, 0.5, 0.5]]):
        results[:, 1, 1, measure] = np.reshape(values, (4, 1, 1))
    cells, summary = (
        table.query("effect == 'none' and spec == 'series'") for table in monte_carlo.summarise("plain", results)
    )
    np.testing.assert_allclose(cells[["truth", "bias", "sd", "coverage"]], [[0, 0.2, 0.1, 0.5]] * 12)
    shown = ["largest_bias", "its_error", "coverage", "band_coverage", "qmte_coverage", "constancy_rejected"]
    np.testing.assert_allclose(summary[shown], [[0.2, 0.05, 0.5, 1, 0.5, 0.25]])


def test_robust_covers_the_truth_in_a_small_experiment():
    options = Experiment(monte_carlo_bootstrapped=0), Simulation(), Intervals(bootstrap=199)
    results = np.array([monte_carlo.replicate("few_districts", number, *options) for number in range(30)])
    robust = monte_carlo.summarise("few_districts", results)[1].query("spec == 'robust'")
    assert 0.8 <= robust["coverage"].mean() <= 0.98
    assert (robust["largest_bias"].abs() < 3 * robust["its_error"]).all()
