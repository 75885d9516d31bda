"""One specification fitted to one table, and all that follows from it."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from javert.checks import assumptions, placebo
from javert.errors import InputError
from javert.estimation import cautions, identification
from javert.mte import bootstrap, jackknife, partial, tables
from javert.mte.data import Columns, build_sample
from javert.mte.model import Fit, Model
from javert.mte.spec import QUANTILES, YEAR, Array, Specification, default_grid, default_v, grid_in_days, horizons


class Fitted:
    """`table` holds complete rows. `in_days` says that durations are days, even if the follow-up is under a year."""

    def __init__(
        self,
        table: pd.DataFrame,
        columns: Columns,
        spec: Specification,
        *,
        grid: Array | None = None,
        v: Array | None = None,
        quantiles: Sequence[float] | Array = QUANTILES,
        in_days: bool = False,
        most_years: int = 8,
        source: str = "the table",
    ) -> None:
        self.table, self.columns, self.quantiles = table, columns, np.array(quantiles)
        sample = build_sample(table, columns, source)
        if spec.net and sample.net is not None:
            sample = replace(sample, z=sample.net)
        contrasts = identification.judge_contrasts(table, columns)
        identification.refuse_unidentified(sample, columns, contrasts)
        if grid is None:
            grid = (grid_in_days if in_days else default_grid)(sample.y, sample.c, spec.grid_end)
            if spec.net:
                grid = grid[grid < sample.last_comparison()]
        self.model = Model(sample, identification.identifiable(spec, sample, contrasts), grid, v)
        self._degree_asked = spec.degree
        self._in_days, longest = in_days, sample.c.max()
        # The default grid, too, takes durations for days only if they can exceed a year.
        self.horizons = horizons(self.model.grid, most_years, longest if in_days or longest > YEAR else None)
        # Programs read the tables by horizon, so these turn to months only where the unit is known.
        self._tabled = self.horizons if in_days else horizons(self.model.grid, most_years)

    @cached_property
    def fit(self) -> Fit:
        return self.model.checked_fit()

    @property
    def resampling(self) -> str:
        return "jackknife" if jackknife.applies(self.model) else "bootstrap"

    def draws(self, numbers: Sequence[int], seed: int, jobs: int = 1, progress: bool = False) -> Array:
        """[draw, arm, y, v]. Draw b depends only on the seed and b."""
        draw = jackknife.jackknife_draws if self.resampling == "jackknife" else bootstrap.run_draws
        return draw(self.model, self.fit, numbers, seed, jobs, progress)

    def tables(self, draws: Array, level: float) -> dict[str, pd.DataFrame]:
        return tables.effect_tables(self.model, self.fit, draws, self.quantiles, self._tabled, level)

    def by_group(self, durations: Array | None = None) -> dict[str, pd.DataFrame]:
        at = self._tabled if durations is None else durations
        return tables.group_tables(self.model, self.fit, self.quantiles, at)

    def bounds(self, relaxations: Array, cohorts: Array | None = None) -> partial.Bounds:
        if cohorts is None:
            c = self.model.sample.c
            cohorts = partial.cohorts_in_days(c) if self._in_days else partial.default_cohorts(c, YEAR)
        return partial.all_bounds(self.model, self.fit, self.quantiles, relaxations, cohorts)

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
        return pd.DataFrame({"v": v, "inside": inside, "share": np.diff(sample.starts) @ held / len(p)})

    @cached_property
    def regression_table(self) -> tuple[pd.DataFrame, list[str], str | None]:
        """The sample under the names that `checks` uses; with the names of its controls and of its clusters."""
        sample = self.model.sample
        frame = pd.DataFrame({"y": sample.y, "c": sample.c, "d": sample.d, "z": sample.z, "district": sample.group})
        # One cluster allows no clustered errors; those of the rows are better than none.
        frame["cluster"] = sample.cluster if sample.clusters > 1 else frame.index
        if sample.net is not None:
            frame["z_net"] = sample.net
        taken = {*frame.columns, "z2", "z_net"}
        controls = [f"{name} (control)" if name in taken else name for name in self.columns.controls]
        return frame.assign(**dict(zip(controls, sample.controls, strict=True))), controls, "cluster"

    @cached_property
    def first_stage(self) -> pd.DataFrame:
        """D on the instrument alone, then given C, then as it is fitted. The first two use any net leniency."""
        frame, controls, cluster = self.regression_table
        judged = frame.assign(z=frame["z_net"]) if "z_net" in frame else frame
        models = {
            "linear": (judged, ["z"]),
            "linear, given c": (judged, ["z", "c"]),
            "fitted": (frame, ["z", "z2", "c"]),
        }
        fits = []
        for name, (rows, terms) in models.items():
            with suppress(InputError):  # too few rows
                fits.append(assumptions.first_stage(rows, controls, cluster, terms).assign(model=name))
        columns = ["model", "term", "estimate", "se", "p_value", "n", "f_classical", "f_clustered", "clusters"]
        return pd.concat(fits, ignore_index=True)[columns] if fits else pd.DataFrame(columns=columns)

    def placebo_draws(self, numbers: Sequence[int], seed: int, jobs: int = 1) -> Array:
        """[draw, curve, v], on outcomes that are drawn again from each group's Kaplan-Meier curve."""
        outcomes = placebo.Outcomes(self.model.sample)

        def one(number: int) -> Array:
            return placebo.placebo_curves(self.model, outcomes.redrawn(seed, number), self.horizons, self.quantiles)

        with ThreadPoolExecutor(jobs) as pool:
            return np.reshape(list(pool.map(one, numbers)), (len(numbers), *self.placebo_shape))

    @property
    def placebo_shape(self) -> tuple[int, int]:
        return len(self.horizons) + len(self.quantiles), len(self.model.v)

    def placebo(self, draws: Array, level: float) -> pd.DataFrame:
        actual = placebo.curves(self.model, self.fit, self.horizons, self.quantiles)
        return placebo.envelope(actual, draws, self.horizons, self.quantiles, self.model.v, level)

    def warnings(self, draws: Array, level: float) -> dict[str, str]:
        model, fit = self.model, self.fit
        # Whether a model fits the data does not depend on the values of v that were asked for.
        usual, usual_fit = model, fit
        if not np.array_equal(model.v, default_v(model.propensity)):
            usual = Model(model.sample, model.spec, model.grid)
            usual_fit = usual.fit(guide=fit)
        found = {
            "weak_instrument": cautions.weak_instrument(model, self.first_stage),
            "contradicts_kaplan_meier": cautions.contradicts_kaplan_meier(usual, usual_fit, self.horizons),
            "specification_bias": cautions.specification_bias(model, self.horizons),
            "outside_support": cautions.outside_support(fit, self.support),
            "few_clusters": cautions.few_clusters(model, self.resampling),
            "few_draws": cautions.few_draws(len(draws), level),
            "clipped": cautions.clipped(model, fit, draws, self.horizons),
        }
        return {code: sentence for code, sentence in found.items() if sentence}

    def info(self, draws: Array, level: float) -> dict[str, Any]:
        """The model, its first stage and support, its warnings, and its sizes and failures."""
        model, spec = self.model, self.model.spec
        linear = self.first_stage.head(1)[["estimate", "se", "f_clustered"]].to_numpy(float).ravel()
        slope, se, f = (float(x) if np.isfinite(x) else None for x in (linear if len(linear) else [np.nan] * 3))
        return {
            "spec": spec.name,
            "link": spec.link,
            "degree": spec.degree,
            "degree_asked": self._degree_asked,
            "fitted_rows": spec.rows,
            "net_leniency": spec.net and model.sample.net is not None,
            "resampling": self.resampling,
            "level": float(level),
            "horizons": self.horizons.tolist(),
            "grid_end": float(model.grid[-1]),
            "first_stage": {"slope": slope, "se": se, "f": f, "net": model.sample.net is not None},
            "support": [float(self.fit.propensity.min()), float(self.fit.propensity.max())],
            "warnings": self.warnings(draws, level),
            **tables.diagnostics(model, self.fit, draws),
        }
