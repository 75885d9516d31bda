"""What every ruling needs, coded or classified: dates in order, a judge and a district."""

import datetime

import pandas as pd

from javert.io.ledger import Ledger

# The district of every case, where none has one.
ONE_COURT = "the court"


def usable_rulings(rows: pd.DataFrame, end: datetime.date, judge_from: str, ledger: Ledger) -> pd.DataFrame:
    """`rows` has the case's judge and district, and the sentence's as `sentence_judge` and `sentence_district`."""
    first, second = ("sentence_judge", "judge") if judge_from == "sentence" else ("judge", "sentence_judge")
    rows = rows.assign(
        judge=rows[first].mask(rows[first] == "", rows[second]),
        district=rows["district"].mask(rows["district"] == "", rows["sentence_district"]),
    )
    if (rows["district"] == "").all():
        rows["district"] = ONE_COURT
    reasons = {
        "a decision has no readable date": rows["trial_date"].isna() | rows["final_date"].isna(),
        "dates out of order": (rows["trial_date"] < rows["start_date"]) | (rows["final_date"] < rows["trial_date"]),
        "decided after the end of follow-up": rows["final_date"] > pd.Timestamp(end),
        "no judge": rows["judge"] == "",
        "no district": rows["district"] == "",
    }
    return ledger.keep(rows, "Dates in order", "cases", reasons)


def judges_within_districts(rulings: pd.DataFrame) -> pd.DataFrame:
    """Namesakes in two districts, and one judge who sits in two, become two judges."""
    return rulings.assign(judge=rulings["judge"] + " / " + rulings["district"])
