"""The estimator's public face."""

import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from javert.analysis.table import clean_table
from javert.cores import usable_cores
from javert.errors import InputError
from javert.estimation import summary
from javert.estimation.fitted import Fitted
from javert.estimation.rivals import rival_estimates
from javert.io.values import as_text
from javert.io.write import write_csv, write_json
from javert.mte import bounds
from javert.mte.data import Columns
from javert.mte.partial import Bounds
from javert.mte.spec import PRESETS, QUANTILES, Array, Specification, specification

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Bounds", "Estimate", "estimate"]

Numbers = float | Sequence[float]


class Estimate:
    """What `estimate` returns; not built directly. docs/estimator.md describes each table."""

    def __init__(
        self,
        fitted: Fitted,
        draws: Array,
        info: dict[str, Any],
        jobs: int,
        robust: "Callable[[], Estimate] | None" = None,
    ) -> None:
        self._fitted, self._jobs, self._estimate_robust = fitted, jobs, robust
        self._tables = fitted.tables(draws, info["level"])
        self.dmtr: pd.DataFrame = self._tables["dmtr"]
        self.dmte: pd.DataFrame = self._tables["dmte"]
        self.qmtr: pd.DataFrame = self._tables["qmtr"]
        self.qmte: pd.DataFrame = self._tables["qmte"]
        self.rmte: pd.DataFrame = self._tables["rmte"]
        self.bands: pd.DataFrame = self._tables["bands"]
        self.constancy: pd.DataFrame = self._tables["constancy"]
        self.first_stage: pd.DataFrame = fitted.first_stage
        self.rows: pd.DataFrame = fitted.table
        self.propensity: pd.Series = fitted.propensity
        self.support: pd.DataFrame = fitted.support
        self.info: dict[str, Any] = info | fitted.info(draws, info["level"])
        self.warnings: dict[str, str] = self.info["warnings"]

    def by_group(self, durations: Numbers | None = None) -> dict[str, pd.DataFrame]:
        """Each group's "dmte", "qmte" and "rmte", with the responses. `durations` must be grid points."""
        at = None if durations is None else _numbers("durations", durations, 0, np.inf)
        if at is not None and not np.isin(at, self._fitted.model.grid).all():
            raise InputError("durations must be points of the grid, which dmte['y'] lists.")
        return self._fitted.by_group(at)

    def bounds(self, relaxations: Numbers = (), cohorts: Numbers | None = None) -> Bounds:
        """Bounds without random censoring. `relaxations` are values of B; `cohorts`, of C to condition on."""
        c = self._fitted.model.sample.c
        at = None if cohorts is None else _numbers("cohorts", cohorts, c.min(), c.max())
        try:
            slack = np.array(() if relaxations is None else relaxations, dtype=float).ravel()
        except (TypeError, ValueError):
            raise InputError(f"relaxations must be numbers, such as [0.05, 0.1], not {relaxations!r}.") from None
        return self._fitted.bounds(slack, at)

    def mte(self) -> pd.DataFrame:
        """The unrestricted MTE. Raises InputError if the data contradict the support assumption."""
        bounds.check_support(self._fitted.model.sample, self._fitted.model.grid)
        return self.rmte.drop(columns="tau_max")

    def placebo(self, draws: int = 99, seed: int | None = None) -> pd.DataFrame:
        """The DMTE and QMTE beside what this model finds where no effect exists, with a test of each slope."""
        seed = self.info["seed"] if seed is None else seed
        _check_whole_numbers(draws=(draws, 1), seed=(seed, 0))
        with threadpool_limits(1):
            return self._fitted.placebo(self._fitted.placebo_draws(range(draws), seed, self._jobs), self.info["level"])

    def comparisons(self) -> pd.DataFrame:
        """2SLS at each horizon and on the censored duration, and IV quantile regression."""
        return rival_estimates(self._fitted)

    @cached_property
    def _robust(self) -> "Estimate | str | None":
        """`robust` on the same data if no specification was chosen, or why it cannot be estimated."""
        try:
            return self._estimate_robust() if self._estimate_robust else None
        except InputError as error:
            return f"The specification 'robust' cannot be estimated here. {error}"

    def summary(self) -> str:
        """The first stage, the support and the warnings; then the sample, and the effects at three values of v."""
        shown = [self, self._robust] if isinstance(self._robust, Estimate) else [self]
        lines = ["SIMULATED DATA: these are not the paper's results."] if self.info["simulated"] else []
        lines += summary.design_lines(self.info, self.support)
        lines += [line for one in shown for line in summary.warning_lines(one.info)]
        lines += ["", *(summary.model_line(one.info) for one in shown)]
        if isinstance(self._robust, Estimate):
            lines.append("The tables hold 'paper'. Ask for 'robust', which is recommended, to get its tables.")
        elif self._robust:
            lines.append(self._robust)
        table = summary.effects_table({one.info["spec"]: one._tables for one in shown}, self.info["horizons"])
        return "\n".join([*lines, *summary.sample_lines(self.info), "", table])

    def plot(self) -> "Figure":
        """The DMTE, QMTE and RMTE against v, as a matplotlib figure that names any warnings."""
        from javert.exhibits.overview import overview

        return overview(self.dmte, self.qmte, self.rmte, self.info)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write each table as CSV, and `info` as info.json."""
        by_group = {f"group_{name}": table for name, table in self.by_group().items()}
        design = {"first_stage": self.first_stage, "support": self.support}
        for name, table in (self._tables | by_group | design).items():
            marked = table.assign(data_source="simulated") if self.info["simulated"] else table
            write_csv(marked, Path(folder) / f"{name}.csv")
        write_json(self.info, Path(folder) / "info.json")


def _check_whole_numbers(**values: tuple[Any, int]) -> None:
    for name, (value, least) in values.items():
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")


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
    spec: str | None = None,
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
    effects; `cluster` defaults to the group, else the row. `spec` is "robust" (recommended), "series" or
    "paper"; with none, the tables are the paper's and the summary shows both it and "robust". `link`, `degree` and
    `rows` override `spec`. Read `warnings` in the result before its tables.
    Rows with missing values are dropped with a warning and counted in `info`.
    Raises InputError on anything that cannot be estimated. See docs/estimator.md.
    """
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"estimate needs a pandas DataFrame, not {type(frame).__name__}.")
    _check_whole_numbers(bootstrap=(bootstrap, 0), seed=(seed, 0), jobs=(1 if jobs is None else jobs, 1))
    taus = _numbers("quantiles", QUANTILES if quantiles is None else quantiles, 0, 1)
    if not (isinstance(level, Real) and 0 < level < 1 and taus[0] > 0 and taus[-1] < 1):
        raise InputError("level and quantiles must lie strictly between 0 and 1, as 0.9 does.")
    chosen, source = (
        specification("paper" if spec is None else spec, link, degree, rows),
        frame.attrs.get("source", "the table"),
    )
    controls = [controls] if isinstance(controls, str) else list(() if controls is None else controls)
    rate = f"leave-one-out rate by {judge}" if judge else instrument
    net = f"net leniency of {judge}" if judge else None
    columns = Columns(outcome, censoring, treatment, rate, group, cluster, controls, judge, net)
    table, reasons = clean_table(frame, columns, judge, source)
    table = table[(reasons == "").to_numpy()]
    dropped = {str(reason): int(n) for reason, n in reasons[reasons != ""].value_counts().items()}
    info = {
        "simulated": "data_source" in frame and bool(as_text(frame["data_source"]).eq("simulated").any()),
        "level": float(level),
        "seed": int(seed),
        "dropped": dropped,
    }
    durations = None if grid is None else _numbers("grid", grid, 0, np.inf)
    resistances = None if v is None else _numbers("v", v, 0, 1)
    run = _Run(table, columns, durations, taus, source, bootstrap, jobs or usable_cores(), progress, info)
    result = run.estimate(chosen, resistances, beside_robust=(spec, link, degree, rows) == (None,) * 4)
    if dropped:
        warnings.warn(f"Dropped {sum(dropped.values())} of {len(frame)} rows: {dropped}", stacklevel=2)
    return result


@dataclass(frozen=True)
class _Run:
    """What two specifications on one table share."""

    table: pd.DataFrame
    columns: Columns
    grid: Array | None
    quantiles: Array
    source: str
    draws: int
    jobs: int
    progress: bool
    info: dict[str, Any]

    def estimate(self, spec: Specification, v: Array | None, beside_robust: bool = False) -> Estimate:
        # Draws are the unit of parallel work; threaded sums would also vary with the core count.
        with threadpool_limits(1):
            fitted = Fitted(
                self.table, self.columns, spec, grid=self.grid, v=v, quantiles=self.quantiles, source=self.source
            )
            draws = fitted.draws(range(self.draws), self.info["seed"], self.jobs, self.progress)
            robust = partial(self.estimate, PRESETS["robust"], fitted.model.v) if beside_robust else None
            return Estimate(fitted, draws, self.info, self.jobs, robust)
