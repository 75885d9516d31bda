"""A user's own units and words, applied to the figures of `overview`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from javert.errors import InputError
from javert.exhibits.build import in_words
from javert.exhibits.canvas import draw
from javert.exhibits.marks import Drawing
from javert.exhibits.overview import Units
from javert.exhibits.wording import no_curve_lines, warning_lines

_WORDS = {"treatment": "treatment", "event": "the event", "instrument": "instrument"}


@dataclass(frozen=True)
class Look:
    info: Mapping[str, Any]
    units: Units
    words: Mapping[str, str]

    @classmethod
    def of(
        cls, info: Mapping[str, Any], outcome: str, unit: str | None, per: float, labels: Mapping[str, str] | None
    ) -> "Look":
        if not isinstance(labels, Mapping | None) or set(labels or ()).difference(_WORDS):
            raise InputError(f"labels can name the {', '.join(_WORDS)}, as in {{'treatment': 'training'}}.")
        if not (isinstance(per, Real) and 0 < per < np.inf) or (per != 1 and not unit):
            raise InputError("per must be a positive number, and comes with a unit, as in unit='years', per=365.")
        return cls(info, Units(unit or info["unit"], per, outcome, info["censored"]), _WORDS | dict(labels or {}))

    def draw(self, drawing: Drawing) -> Figure:
        notices = [*no_curve_lines([self.info]), *warning_lines([self.info])]
        return draw(in_words(replace(drawing, warnings=notices), self.words), self.info["simulated"])
