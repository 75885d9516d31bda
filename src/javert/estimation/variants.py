"""The models that the workflow estimates from the analysis table."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.estimation.fitted import Fitted
from javert.mte.data import Columns
from javert.mte.spec import PRESETS, Array, Specification, specification


@dataclass(frozen=True)
class Estimator:
    """The settings that define the main model and its variants."""

    spec: str
    link: str | None
    degree: int | None
    rows: str | None
    controls: list[str]
    cluster: str | None
    grid: list[float]
    v: list[float]
    processing_in_first_stage: bool = False
    horizon_years: int = 8
    later_sample_from: int | None = None

    def name(self, variant: str) -> str:
        """The preset that a variant uses. "alternative" is the paper's, unless "main" already is."""
        if variant == "alternative":
            return "series" if self.spec == "paper" else "paper"
        return "robust" if variant == "robust" else self.spec


def fit_variant(table: pd.DataFrame, settings: Estimator, variant: str = "main") -> Fitted:
    """One of main, alternative, robust, naive, later and processing. All but later share the main model's v."""
    spec = specification(settings.spec, settings.link, settings.degree, settings.rows)
    columns = Columns(
        group="district" if "district" in table else None,
        cluster=settings.cluster,
        controls=settings.controls,
        judge="judge" if "z_net" in table and "judge" in table else None,
        net="z_net" if "z_net" in table else None,
    )
    grid, v = (np.unique(values) if values else None for values in (settings.grid, settings.v))

    def fitted(
        rows: pd.DataFrame, columns: Columns, spec: Specification, grid: Array | None, v: Array | None, source: str
    ) -> Fitted:
        if grid is not None and rows is not table:  # a smaller sample may be followed for less long
            grid = grid[grid < rows["c"].max()]
        return Fitted(
            rows, columns, spec, grid=grid, v=v, in_days=True, most_years=settings.horizon_years, source=source
        )

    if variant == "later":
        if settings.later_sample_from is None or "start_year" not in table:
            raise InputError("It needs the column start_year, and period.later_sample_from in the profile.")
        rows = table[table["start_year"] >= settings.later_sample_from]
        return fitted(rows, columns, spec, grid, v, f"The sample of cases from {settings.later_sample_from}")
    source = "The analysis table"
    main = fitted(table, columns, spec, grid, v, source)
    if variant in ("alternative", "robust"):
        return fitted(table, columns, PRESETS[settings.name(variant)], grid, main.model.v, source)
    if variant == "naive":
        return fitted(table, columns, replace(spec, censoring=False), main.model.grid, main.model.v, source)
    if variant == "processing" and "processing_days" not in settings.controls:
        if "processing_days" not in table:
            raise InputError("It needs the column processing_days.")
        columns = replace(columns, controls=[*settings.controls, "processing_days"])
        spec = replace(
            spec, first_stage_controls=None if settings.processing_in_first_stage else len(settings.controls)
        )
        return fitted(table.dropna(subset="processing_days"), columns, spec, main.model.grid, main.model.v, source)
    return main


def fit_specifications(table: pd.DataFrame, settings: Estimator) -> dict[str, Fitted]:
    """By variant, the main model and each other specification that the data allow."""
    fits = {"main": fit_variant(table, settings)}
    for variant in ("alternative", "robust"):
        if settings.name(variant) != settings.spec:
            with suppress(InputError):
                fitted = fit_variant(table, settings, variant)
                fitted.model.checked_fit()
                fits[variant] = fitted
    return fits
