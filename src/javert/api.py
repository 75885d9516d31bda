"""The estimator's public face."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from math import inf
from typing import Any

import pandas as pd
from threadpoolctl import threadpool_limits

from javert.arguments import Numbers, check_whole_numbers, follow_up, listed, numbers, one_column, pandas_frame
from javert.cores import usable_cores
from javert.errors import InputError, NeedsRobustError
from javert.estimator.analysis import Analysis
from javert.estimator.arrays import Array
from javert.estimator.inputs.columns import Columns
from javert.estimator.inputs.request import Request
from javert.estimator.model.bound_tables import Bounds
from javert.estimator.specification import QUANTILES, Intervals, Roles, Specification, beside, model_spec
from javert.io.totals import without_totals
from javert.io.values import as_text
from javert.result import Estimate

__all__ = ["Bounds", "Estimate", "Specification", "estimate"]


def estimate(
    frame: pd.DataFrame,
    *,
    outcome: str | Sequence[str] = Roles.outcome,
    censoring: str | Sequence[str] | float | date | None = None,
    event: str | None = None,
    treatment: str = Roles.treatment,
    instrument: str | Sequence[str] = Roles.instrument,
    judge: str | None = None,
    group: str | None = None,
    cluster: str | None = None,
    controls: Sequence[str] = (),
    interact: Sequence[str] | None = None,
    weights: str | None = None,
    spec: str | Specification | None = None,
    link: str | None = None,
    degree: int | None = None,
    rows: str | None = None,
    grid: Numbers | None = None,
    v: Numbers | None = None,
    quantiles: Numbers | None = None,
    bootstrap: int = Intervals.bootstrap,
    level: float = Intervals.level,
    seed: int = Intervals.seed,
    jobs: int | None = None,
    progress: bool = False,
) -> Estimate:
    """Estimate distributional, quantile and restricted-mean marginal treatment effects.

    `outcome` is min(time to event, follow-up), or a pair of columns with its start and end. `censoring` is the
    follow-up, "c" by default; where only a 0/1 flag of the event is known, name that as `event` instead. With
    neither, the outcome is never censored, and may be on any scale.
    `instrument` is one column or several; with `judge`, it is that column's leave-one-out treatment rate. `group` adds
    fixed effects; `cluster` defaults to the group, else the row. `controls` may be text or categories; `interact` names
    those that may change the effect, under "robust" all by default. `weights` are sampling weights.
    `spec` is "robust" (recommended), "series", "paper" or a `Specification`; with none, the tables are the paper's and
    the summary shows both it and "robust". `link`, `degree`, `rows` and `interact` override `spec`.

    Read `warnings` in the result before its tables. Rows with missing values are dropped with a warning and counted
    in `info`. Raises InputError on anything that cannot be estimated. See docs/estimator.md.
    """
    frame = pandas_frame(frame)
    intervals = Intervals(bootstrap=bootstrap, level=level, seed=seed)
    check_whole_numbers(jobs=(1 if jobs is None else jobs, 1))
    taus = numbers("quantiles", QUANTILES if quantiles is None else quantiles, 0, 1)
    if taus[0] == 0 or taus[-1] == 1:
        raise InputError("quantiles must lie strictly between 0 and 1, as 0.25 does.")
    overrides: dict[str, Any] = {"link": link, "degree": degree, "rows": rows, "interact": interact}
    choices = spec if isinstance(spec, Specification) else Specification(spec)
    choices = replace(choices, **{name: value for name, value in overrides.items() if value is not None})
    request = Request(
        outcome=outcome,
        censoring=follow_up(censoring, frame.columns),
        event=one_column("event", event),
        treatment=treatment,
        instrument=instrument,
        judge=one_column("judge", judge),
        group=one_column("group", group),
        cluster=one_column("cluster", cluster),
        controls=listed(controls),
        weights=one_column("weights", weights),
        fixed_effects=choices.fixed_effects,
        first_cases=choices.first_cases,
    )
    source = frame.attrs.get("source", "the table")
    if "source" not in frame.attrs:  # a file's reader has already looked for totals
        (frame,) = without_totals([frame], source)
    prepared = request.prepare(frame, source)
    used = (prepared.reasons == "").to_numpy()
    dropped = {str(reason): int(n) for reason, n in prepared.reasons[~used].value_counts().items()}
    if dropped and not used.any():
        raise InputError(f"{source} has no complete rows that can be used. Dropped: {dropped}.")
    in_days = prepared.from_dates or (
        prepared.columns.outcome in frame and frame[prepared.columns.outcome].dtype.kind == "m"
    )
    info: dict[str, Any] = {
        "simulated": "data_source" in frame and bool(as_text(frame["data_source"]).eq("simulated").any()),
        "level": intervals.level,
        "seed": intervals.seed,
        "dropped": dropped,
        "dropped_in_rates": prepared.dropped_in_rates,
        "warnings": prepared.warnings,
        "unit": "days" if in_days else None,
    }
    run = _Run(
        given=frame[used],
        table=prepared.table[used],
        columns=prepared.columns,
        from_dates=prepared.from_dates,
        grid=None if grid is None else numbers("grid", grid, 0 if prepared.columns.ending else -inf, inf),
        quantiles=taus,
        source=source,
        draws=intervals.bootstrap,
        jobs=jobs or usable_cores(),
        progress=progress,
    )
    if prepared.columns.ending is None and not (choices.name or choices.link):
        choices = replace(choices, name="robust")
        info["instead_of_paper"] = "the outcome is never censored"
    result = run.chosen(choices, None if v is None else numbers("v", v, 0, 1), info)
    if dropped:
        still = f". {count} of them count in their judges' rates" if (count := prepared.dropped_in_rates) else ""
        warnings.warn(f"Dropped {sum(dropped.values())} of {len(frame)} rows: {dropped}{still}", stacklevel=2)
    return result


@dataclass(frozen=True)
class _Run:
    """What two specifications on one table share."""

    given: pd.DataFrame  # the rows in use, with all the user's columns
    table: pd.DataFrame
    columns: Columns
    from_dates: bool
    grid: Array | None
    quantiles: Array
    source: str
    draws: int
    jobs: int
    progress: bool

    def chosen(self, choices: Specification, v: Array | None, info: dict[str, Any]) -> Estimate:
        """With no preset named: the paper's with `robust` beside it, or `robust` alone if only it can be fitted."""
        try:
            return self.estimate(choices, v, info)
        except NeedsRobustError as error:
            if choices.name or choices.link:
                raise
            return self.estimate(replace(choices, name="robust"), v, info | {"instead_of_paper": error.reason})

    def estimate(self, choices: Specification, v: Array | None, info: dict[str, Any]) -> Estimate:
        # Draws are the unit of parallel work; threaded sums would also vary with the core count.
        with threadpool_limits(1):
            analysis = Analysis(
                self.table,
                self.columns,
                model_spec(choices),
                grid=self.grid,
                v=v,
                quantiles=self.quantiles,
                in_days=self.from_dates,
                source=self.source,
            )
            draws = analysis.draws(range(self.draws), info["seed"], self.jobs, self.progress)
            robust = beside(choices, "robust")
            user_chose_no_model = choices == replace(robust, name=None)
            other = partial(self.estimate, robust, analysis.model.v, info) if user_chose_no_model else None
            return Estimate(analysis, draws, info, self.jobs, self.given, other)
