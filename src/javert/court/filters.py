"""The paper's five case filters (Appendix C)."""

import datetime
import re
from pathlib import Path

import pandas as pd

from javert.court.offences import SCOPES, find_offence, load_offences
from javert.io.ledger import Ledger
from javert.io.lookup import among
from javert.io.strings import replace
from javert.io.values import map_distinct, matches
from javert.profile import Filters
from javert.text import fold

UNKNOWN = "subject not in the list of offences"


def filter_cases(
    cases: pd.DataFrame, drawn_by_lot: pd.Series, filters: Filters, first_start: datetime.date, ledger: Ledger
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The eligible cases, and a count of the subjects that the offence list does not know."""
    offences = load_offences(Path(filters.offences))

    def offence_reason(subject: str) -> str:
        found = find_offence(subject, offences)
        return SCOPES[found.scope] if found else UNKNOWN if subject else "no subject"

    def is_theft(subject: str) -> bool:
        found = find_offence(subject, offences)
        return bool(found and re.search(filters.theft_subject, found.subject))

    status = map_distinct(cases["status"], lambda text: re.sub(filters.status_tags, " ", fold(text)))
    undecided = {"suspended, cancelled or otherwise undecided": ~matches(status, filters.decided_status)}
    cases = ledger.keep(cases, "Decided or on appeal", "cases", undecided)

    reasons = map_distinct(cases["subject"], offence_reason)
    unknown = cases.loc[reasons == UNKNOWN, "subject"].value_counts().rename("cases").reset_index()
    cases = ledger.keep(cases, "Penalty up to four years", "cases", reasons)

    other_class = {"its class does not decide guilt": ~matches(cases["case_class"], filters.prosecution_class)}
    cases = ledger.keep(cases, "Decides guilt", "cases", other_class)

    method = replace(cases["distribution"], r"\d+[/:-]\d+\S*|\|.*")  # without dates, few values are distinct
    by_lot = matches(method, filters.random_distribution) | among(cases["case_number"], drawn_by_lot)
    assignment = {
        "not assigned by lot": matches(method, filters.other_distribution),
        "assignment unknown": ~by_lot,
    }
    cases = ledger.keep(cases, "Randomly assigned", "cases", assignment)

    start = cases["start_date"]
    timing = {
        "no readable start date": start.isna(),
        f"started before {first_start}": start < pd.Timestamp(first_start),
    }
    cases = ledger.keep(cases, "Started in the period", "cases", timing)

    cases = cases.assign(theft=map_distinct(cases["subject"], is_theft, bool).astype(int))
    return cases.sort_values("case_number"), unknown.sort_values(["cases", "subject"], ascending=[False, True])
