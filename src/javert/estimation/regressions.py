"""The estimator's own rows, as a table for the regressions in `checks`."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import pandas as pd

from javert.checks import assumptions
from javert.errors import InputError
from javert.io.schemas import WEIGHT
from javert.mte.columns import Columns, effect_indicators
from javert.mte.model import Model
from javert.mte.propensity import instrument_terms
from javert.mte.spec import Array
from javert.mte.survival import CensoringWeights

_RESERVED = {
    "y",
    "c",
    "d",
    "z",
    "z2",
    "z3",
    "z4",
    "z5",
    "z_net",
    "district",
    "cluster",
    "judge",
    "case",
    "counts",
    WEIGHT,
}


@dataclass(frozen=True)
class Regressions:
    frame: pd.DataFrame  # `district` is the absorbed fixed effect, and errors are clustered on `cluster`
    instruments: list[str]
    terms: list[str]  # in the instruments, as the first stage has them
    effects: list[str]  # the fixed effects that are not absorbed
    controls: list[str]  # those, and then the controls
    bends: list[str]  # further terms in the controls, which the model has added

    @property
    def judged(self) -> pd.DataFrame:
        """The table with any net leniency as its instrument."""
        return self.frame.assign(z=self.frame["z_net"]) if "z_net" in self.frame else self.frame

    def first_stage(self) -> pd.DataFrame:
        """D on the instruments alone, then given C, then as it is fitted. The first two use any net leniency."""
        models = {
            "linear": (self.judged, self.instruments, self.controls),
            "linear, given c": (self.judged, [*self.instruments, "c"], self.controls),
            "fitted": (self.frame, [*self.terms, "c"], [*self.controls, *self.bends]),
        }
        fits = []
        for name, (rows, terms, controls) in models.items():
            with suppress(InputError):  # too few rows
                fits.append(assumptions.first_stage(rows, controls, "cluster", terms).assign(model=name))
        columns = ["model", "term", "estimate", "se", "p_value", "n", "f_classical", "f_clustered", "clusters"]
        return pd.concat(fits, ignore_index=True)[columns] if fits else pd.DataFrame(columns=columns)


def unreserved(regressors: Mapping[str, Array]) -> dict[str, Array]:
    return {f"{name} (control)" if name in _RESERVED else name: values for name, values in regressors.items()}


def build_regressions(model: Model, table: pd.DataFrame, columns: Columns) -> Regressions:
    sample = model.sample
    names = ["z"] if len(sample.instruments) == 1 else [f"z[{name}]" for name in columns.instruments]
    instruments = dict(zip(names, sample.instruments, strict=True))
    terms = instrument_terms(instruments, model.spec) | dict(model.terms.of_instrument)
    controls = unreserved(dict(zip(sample.control_names, sample.controls, strict=True)))
    bends = {f"{name} (added)": values for name, values in model.terms.of_controls.items()}
    known = {
        "z_net": sample.net,
        "judge": sample.judge,
        "case": sample.case,
        WEIGHT: sample.weight if sample.is_weighted else None,
        "counts": None if sample.flag is None else CensoringWeights(sample)(sample.weight),
    }
    frame = pd.DataFrame(
        {"y": sample.y, "c": sample.c, "d": sample.d, "z": sample.z, "district": sample.group}
        # One cluster allows no clustered errors; those of the rows are better than none.
        | {"cluster": sample.cluster if sample.clusters > 1 else sample.order}
        | {name: values for name, values in known.items() if values is not None}
        | instruments
        | terms
        | controls
        | bends
    )
    return Regressions(frame, names, list(terms), list(effect_indicators(table, columns)), list(controls), list(bends))
