"""Each specification on fresh samples of each simulated court, against the truth."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

from javert.errors import InputError, first_few
from javert.estimator.analysis import Analysis
from javert.estimator.arrays import Array
from javert.estimator.diagnostics.cautions import weak_instrument
from javert.estimator.inputs.columns import Columns, is_alone_in_cell
from javert.estimator.model.calendar import YEAR
from javert.estimator.model.intervals import Replicates
from javert.estimator.specification import PRESETS, Intervals
from javert.settings import Experiment, Simulation
from javert.synthetic.courts import COURTS
from javert.synthetic.design import draw_sample
from javert.synthetic.truth import EFFECTS, Truth

HORIZONS = YEAR * np.array([1.0, 2, 3, 5])
# Bias and coverage are summarised over these horizons, which most rows reach.
EARLY = HORIZONS <= 3 * YEAR
V = np.array([0.3, 0.5, 0.7])
_QUANTILES = np.array([0.1, 0.15, 0.2])
# `paper` and `series` are fitted on a quarterly grid, which needs a sixth as many logits. `robust` keeps its default.
GRID = np.round(np.arange(1, 25) * YEAR / 4)
# What is recorded of each curve (a DMTE at a horizon, then a QMTE at a quantile) at each v.
MEASURES = ("estimate", "half_width", "band_half_width", "constancy_p", "weak")
RESULTS_SHAPE = (len(EFFECTS), len(PRESETS), len(MEASURES), len(HORIZONS) + len(_QUANTILES), len(V))


def chosen_courts(names: Sequence[str]) -> list[str]:
    if unknown := [name for name in names if name not in COURTS]:
        raise InputError(f"monte_carlo_courts: there is no court {first_few(unknown)}. There are: {', '.join(COURTS)}.")
    return [name for name in COURTS if name in names or not names]


def replicate(court: str, number: int, experiment: Experiment, simulation: Simulation, intervals: Intervals) -> Array:
    """[effect, specification, measure, curve, v] for one sample of the court under each effect."""
    out = np.full(RESULTS_SHAPE, np.nan)
    for e, effect in enumerate(EFFECTS):
        rng = np.random.default_rng([simulation.simulation_seed, number, e + len(EFFECTS) * list(COURTS).index(court)])
        table = draw_sample(COURTS[court].design(effect, simulation.scale), rng)
        cells, controls = [("cell",)] if "cell" in table else [], ["theft"] if "theft" in table else []
        columns = Columns(group="district", judge="judge", net="z_net", controls=controls, fixed_effects=cells)
        table = table[~is_alone_in_cell(table, columns)]
        for s, spec in enumerate(PRESETS.values()):
            draws = experiment.monte_carlo_draws if number < experiment.monte_carlo_bootstrapped else 0
            draws, grid = (intervals.bootstrap, None) if spec.jackknife else (draws, GRID)
            analysis = Analysis(table, columns, spec, grid=grid, v=V, quantiles=_QUANTILES)
            out[e, s] = _measure(analysis, analysis.draws(range(draws), int(rng.integers(2**32))), intervals.level)
    return out


def _measure(analysis: Analysis, draws: Replicates, level: float) -> Array:
    tables = analysis.tables(draws, level)
    dmte, qmte, bands = tables["dmte"].set_index(["y", "v"]), tables["qmte"], tables["bands"]
    shown = pd.MultiIndex.from_product([HORIZONS, V])
    points = pd.concat([dmte.reindex(shown), qmte])
    bands = pd.concat(
        [bands.query("effect == 'dmte'").set_index(["at", "v"]).reindex(shown), bands.query("effect == 'qmte'")]
    )
    tests = tables["constancy"]
    joint = tests.loc[tests["y"].isna(), "p_value"].max()
    weak = analysis.model.spec.net and bool(weak_instrument(analysis.model, analysis.first_stage, True, analysis.when))
    measures = [
        points["estimate"],
        points["upper"] - points["estimate"],
        bands["upper"] - bands["estimate"],
        joint,
        weak,
    ]
    rows = [np.broadcast_to(np.asarray(one, dtype=float), len(points)) for one in measures]
    return np.reshape(rows, RESULTS_SHAPE[2:])


def _true_curves(truth: Truth) -> Array:
    return np.concatenate([truth.dmte(HORIZONS[:, None], V), truth.qmte(_QUANTILES[:, None], V)])


def _share(holds: np.ndarray, known: np.ndarray) -> Array:
    """The share of samples (the first axis) in which `holds` is true, among those in which it is `known`."""
    return np.where(known.any(axis=0), (holds & known).sum(axis=0) / np.maximum(known.sum(axis=0), 1), np.nan)


def summarise(court: str, results: Array) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The DMTE's bias and coverage in each cell, and one row for each effect and specification.

    `results` are those of `replicate`, stacked on a first axis.
    """
    cells, summary, years = [], [], len(HORIZONS)
    for (e, effect), (s, spec) in product(enumerate(EFFECTS), enumerate(PRESETS)):
        truth = _true_curves(COURTS[court].design(effect, 1).truth)
        estimate, width, band, p_value, weak = np.moveaxis(results[:, e, s], 1, 0)
        error = estimate - truth
        covered = _share(np.abs(error) <= width, ~np.isnan(width + error))
        banded = _share((np.abs(error) <= band).all(axis=2), ~np.isnan(band + error).any(axis=2))
        bias, sd = error[:, :years].mean(axis=0), error[:, :years].std(axis=0)
        with_intervals = ~np.isnan(width[:, 0, 0])
        # Other courts' effects have names of their own, so that a filter on `effect` finds one court.
        name = effect if court == "plain" else f"{effect} ({court})"
        cells += [
            (name, spec, y, v, truth[i, j], bias[i, j], sd[i, j], covered[i, j], len(error), court)
            for (i, y), (j, v) in product(enumerate(HORIZONS), enumerate(V))
        ]
        worst = np.unravel_index(np.argmax(np.abs(bias[EARLY])), bias[EARLY].shape)
        summary.append(
            {
                "court": court,
                "effect": effect,
                "spec": spec,
                "breaks": COURTS[court].breaks,
                "samples": len(error),
                "with_intervals": int(with_intervals.sum()),
                "largest_bias": bias[worst],
                "its_error": sd[worst] / np.sqrt(len(error)),
                "sd": sd[EARLY].mean(),
                "coverage": covered[:years][EARLY].mean(),
                "lowest_coverage": covered[:years][EARLY].min(),
                "highest_coverage": covered[:years][EARLY].max(),
                "band_coverage": banded[:years][EARLY].mean(),
                "qmte_coverage": pd.Series(covered[years:].ravel()).mean(),
                "constancy_rejected": float(_share(p_value[:, 0, 0] <= 0.1, with_intervals)),
                "warned_weak": weak[:, 0, 0].mean() if PRESETS[spec].net else np.nan,
            }
        )
    columns = ["effect", "spec", "y", "v", "truth", "bias", "sd", "coverage", "samples", "court"]
    return pd.DataFrame(cells, columns=columns), pd.DataFrame(summary)
