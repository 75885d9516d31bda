"""The estimator's public face."""

import os
import warnings
from collections.abc import Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from javert.analysis.table import clean_table
from javert.cores import usable_cores
from javert.errors import InputError
from javert.io.values import as_text
from javert.io.write import write_csv, write_json
from javert.mte import bounds, partial, tables
from javert.mte.bootstrap import run_draws
from javert.mte.data import Columns, build_sample
from javert.mte.model import Fit, Model
from javert.mte.partial import Bounds
from javert.mte.spec import QUANTILES, YEAR, Array, horizons, specification

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Bounds", "Estimate", "estimate"]

Numbers = float | Sequence[float]


class Estimate:
    """What `estimate` returns; not built directly. docs/estimator.md describes each table."""

    def __init__(self, model: Model, fit: Fit, draws: Array, quantiles: Array, info: dict[str, Any]) -> None:
        self._model, self._fit, self._quantiles = model, fit, quantiles
        longest = model.sample.c.max()  # taken for days only if it exceeds 365, as the default grid takes it
        self._horizons = horizons(model.grid, follow_up=longest if longest > YEAR else None)
        self._tables = tables.effect_tables(model, fit, draws, quantiles, self._horizons, info["level"])
        self.dmtr: pd.DataFrame = self._tables["dmtr"]
        self.dmte: pd.DataFrame = self._tables["dmte"]
        self.qmtr: pd.DataFrame = self._tables["qmtr"]
        self.qmte: pd.DataFrame = self._tables["qmte"]
        self.rmte: pd.DataFrame = self._tables["rmte"]
        self.bands: pd.DataFrame = self._tables["bands"]
        self.constancy: pd.DataFrame = self._tables["constancy"]
        self.info: dict[str, Any] = info | tables.diagnostics(model, fit, draws)

    def by_group(self, durations: Numbers | None = None) -> dict[str, pd.DataFrame]:
        """Each group's "dmte", "qmte" and "rmte", with the responses. `durations` must be grid points."""
        at = self._horizons if durations is None else _numbers("durations", durations, 0, np.inf)
        if not np.isin(at, self._model.grid).all():
            raise InputError("durations must be points of the grid, which dmte['y'] lists.")
        return tables.group_tables(self._model, self._fit, self._quantiles, at)

    def bounds(self, relaxations: Numbers = (), cohorts: Numbers | None = None) -> Bounds:
        """Bounds without random censoring. `relaxations` are values of B; `cohorts`, of C to condition on."""
        c = self._model.sample.c
        at = partial.default_cohorts(c, YEAR) if cohorts is None else _numbers("cohorts", cohorts, c.min(), c.max())
        try:
            slack = np.array(() if relaxations is None else relaxations, dtype=float).ravel()
        except (TypeError, ValueError):
            raise InputError(f"relaxations must be numbers, such as [0.05, 0.1], not {relaxations!r}.") from None
        return partial.all_bounds(self._model, self._fit, self._quantiles, slack, at)

    def mte(self) -> pd.DataFrame:
        """The unrestricted MTE. Raises InputError if the data contradict the support assumption."""
        bounds.check_support(self._model.sample, self._model.grid)
        return self.rmte.drop(columns="tau_max")

    def summary(self) -> str:
        """The sample, what went wrong if anything, and the effects at three values of v."""
        info, v = self.info, self._model.v
        lines = [
            *(["SIMULATED DATA: these are not the paper's results."] if info["simulated"] else []),
            f"Specification '{info['spec']}': {info['link']} link, degree {info['degree']}, rows: "
            f"{info['fitted_rows']}",
            f"{info['rows']:,} rows ({info['treated']:,} treated), {info['groups']:,} groups, "
            f"{info['clusters']:,} clusters",
            *(f"Dropped {count:,} rows: {reason}" for reason, count in info["dropped"].items()),
            f"Propensity scores moved into (0, 1): {info['propensity_trimmed']:,}",
            f"Failed fits: {info['failed_fits']} of {info['fits']}; in {info['draws']} bootstrap draws: "
            f"{info['failed_bootstrap_fits']}",
            f"Raw DMTR outside [0, 1]: {info['share_below_zero'] + info['share_above_one']:.1%}; "
            f"out of order: {info['share_out_of_order']:.1%}",
            *([f"Brackets hold pointwise {info['level']:.0%} intervals."] if info["draws"] else []),
        ]
        quartiles = self.qmte["tau"].isin([0.25, 0.5, 0.75]) | (len(self._quantiles) <= 8)
        shown = pd.concat(
            [
                frame.assign(effect=label, digits=digits)
                for frame, label, digits in (
                    (
                        self.dmte[self.dmte["y"].isin(self._horizons)],
                        self.dmte["y"].map("DMTE({:g})".format),
                        3,
                    ),
                    (self.qmte[quartiles], self.qmte["tau"].map("QMTE({:g})".format), 1),
                    (self.rmte, "RMTE", 1),
                )
                if len(frame)
            ]
        )
        shown = shown[shown["v"].isin(v[[len(v) // 4, len(v) // 2, 3 * len(v) // 4]])]
        shown["cell"] = [_cell(row) for row in shown.itertuples()]
        table = shown.pivot(index="effect", columns="v", values="cell").loc[shown["effect"].unique()]
        table = table.rename(columns="v = {:.3f}".format).rename_axis(index=None, columns=None)
        return "\n".join([*lines, "", table.to_string()])

    def plot(self) -> "Figure":
        """The DMTE, QMTE and RMTE against v, as a matplotlib figure."""
        from javert.exhibits.overview import overview

        return overview(self.dmte, self.qmte, self.rmte, list(self._horizons), self.info["simulated"])

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write each table as CSV, and `info` as info.json."""
        by_group = {f"group_{name}": table for name, table in self.by_group().items()}
        for name, table in (self._tables | by_group).items():
            marked = table.assign(data_source="simulated") if self.info["simulated"] else table
            write_csv(marked, Path(folder) / f"{name}.csv")
        write_json(self.info, Path(folder) / "info.json")


def _cell(row: Any) -> str:
    if np.isnan(row.estimate):
        return "not identified"
    interval = "" if np.isnan(row.lower) else f" [{row.lower:.{row.digits}f}, {row.upper:.{row.digits}f}]"
    return f"{row.estimate:.{row.digits}f}{interval}"


def _numbers(name: str, values: Any, low: float, high: float) -> Array:
    try:
        array = np.unique(np.asarray(values, dtype=float))
    except (TypeError, ValueError):
        array = np.empty(0)
    if len(array) == 0 or not (np.isfinite(array) & (array >= low) & (array <= high)).all():
        raise InputError(f"{name} must be one or more numbers from {low:g} to {high:g}, not {values!r}.")
    return array


def estimate(
    frame: pd.DataFrame,
    *,
    outcome: str = "y",
    censoring: str = "c",
    treatment: str = "d",
    instrument: str = "z",
    judge: str | None = None,
    group: str | None = None,
    cluster: str | None = None,
    controls: Sequence[str] = (),
    spec: str = "paper",
    link: str | None = None,
    degree: int | None = None,
    rows: str | None = None,
    grid: Numbers | None = None,
    v: Numbers | None = None,
    quantiles: Numbers | None = None,
    bootstrap: int = 399,
    level: float = 0.9,
    seed: int = 0,
    jobs: int | None = None,
    progress: bool = False,
) -> Estimate:
    """Estimate distributional, quantile and restricted-mean marginal treatment effects.

    `outcome` is min(time to event, follow-up), `censoring` the follow-up and `treatment` 0 or 1.
    With `judge`, the instrument is that column's leave-one-out treatment rate. `group` adds fixed
    effects; `cluster` defaults to the group, else the row. `link`, `degree` and `rows` override `spec`.
    Rows with missing values are dropped with a warning and counted in `info`.
    Raises InputError on anything that cannot be estimated. See docs/estimator.md.
    """
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"estimate needs a pandas DataFrame, not {type(frame).__name__}.")
    for name, value, least in (
        ("bootstrap", bootstrap, 0),
        ("seed", seed, 0),
        ("jobs", 1 if jobs is None else jobs, 1),
    ):
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    taus = _numbers("quantiles", QUANTILES if quantiles is None else quantiles, 0, 1)
    if not (isinstance(level, Real) and 0 < level < 1 and taus[0] > 0 and taus[-1] < 1):
        raise InputError("level and quantiles must lie strictly between 0 and 1, as 0.9 does.")
    chosen, source = specification(spec, link, degree, rows), frame.attrs.get("source", "the table")
    controls = [controls] if isinstance(controls, str) else list(() if controls is None else controls)
    rate = f"leave-one-out rate by {judge}" if judge else instrument
    columns = Columns(outcome, censoring, treatment, rate, group, cluster, controls)
    table, reasons = clean_table(frame, columns, judge, source)
    sample = build_sample(table[(reasons == "").to_numpy()], columns, source)
    if dropped := {str(reason): int(n) for reason, n in reasons[reasons != ""].value_counts().items()}:
        warnings.warn(f"Dropped {sum(dropped.values())} of {len(frame)} rows: {dropped}", stacklevel=2)
    info = {
        "simulated": "data_source" in frame and bool(as_text(frame["data_source"]).eq("simulated").any()),
        **{"spec": spec, "link": chosen.link, "degree": chosen.degree, "fitted_rows": chosen.rows},
        **{"level": float(level), "seed": int(seed), "dropped": dropped},
    }
    # Draws are the unit of parallel work; threaded sums would also vary with the core count.
    with threadpool_limits(1):
        model = Model(
            sample,
            chosen,
            None if grid is None else _numbers("grid", grid, 0, np.inf),
            None if v is None else _numbers("v", v, 0, 1),
        )
        fit = model.checked_fit()
        draws = run_draws(model, fit, range(bootstrap), seed, jobs or usable_cores(), progress)
        return Estimate(model, fit, draws, taus, info)
