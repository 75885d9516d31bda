"""The models that the workflow estimates from the analysis table."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.mte.data import Columns, Sample, build_sample
from javert.mte.model import Model
from javert.mte.spec import PRESETS, Array, Specification, grid_in_days, horizons, specification


@dataclass(frozen=True)
class Estimator:
    """The settings that define the main model."""

    spec: str
    link: str | None
    degree: int | None
    rows: str | None
    controls: list[str]
    cluster: str | None
    grid: list[float]
    v: list[float]

    def name(self, variant: str) -> str:
        """The preset that a variant uses: "alternative" is the one that "main" is not."""
        return next(name for name in PRESETS if (name == self.spec) != (variant == "alternative"))


def build_model(
    table: pd.DataFrame,
    settings: Estimator,
    variant: str = "main",
    from_year: int | None = 0,
    processing_in_first_stage: bool = False,
) -> Model:
    """One of main, alternative, naive, later and processing. All but later share the main model's v."""
    spec = specification(settings.spec, settings.link, settings.degree, settings.rows)
    columns = Columns(
        group="district" if "district" in table else None,
        cluster=settings.cluster,
        controls=settings.controls,
    )
    grid, v = (np.unique(values) if values else None for values in (settings.grid, settings.v))
    if variant in ("later", "processing"):
        needed = "start_year" if variant == "later" else "processing_days"
        if needed not in table:
            raise InputError(f"It needs the column {needed}.")
    if variant == "later":
        if from_year is None:
            raise InputError("It needs period.later_sample_from in the profile.")
        table = table[table["start_year"] >= from_year]
        sample = build_sample(table, columns, f"The sample of cases from {from_year}")
        return _model(sample, spec, None if grid is None else grid[grid < sample.c.max()], v)
    main = _model(build_sample(table, columns, "The analysis table"), spec, grid, v)
    if variant == "alternative":
        return _model(main.sample, PRESETS[settings.name(variant)], grid, main.v)
    if variant == "naive":
        return Model(main.sample, replace(spec, censoring=False), main.grid, main.v)
    if variant == "processing" and "processing_days" not in settings.controls:
        sample = build_sample(
            table.dropna(subset="processing_days"),
            replace(columns, controls=[*settings.controls, "processing_days"]),
        )
        spec = replace(spec, first_stage_controls=None if processing_in_first_stage else len(settings.controls))
        return Model(sample, spec, main.grid[main.grid < sample.c.max()], main.v)
    return main


def _model(sample: Sample, spec: Specification, grid: Array | None, v: Array | None) -> Model:
    return Model(sample, spec, grid_in_days(sample.y, sample.c, spec.grid_end) if grid is None else grid, v)


def reported_horizons(model: Model, most_years: int) -> Array:
    return horizons(model.grid, most_years, model.sample.c.max())


def point_dmte(model: Model) -> Array:
    """[y, v]."""
    dmtr = model.fit().dmtr()
    return np.asarray(dmtr[1] - dmtr[0])
