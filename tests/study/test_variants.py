import numpy as np

import javert
from javert.settings import ModelSettings
from javert.study.variants import fit_variant
from tests.samples import judges_table


def test_processing_time_enters_the_second_stage_alone():
    table = judges_table()
    table["processing_days"] = np.random.default_rng(0).uniform(10, 400, len(table)) + 100 * table["d"]

    def fitted(variant, **changes):
        settings = ModelSettings(grid=(365, 730), v=(0.4, 0.6), horizon_years=8, later_sample_from=None, **changes)
        return fit_variant(table, settings, variant)

    main, printed, both = fitted("main"), fitted("processing"), fitted("processing", processing_in_first_stage=True)
    np.testing.assert_allclose(printed.propensity, main.propensity, atol=1e-10)
    assert printed.fit.slopes.shape[-1] == main.fit.slopes.shape[-1] + 1
    expected = javert.estimate(table, group="district", controls=["processing_days"], spec="paper", bootstrap=0)
    np.testing.assert_allclose(both.propensity, expected.propensity, atol=1e-10)
