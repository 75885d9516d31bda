"""One specification fitted to one table, and all that follows from it."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from javert.checks import placebo
from javert.checks.first_stage_curve import first_stage_curve
from javert.durations import InWords, bare, duration
from javert.errors import InputError, NeedsRobustError, first_few
from javert.estimation import cautions, design_cautions, identification
from javert.estimation.judges import Judges
from javert.estimation.regressions import Regressions, build_regressions
from javert.mte import bootstrap, bound_tables, groups, jackknife, tables
from javert.mte.cohorts import Cohorts, estimate_cohorts
from javert.mte.data import Columns, Sample, build_sample
from javert.mte.grids import own_grid, own_horizons
from javert.mte.model import Fit, Model, Population
from javert.mte.propensity import USUAL_DEGREE
from javert.mte.spec import QUANTILES, YEAR, Array, ModelSpec
from javert.mte.terms import ALWAYS_ADDED, GROUP_RATE, build_model


def _with_interactions(spec: ModelSpec, columns: Columns) -> ModelSpec:
    """The group or a fixed effect is interacted through its rate of treatment. "none" is the shell's empty list."""
    if not spec.interact or spec.interact == ("none",):
        return replace(spec, interact=spec.interact and tuple(set(spec.interact).intersection(columns.controls)))
    groups = {columns.group, *(":".join(names) for names in columns.fixed_effects)}.difference(columns.controls)
    if unknown := [name for name in spec.interact if name not in (*columns.controls, *groups)]:
        raise InputError(f"interact: {first_few(map(repr, unknown))} is neither one of the controls nor the group.")
    return replace(spec, interact=tuple(GROUP_RATE if name in groups else name for name in spec.interact))


