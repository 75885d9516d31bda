"""Time from the final ruling to the defendant's next case."""

import datetime
from dataclasses import dataclass

import numpy as np
import pandas as pd

from javert.io.lookup import among
from javert.link.join import TOLERANCE

_CHUNK = 20_000


@dataclass(frozen=True)
class FollowUp:
    end: datetime.date
    threshold: float
    classes: str = "all"
    same_day: bool = False


def time_to_recidivism(
    pairs: pd.DataFrame, defendants: pd.DataFrame, matches: pd.DataFrame, rule: FollowUp
) -> pd.DataFrame:
    """For each pair, the earliest other case under a matching name that starts after the final ruling.

    Ties go to the more similar name, then the lower case number.
    """
    end = pd.Timestamp(rule.end)
    matches = matches[matches["similarity"] >= rule.threshold - TOLERANCE]
    counted = (defendants["start_date"] <= end) & ((defendants["prosecution"] == 1) | (rule.classes == "all"))
    later = defendants[counted & among(defendants["name"], matches["right"])]
    # Integer keys, and chunks of pairs: a common name matches thousands of cases.
    right, _ = pd.factorize(pd.concat([matches["right"], later["name"]]))
    left, _ = pd.factorize(pd.concat([matches["left"], pairs["name"]]))
    case, _ = pd.factorize(pd.concat([later["case_number"], pairs["case_number"]]), sort=True)
    links = pd.DataFrame(
        {
            "left": left[: len(matches)],
            "right": right[: len(matches)],
            "similarity": matches["similarity"].array,
        }
    )
    cases = pd.DataFrame(
        {"right": right[len(matches) :], "later": case[: len(later)], "start": later["start_date"].array}
    )
    cases["position"] = cases.index
    own = pd.DataFrame({"left": left[len(matches) :], "case": case[len(later) :], "final": pairs["final_date"].array})
    own = own.assign(pair=own.index).sort_values("left")

    position, similarity = np.full(len(pairs), -1), np.full(len(pairs), np.nan)
    for start in range(0, len(own), _CHUNK):
        found = own.iloc[start : start + _CHUNK].merge(links, on="left").merge(cases, on="right")
        after = found["start"] >= found["final"] if rule.same_day else found["start"] > found["final"]
        found = found[after & (found["later"] != found["case"])]
        found = found[found["start"] == found.groupby("pair")["start"].transform("min")]
        first = found.sort_values(["similarity", "later", "right"], ascending=[False, True, True]).drop_duplicates(
            "pair"
        )
        position[first["pair"]], similarity[first["pair"]] = first["position"], first["similarity"]

    def of_later(column: str) -> pd.Series:
        return pd.Series(later[column].array.take(position, allow_fill=True), index=pairs.index)

    return pairs[["case_number", "name"]].assign(
        y=(of_later("start_date").fillna(end) - pairs["final_date"]).dt.days.astype(float),
        c=(end - pairs["final_date"]).dt.days.astype(float),
        event=(position >= 0).astype(int),
        matched_name=of_later("name").fillna(""),
        similarity=similarity,
        later_case=of_later("case_number").fillna(""),
    )
