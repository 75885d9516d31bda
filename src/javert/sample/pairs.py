"""The study's case-defendant pairs, with their covariates."""

import pandas as pd

from javert.court.conditions import meets
from javert.court.identity import known, pair_keys
from javert.io.ledger import Ledger
from javert.io.lookup import among
from javert.profile import Covariate


def build_pairs(rulings: pd.DataFrame, defendants: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    unnamed = ~among(rulings["case_number"], defendants["case_number"])
    reason = "no defendant can be identified" if "identity" in defendants else "no defendant is a named person"
    rulings = ledger.keep(rulings, "Has a named defendant", "cases", {reason: unnamed})
    outside = ~among(defendants["case_number"], rulings["case_number"])
    defendants = ledger.keep(
        defendants, "Defendants of the study's cases", "pairs", {"kept only to find later cases": outside}
    )
    pairs = defendants.merge(rulings, on="case_number")
    return pairs.sort_values(pair_keys(pairs), ignore_index=True)


def covariate(fields: pd.DataFrame, definition: Covariate, unknown: str | None) -> pd.Series:
    """1 or 0; missing where a field that it reads is blank or unknown."""
    lacking = pd.Series(False, index=fields.index)
    for name in definition.fields:
        lacking |= known(fields[name], unknown) == ""
    return meets(fields, [definition]).astype(float).mask(lacking)