class Fitted:
    """`table` holds complete rows. `in_days` says that durations are days, even if the follow-up is under a year."""

    def __init__(
        self,
        table: pd.DataFrame,
        columns: Columns,
        spec: ModelSpec,
        *,
        grid: Array | None = None,
        v: Array | None = None,
        quantiles: Sequence[float] | Array = QUANTILES,
        in_days: bool = False,
        most_years: int = 8,
        source: str = "the table",
    ) -> None:
        self.table, self.columns, self.quantiles = table, columns, np.array(quantiles)
        self._judges = Judges(build_sample(table, columns, source), columns.labels)
        sample = self._judges.sample
        if spec.net and sample.net is not None:
            sample = replace(sample, instruments=sample.net[None])
        contrasts = identification.judge_contrasts(sample)
        identification.refuse_unidentified(sample, columns, contrasts)
        if spec.link == "logit" and (reason := identification.against_logit(sample, columns)):
            raise NeedsRobustError(reason)
        if grid is None:
            grid = own_grid(sample, spec, in_days)
            if spec.net:
                grid = grid[grid < sample.last_comparison()]
        self.is_leniency = sample.net is not None or identification.looks_left_out(sample)
        self.spec = _with_interactions(identification.identifiable(spec, sample, contrasts), columns)
        self.model = build_model(sample, self.spec, grid, v, self.is_leniency)
        self._asked = spec
        self.when: InWords = duration if in_days else bare
        self._in_days, longest = in_days, sample.c.max()
        # The default grid, too, takes durations for days only if they can exceed a year.
        self.horizons = own_horizons(sample, grid, in_days, most_years, longest if in_days or longest > YEAR else None)
        # Programs read the tables by horizon, so these turn to months only where the unit is known.
        self._tabled = self.horizons if in_days else own_horizons(sample, grid, in_days, most_years, None)

    @cached_property
    def fit(self) -> Fit:
        return self.model.checked_fit()

    def with_treatment(self, d: Array) -> Sample:
        """The sample with other treatments, and any judges' instrument built again from them."""
        sample = replace(self.model.sample, d=d)
        if sample.judge is None or sample.net is None:
            return sample
        net = self._judges.net_leniency(d)
        return replace(sample, net=net, instruments=(net if self.spec.net else self._judges.plain_rate(d))[None])

    @property
    def resampling(self) -> str:
        return "jackknife" if jackknife.applies(self.model) else "bootstrap"

    def resample(
        self,
        statistic: bootstrap.Statistic,
        value: Array,
        numbers: Sequence[int],
        seed: int,
        jobs: int = 1,
        progress: bool = False,
    ) -> Array:
        """Draws of a statistic whose estimate is `value`, on a first axis. Draw b depends only on the seed and b."""
        if len(numbers) == 0:
            return np.empty((0, *value.shape))
        draw = jackknife.jackknife_draws if self.resampling == "jackknife" else bootstrap.bootstrap_draws
        return draw(self.model.sample, statistic, numbers, seed, jobs, progress)

    def draws(self, numbers: Sequence[int], seed: int, jobs: int = 1, progress: bool = False) -> Array:
        """Of the averaged DMTR, as [draw, arm, y, v]."""
        return self._draws(self.model, self.fit, numbers, seed, jobs, progress)

    def _draws(
        self, model: Model, fit: Fit, numbers: Sequence[int], seed: int, jobs: int, progress: bool = False
    ) -> Array:
        return self.resample(
            lambda weights: model.response(model.fit(weights, fit)), model.response(fit), numbers, seed, jobs, progress
        )

    def tables(self, draws: Array, level: float) -> dict[str, pd.DataFrame]:
        return tables.effect_tables(self.model, self.fit, draws, self.quantiles, self._tabled, level)

    def tables_for(
        self, population: Population, draws: int, seed: int, level: float, jobs: int = 1
    ) -> dict[str, pd.DataFrame]:
        model = self.model.changed(population=population)
        drawn = self._draws(model, fit := model.fit(), range(draws), seed, jobs)
        found = tables.effect_tables(model, fit, drawn, self.quantiles, self._tabled, level)
        return {name: found[name] for name in ("dmte", "qmte", "rmte")}

    def by_group(
        self, draws: Array, seed: int, level: float, durations: Array | None = None, jobs: int = 1
    ) -> dict[str, pd.DataFrame]:
        """Intervals come from as many draws as `draws` holds of the average."""
        at = self._tabled if durations is None else durations
        own = groups.group_draws(self.model, self.fit, draws, self.quantiles, at, seed, jobs)
        return groups.group_tables(self.model, self.fit, own, self.quantiles, at, level)

    def cohorts(self, draws: int, seed: int, jobs: int = 1) -> Cohorts:
        return estimate_cohorts(
            self.model, self.fit, lambda statistic, value: self.resample(statistic, value, range(draws), seed, jobs)
        )

    def bounds(
        self, cohorts: Cohorts, relaxations: Array, level: float, at: Array | None = None
    ) -> bound_tables.Bounds:
        """`at` are the values of C to condition on."""
        if at is None:
            c = self.model.sample.c
            at = bound_tables.cohorts_in_days(c) if self._in_days else bound_tables.default_cohorts(c, YEAR)
        return bound_tables.Bounder(self.model, self.fit, cohorts, self.quantiles, level).all_bounds(relaxations, at)

    @cached_property
    def propensity(self) -> pd.Series:
        """For each row of the table, in its order."""
        scores = np.empty(len(self.table))
        scores[self.model.sample.order] = self.fit.propensity
        return pd.Series(scores, index=self.table.index, name="propensity")

    @cached_property
    def support(self) -> pd.DataFrame:
        """For each v, whether the propensity score spans it, and the share of the rows in groups whose own does."""
        sample, v, p = self.model.sample, self.model.v, self.fit.propensity
        low, high = (ends.reduceat(p, sample.starts[:-1])[:, None] for ends in (np.minimum, np.maximum))
        held = (low - 1e-12 <= v) & (v <= high + 1e-12)
        inside = (p.min() - 1e-12 <= v) & (v <= p.max() + 1e-12)
        return pd.DataFrame({"v": v, "inside": inside, "share": sample.group_sums(sample.weight) @ held / len(p)})

    @cached_property
    def regressions(self) -> Regressions:
        return build_regressions(self.model, self.table, self.columns)

    @cached_property
    def first_stage(self) -> pd.DataFrame:
        return self.regressions.first_stage()

    def first_stage_curve(self, level: float) -> pd.DataFrame:
        """Against any net leniency; several instruments are combined as the first stage combines them."""
        sample = self.model.sample
        instrument = sample.z if sample.net is None else sample.net
        if len(sample.instruments) > 1:
            instrument = self.fit.first_stage.strictness
        follow_up_and_controls = self.model.others[: 1 + len(sample.controls)]
        return first_stage_curve(sample, instrument, follow_up_and_controls, level)

    @cached_property
    def _placebo_outcomes(self) -> placebo.Outcomes:
        return placebo.Outcomes(self.model.sample)

    def placebo_fit(self, number: int, seed: int) -> tuple[Model, Fit]:
        """On outcomes that are drawn again from each group's Kaplan-Meier curve."""
        model = self.model.changed(sample=self._placebo_outcomes.redrawn(seed, number))
        return model, model.fit(is_draw=True)

    def curves(self, model: Model, fit: Fit) -> Array:
        return placebo.curves(model, fit, self.horizons, self.quantiles)

    def placebo_draws(self, numbers: Sequence[int], seed: int, jobs: int = 1) -> Array:
        """[draw, curve, v]."""
        with ThreadPoolExecutor(jobs) as pool:
            found = pool.map(lambda number: self.curves(*self.placebo_fit(number, seed)), numbers)
            return np.reshape(list(found), (len(numbers), *self.placebo_shape))

    @property
    def placebo_shape(self) -> tuple[int, int]:
        return len(self.horizons) + len(self.quantiles), len(self.model.v)

    def placebo(self, draws: Array, level: float) -> pd.DataFrame:
        actual = self.curves(self.model, self.fit)
        return placebo.envelope(actual, draws, self.horizons, self.quantiles, self.model.v, level)

    def warnings(self, draws: Array, level: float) -> dict[str, str]:
        model, fit, when = self.model, self.fit, self.when
        # Whether a model fits the data does not depend on the values of v that were asked for.
        usual, usual_fit = model, fit
        if not np.array_equal(model.v, model.default_v()):
            usual = model.changed(v=model.default_v())
            usual_fit = usual.fit(guide=fit)
        small_cells = design_cautions.small_cells(model, fit)
        found = {
            "weak_instrument": cautions.weak_instrument(model, self.first_stage, self.is_leniency, when),
            "instrument_is_labels": design_cautions.instrument_is_labels(model, fit, self.columns.instruments),
            "leniency_disagrees": design_cautions.leniency_disagrees(model, self._judges, when),
            "own_treatment_leaks": design_cautions.own_treatment_leaks(model, self.is_leniency),
            "small_cells": small_cells,
            # Noise in the rates of small cells would pass for this.
            "effect_varies_by_group": None if small_cells else design_cautions.effect_varies_by_group(model, fit, when),
            "contradicts_kaplan_meier": cautions.contradicts_kaplan_meier(usual, usual_fit, self.horizons, when),
            "specification_bias": cautions.specification_bias(model, self.horizons, when),
            "censoring_differs": cautions.censoring_differs(model),
            "outside_support": cautions.outside_support(fit, self.support),
            "few_clusters": cautions.few_clusters(model, self.resampling),
            "few_draws": cautions.few_draws(len(draws), level),
            "clipped": cautions.clipped(model, fit, draws, self.horizons, when),
        }
        return {code: sentence for code, sentence in found.items() if sentence}

    def info(self, draws: Array, level: float) -> dict[str, Any]:
        """The model, its first stage and support, its warnings, and its sizes and failures."""
        model, spec = self.model, self.model.spec
        added = [*model.terms.of_instrument, *model.terms.of_controls, *model.terms.of_outcome]
        linear = self.first_stage.head(1)[["estimate", "se", "f_clustered"]].to_numpy(float).ravel()
        slope, se, f = (float(x) if np.isfinite(x) else None for x in (linear if len(linear) else [np.nan] * 3))
        return {
            "spec": spec.name,
            "link": spec.link,
            "degree": spec.degree,
            "degree_asked": self._asked.degree,
            "knots": len(model.basis.knots),
            "knots_asked": self._asked.knots,
            "propensity_model": {
                "link": spec.first_stage,
                "degree": spec.first_stage_degree or USUAL_DEGREE,
                "knots": spec.first_stage_knots,
                "trim": spec.trim,
            },
            "instruments": len(model.sample.instruments),
            "indicators": len(set(model.sample.control_names).difference(self.columns.controls)),
            "fixed_effects": [":".join(names) for names in self.columns.fixed_effects],
            "interacted": list(model.terms.interacted),
            "added_terms": [name for name in added if not name.endswith(ALWAYS_ADDED)],
            "judges_within_groups": self._judges.labels.numbering if self._judges.labels.shared else None,
            "censored": model.sample.has_follow_up,
            "event_flag": model.sample.flag is not None,
            "weighted": model.sample.is_weighted,
            "fitted_rows": spec.rows,
            "net_leniency": spec.net and model.sample.net is not None,
            "resampling": self.resampling,
            "level": float(level),
            "horizons": self.horizons.tolist(),
            "grid_start": float(model.grid[0]),
            "unrestricted": bool(model.sample.is_complete and model.grid[-1] >= model.sample.y.max()),
            "grid_end": float(model.grid[-1]),
            "first_stage": {"slope": slope, "se": se, "f": f, "net": model.sample.net is not None},
            "support": [float(self.fit.propensity.min()), float(self.fit.propensity.max())],
            "warnings": self.warnings(draws, level),
            **tables.diagnostics(model, self.fit, draws),
        }
