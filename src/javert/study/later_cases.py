"""What kinds of case end the time to recidivism."""

from dataclasses import replace

import pandas as pd

from javert.io.lookup import among, positions
from javert.link.recidivism import time_to_recidivism
from javert.settings import FollowUp

REDISTRIBUTED = "Old cases redistributed"


def count_later_cases(
    sample: pd.DataFrame, defendants: pd.DataFrame, matches: pd.DataFrame, cases: pd.DataFrame, rule: FollowUp
) -> pd.DataFrame:
    """Count each arm's case-defendant pairs by the class of their first later case, with every class allowed.

    A last row has the pairs for whom a redistributed case would have come first, had it counted.
    """
    rule = replace(rule, recidivism_classes="all")
    later = time_to_recidivism(sample, defendants, matches, rule)["later_case"]
    moved = (
        time_to_recidivism(sample, defendants, matches, replace(rule, count_redistributed=True))["later_case"] != later
    )
    found = later[later != ""]
    classes = cases["case_class"].array.take(positions(found, cases["case_number"]))
    rows = pd.DataFrame({"case_class": classes, "kind": "counted", "d": sample.loc[found.index, "d"]})
    rows["case_class"] = rows["case_class"].replace("", "(no class)")
    if "derived" in defendants:
        rows.loc[among(found, defendants.loc[defendants["derived"] == 1, "case_number"]), "kind"] = (
            "letter or execution"
        )
    old = pd.DataFrame({"case_class": REDISTRIBUTED, "kind": "not counted", "d": sample.loc[moved, "d"]})
    rows = pd.concat([rows, old]).assign(treated=lambda rows: rows["d"] == 1, untreated=lambda rows: rows["d"] == 0)
    counts = rows.groupby(["kind", "case_class"], as_index=False)[["treated", "untreated"]].sum()
    for arm, d in (("treated", 1), ("untreated", 0)):
        counts[f"{arm}_share"] = counts[arm] / (sample["d"] == d).sum()
    return counts.sort_values(["kind", "treated", "case_class"], ascending=[True, False, True])
