"""What an instrument can identify: nothing, in which case the data are refused, or a polynomial up to some degree."""

from dataclasses import replace

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.mte.data import Columns, Sample
from javert.mte.propensity import standardise
from javert.mte.spec import Array, Specification

# A share of variance below this is rounding.
_NOTHING_LEFT = 1e-10


def judge_contrasts(table: pd.DataFrame, columns: Columns) -> int | None:
    """How many comparisons between judges of one group there are; None if the judges are unknown."""
    if not columns.judge:
        return None
    judges = table.groupby(columns.group)[columns.judge].nunique() if columns.group else table[columns.judge].nunique()
    return int(np.maximum(judges - 1, 0).sum())


def _share_left(sample: Sample, values: Array, regressors: Array) -> float:
    """The share of a variable's variance that the groups and the regressors do not explain."""
    ones = np.ones(len(values))
    within, x = sample.demean(standardise(values), ones), sample.demean(standardise(regressors), ones).T
    return float(np.mean((within - x @ np.linalg.lstsq(x, within, rcond=1e-11)[0]) ** 2))


def _arms_by_value(sample: Sample) -> pd.DataFrame:
    """For each group and value of Z, its rows and its share treated."""
    rows = pd.DataFrame({"group": sample.group, "z": sample.z, "d": sample.d})
    return rows.groupby(["group", "z"])["d"].agg(["size", "mean"]).reset_index()


def looks_left_out(sample: Sample) -> bool:
    """Whether Z is a leave-one-out rate: its values repeat, yet each belongs to one arm only, and there are many."""
    values = _arms_by_value(sample)
    repeated = values[values["size"] >= 5]
    pure = repeated.loc[repeated["mean"].isin([0, 1]), "size"].sum()
    return bool(values["z"].nunique() > 2 and pure > len(sample.z) / 2 and pure > 0.95 * repeated["size"].sum())


def refuse_unidentified(sample: Sample, columns: Columns, contrasts: int | None) -> None:
    within = f" within any '{columns.group}'" if columns.group else ""
    if contrasts == 0:
        raise InputError(
            f"There are no two judges to compare{within}, so a judge's rate varies only with the row's own treatment. "
            "Use groups in which cases are shared among judges."
        )
    for name, control in zip(columns.controls, sample.controls, strict=True):
        if (
            _share_left(sample, sample.d, control[None])
            < _NOTHING_LEFT
            < _share_left(sample, sample.d, 0 * control[None])
        ):
            raise InputError(f"The control '{name}' is the treatment under another name. Remove it.")
    if len(sample.controls) and _share_left(sample, sample.d, sample.controls) < _NOTHING_LEFT:
        raise InputError("The controls and groups together determine the treatment. Remove the control that does.")
    if _share_left(sample, sample.z, np.array([sample.c, *sample.controls])) < _NOTHING_LEFT:
        raise InputError(
            "The controls, the follow-up and the groups absorb the instrument, which leaves nothing to move the "
            "treatment. Remove the control that determines it."
        )
    values = _arms_by_value(sample)
    by_group = values.groupby("group")["mean"].agg(["size", "first", "last"]).query("size > 1")
    # In every group, one value of Z for the treated and a higher one for the rest; a binary Z can just be reversed.
    if values["z"].nunique() > 2 and (by_group.to_numpy() == [2, 1, 0]).all():
        raise InputError(
            f"The instrument is the leave-one-out rate of a single judge: it varies{within} only with the row's own "
            "treatment. Use groups in which cases are shared among judges."
        )


def identifiable(spec: Specification, sample: Sample, contrasts: int | None) -> Specification:
    """The specification, with its degree lowered if it allows that and the instrument has too few values."""
    most = len(np.unique(sample.z)) - 1 if contrasts is None else contrasts
    if spec.degree <= most:
        return spec
    if spec.lowers_degree:
        return replace(spec, degree=most)
    kind = "distinct values" if contrasts is None else "judges"
    raise InputError(
        f"The instrument has too few {kind} to identify degree {spec.degree}. Use the specification 'robust', which "
        f"lowers the degree, or set the degree to {most}."
    )
