"""From values of the controls, as a user writes them, to the population whose effects are reported."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from javert.errors import DoubtfulInputWarning, InputError, first_few
from javert.estimator.analysis import Analysis
from javert.estimator.inputs.column_kinds import category_levels
from javert.estimator.inputs.columns import is_category
from javert.estimator.model.distribution_regression import Population
from javert.estimator.model.terms import LEAST_ROWS
from javert.io.values import parse_numbers


def at_values(analysis: Analysis, values: Mapping[str, Any]) -> Population:
    """Everyone, with those controls set to one value each."""
    _require_interacted(analysis, values)
    sample = analysis.model.sample
    chosen: dict[str, float] = {}
    for control, given in _parsed(analysis, values).items():
        column = analysis.table[control]
        if len(given) != 1:
            raise InputError(f"Give one value of '{control}'. For the rows with any of several, use a subgroup.")
        if is_category(column):
            _require_rows(column.isin(given).sum(), {control: given})
            own = [name for name, of in zip(sample.control_names, sample.control_columns, strict=True) if of == control]
            chosen |= {name: float(name == f"{control}={given[0]}") for name in own}
            continue
        chosen[control] = given[0]
        if not column.min() <= given[0] <= column.max():
            message = f"'{control}' runs from {column.min():g} to {column.max():g}, so {given[0]:g} is extrapolated."
            warnings.warn(message, DoubtfulInputWarning, stacklevel=3)
    return Population(values=chosen)


def subgroup(analysis: Analysis, values: Mapping[str, Any]) -> Population:
    """The rows that have those values, with their own mix of the other controls and their own propensity scores."""
    _require_interacted(analysis, values)
    return Population(rows=rows_with(analysis, values)[analysis.model.sample.order])


def rows_with(analysis: Analysis, values: Mapping[str, Any]) -> np.ndarray:
    """Mark the rows of the table that have those values."""
    parsed = _parsed(analysis, values)
    for control, given in parsed.items():
        column = analysis.table[control]
        # A band of ages may pass over some that nobody has. Any other value that nobody has is a slip.
        is_band = not is_category(column) and bool((np.diff(np.unique(given)) == 1).all())
        absent = [value for value in given if not (column == value).any()]
        if absent and not is_band and len(absent) < len(given):
            levels = first_few(map(repr, column.value_counts().index), 8)
            raise InputError(f"No row has {control} = {first_few(map(repr, absent))}. Its values are {levels}.")
    rows = np.all([analysis.table[control].isin(given) for control, given in parsed.items()], axis=0)
    _require_rows(rows.sum(), parsed)
    return np.asarray(rows)


def _require_rows(count: int, values: Mapping[str, list[Any]]) -> None:
    if count < LEAST_ROWS:
        asked = " and ".join(f"{control} = {first_few(given)}" for control, given in values.items())
        raise InputError(f"{count} rows have {asked}, but a separate effect needs at least {LEAST_ROWS}.")


def _require_interacted(analysis: Analysis, values: Mapping[str, Any]) -> None:
    sample = analysis.model.sample
    columns = zip(sample.control_names, sample.control_columns, strict=True)
    interacted = {column for name, column in columns if name in analysis.model.terms.interacted}
    for control in values if isinstance(values, Mapping) else ():
        if str(control) not in interacted:
            raise InputError(
                f"The effect does not vary with '{control}' in this model. Use 'robust', with '{control}' among the "
                f"controls, and in `interact` if you give that. At least {LEAST_ROWS} rows must differ in it."
            )


def _parsed(analysis: Analysis, values: Mapping[str, Any]) -> dict[str, list[Any]]:
    """Each value is read as its column was."""
    if not isinstance(values, Mapping) or not values:
        raise InputError("Give the controls and their values, as in {'age': 30, 'offence': 'theft'}.")
    parsed = {}
    for name, value in values.items():
        control = str(name)
        if control not in analysis.columns.controls:
            raise InputError(f"A subgroup is defined by the controls. Add '{control}' to them.")
        given = pd.Series(list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value])
        if is_category(analysis.table[control]):
            given = category_levels(given)
        else:
            given = parse_numbers(given.to_frame(control), "The chosen value")[control]
        if given.empty or given.isna().any():
            raise InputError(f"The chosen value of '{control}' is missing.")
        parsed[control] = given.tolist()
    return parsed
