"""Checks of the public functions' arguments."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from javert.errors import InputError

Numbers = float | Sequence[float]


def check_whole_numbers(**values: tuple[Any, int]) -> None:
    """Each value comes with the least that it may be."""
    for name, (value, least) in values.items():
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def numbers(name: str, values: Any, low: float, high: float) -> NDArray[np.float64]:
    try:
        array = np.unique(np.asarray(values, dtype=float))
    except (TypeError, ValueError):
        array = np.empty(0)
    if len(array) == 0 or not (np.isfinite(array) & (array >= low) & (array <= high)).all():
        raise InputError(f"{name} must be one or more numbers from {low:g} to {high:g}, not {values!r}.")
    return array


def listed(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(() if names is None else names)
