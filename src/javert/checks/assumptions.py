"""The first stage, balance and monotonicity (Tables D.1 to D.3 and J.2). C and processing time are in years."""

from collections.abc import Sequence

import pandas as pd

from javert.checks.regression import regress
from javert.errors import InputError
from javert.mte.spec import YEAR


def _in_years(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(**{name: table[name] / YEAR for name in ("c", "processing_days") if name in table})


def first_stage(
    table: pd.DataFrame, controls: Sequence[str], cluster: str | None, terms: Sequence[str] = ("z", "z2", "c")
) -> pd.DataFrame:
    """The F statistics test the terms in Z."""
    rows = table.assign(c=table["c"] / YEAR, z2=table["z"] ** 2)
    fit = regress(rows, "d", [*terms, *controls], cluster)
    return fit.table().assign(
        f_classical=fit.wald(["z", "z2"], fit.classical),
        f_clustered=fit.wald(["z", "z2"], fit.clustered),
        clusters=fit.clusters,
    )


def balance(table: pd.DataFrame, covariates: Sequence[str], cluster: str | None) -> pd.DataFrame:
    """D and Z on the covariates jointly, without and with processing time."""
    if not covariates:
        raise InputError("There are no covariates.")
    models = {"plain": ["c"]} | ({"processing": ["c", "processing_days"]} if "processing_days" in table else {})
    return pd.concat(
        regress(_in_years(table), outcome, [*covariates, *others], cluster).table().assign(model=model, outcome=outcome)
        for model, others in models.items()
        for outcome in ("d", "z")
    )


def monotonicity(table: pd.DataFrame, covariates: Sequence[str], cluster: str | None) -> pd.DataFrame:
    """The linear first stage for everyone, then on each side of each covariate."""
    table, fits = _in_years(table), []
    samples = {"all": table} | {
        f"{name}={value}": table[table[name] == value] for name in covariates for value in (1, 0)
    }
    for name, rows in samples.items():
        try:
            fits.append(regress(rows, "d", ["z", "c"], cluster).table().assign(sample=name))
        except InputError:  # a sample too small to fit still shows its size
            fits.append(pd.DataFrame({"term": ["z", "c"], "n": len(rows), "sample": name}))
    return pd.concat(fits).reindex(columns=["sample", "term", "estimate", "se", "p_value", "n"])
