"""Every warning that an estimate can get from its model, by code."""

from collections.abc import Mapping

import numpy as np

from javert.estimator.analysis import Analysis
from javert.estimator.arrays import Array
from javert.estimator.diagnostics import cautions, design_cautions
from javert.estimator.diagnostics.assumption_tests import design_warnings
from javert.estimator.diagnostics.few_judges import few_judges
from javert.estimator.model.intervals import Replicates


def all_warnings(
    analysis: Analysis, draws: Replicates, level: float, covariates: Mapping[str, Array] | None = None
) -> dict[str, str]:
    """`covariates` are tested for balance. By default the controls are."""
    model, fit, when = analysis.model, analysis.fit, analysis.when
    # Whether a model fits the data does not depend on the values of v that were asked for.
    usual, usual_fit = model, fit
    if not np.array_equal(model.v, model.default_v()):
        usual = model.changed(v=model.default_v())
        usual_fit = usual.fit(guide=fit)
    found = {
        "weak_instrument": cautions.weak_instrument(model, analysis.first_stage, analysis.is_leniency, when),
        "few_judges": few_judges(analysis),
        **design_warnings(analysis, covariates),
        "instrument_is_labels": design_cautions.instrument_is_labels(model, fit, analysis.columns.instruments),
        "leniency_disagrees": design_cautions.leniency_disagrees(model, analysis.judges),
        "own_treatment_leaks": design_cautions.own_treatment_leaks(model, analysis.is_leniency),
        "effect_varies_by_group": design_cautions.effect_varies_by_group(model, when),
        "contradicts_kaplan_meier": cautions.contradicts_kaplan_meier(usual, usual_fit, analysis.horizons, when),
        "specification_bias": cautions.specification_bias(model, analysis.horizons, when),
        "censoring_differs": cautions.censoring_differs(model),
        "outside_support": cautions.outside_support(fit, analysis.support),
        "few_clusters": cautions.few_clusters(model, analysis.resampling),
        "few_events": cautions.few_events(model, analysis.horizons, when),
        "few_draws": cautions.few_draws(len(draws), level),
        "clipped": cautions.clipped(model, fit, draws, analysis.horizons, when),
    }
    return {code: sentence for code, sentence in found.items() if sentence}
