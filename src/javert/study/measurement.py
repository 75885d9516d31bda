"""How far name matching can be trusted."""

import numpy as np
import pandas as pd

from javert.court.identity import match_keys
from javert.io.lookup import among, positions
from javert.io.strings import replace
from javert.link.join import match_names
from javert.link.recidivism import time_to_recidivism
from javert.settings import FollowUp

DECOYS = 5000


def match_rates(sample: pd.DataFrame, defendants: pd.DataFrame) -> pd.DataFrame:
    """The share with a later case, by words in the name and by how common its first and last words are."""

    def ends(names: pd.Series) -> list[pd.Series]:
        return [replace(names, pattern) for pattern in (" .*", ".* ")]

    commonness = np.ones(len(sample))
    for ours, everyone in zip(ends(sample["name"]), ends(defendants["name"].drop_duplicates()), strict=True):
        counts = everyone.value_counts()
        commonness *= counts.to_numpy()[positions(ours, counts.index.to_series())]
    fifth = np.ceil(5 * pd.Series(commonness, index=sample.index).rank(pct=True)).astype(int)
    groups = {"words": (sample["name"].str.count(" ") + 1).clip(2, 6), "commonness": fifth}
    rates = sample.assign(inexact=sample["similarity"] < 1)
    return pd.concat(
        rates.groupby(key.rename("level"))
        .agg(n=("event", "size"), matched=("event", "mean"), inexact=("inexact", "mean"))
        .reset_index()
        .assign(by=by)
        for by, key in groups.items()
    )[["by", "level", "n", "matched", "inexact"]]


def decoys(sample: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Made-up people: a defendant with the first name of another of the same sex."""
    rng = np.random.default_rng([seed, 2])
    rows = sample.sample(min(DECOYS, len(sample)), random_state=rng)
    if "male" in rows:
        rows = rows.sort_values("male", kind="stable")
    own = replace(rows["name"], " .*")
    other = np.roll(own.to_numpy(dtype=object), 1)
    made = rows.assign(name=other + replace(rows["name"], r"^\S+"), donor=match_keys(rows))
    if "match_key" in rows:
        made["match_key"] = [_swap(*parts) for parts in zip(rows["match_key"], rows["name"], own, other, strict=True)]
    return made[own != other]


def _swap(key: str, name: str, first: str, other: str) -> str:
    """Put another first name into a match key. Some courts write the first name after the surname."""
    at = 0 if key == name.replace(" ", "") else key.rfind(first)
    return key[:at] + other + key[at + len(first) :]


def chance_rate(fakes: pd.DataFrame, defendants: pd.DataFrame, rules: list[FollowUp]) -> list[float]:
    """The share of decoys with a later case. Matches to the surnames' real owner are not chance, so are left out."""
    keys = pd.DataFrame({"decoy": match_keys(fakes), "donor": fakes["donor"]})
    matches = match_names(keys["decoy"], match_keys(defendants), min(rule.match_threshold for rule in rules))
    donors = match_names(keys["donor"], matches["right"], 0.95).merge(keys, left_on="left", right_on="donor")
    own = (matches["left"] + "|" + matches["right"]).isin(donors["decoy"] + "|" + donors["right"])
    return [float(time_to_recidivism(fakes, defendants, matches[~own], rule)["event"].mean()) for rule in rules]


def against_truth(outcomes: pd.DataFrame, people: pd.DataFrame, pairs: pd.DataFrame) -> dict[str, float]:
    """Precision: the case found is the same person's. Recall: a true first reoffence is found, on its day."""
    cases = pd.concat([outcomes["case_number"], outcomes["later_case"]])
    people = people[among(people["case_number"], cases)].drop_duplicates(["case_number", "name"])
    found = people["person"].to_numpy()[
        positions(outcomes["later_case"] + outcomes["matched_name"], people["case_number"] + people["name"])
    ]
    truth = pairs.iloc[positions(outcomes["case_number"] + outcomes["name"], pairs["case_number"] + pairs["name"])]
    event = outcomes["event"].to_numpy() == 1
    right = event & (found == truth["person"].to_numpy())
    reoffends = (truth["y_star"] <= truth["c"]).to_numpy()
    on_time = right & (outcomes["y"].to_numpy() == truth["y_star"].to_numpy())
    return {
        "precision": right.sum() / max(event.sum(), 1),
        "recall": on_time[reoffends].sum() / max(reoffends.sum(), 1),
        "true_chance_rate": (event & ~right)[~reoffends].sum() / max((~reoffends).sum(), 1),
    }
