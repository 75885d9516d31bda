"""T and D from a court's coded decisions, with no text to classify."""

import datetime

import pandas as pd

from javert.classify.rulings import usable_rulings
from javert.court.conditions import meets
from javert.io.ledger import Ledger
from javert.profile import Coding, Decisions

# A value seen in fewer cases is not published: a coded field can turn out to hold free text, and so a name.
MIN_CASES = 10
RARE_VALUES = f"(values in fewer than {MIN_CASES} cases)"


def is_decision(rows: pd.DataFrame, coding: Coding) -> pd.Series:
    chosen = meets(rows, coding.only) if coding.only else pd.Series(True, index=rows.index)
    if coding.otherwise:
        chosen |= meets(rows, coding.otherwise) & ~chosen.groupby(rows["case_number"]).transform("any")
    return chosen


def _on_ruling_date(rows: pd.DataFrame, coding: Coding) -> pd.Series:
    dates = rows["date"].where(is_decision(rows, coding))
    return dates == dates.groupby(rows["case_number"]).transform("min" if coding.date == "first" else "max")


def _decides(rows: pd.DataFrame, coding: Coding) -> pd.Series:
    on_date = _on_ruling_date(rows, coding)
    if coding.rows == "that_date":
        return on_date
    return is_decision(rows, coding) & on_date.groupby(rows["case_number"]).transform("any")


def _rulings(rows: pd.DataFrame, coding: Coding) -> pd.DataFrame:
    """By case: the date, the first judge and district named on it, `punished`, and any reason to drop the case."""
    on_date, deciding = rows[_on_ruling_date(rows, coding)], rows[_decides(rows, coding)]
    named = on_date[["judge", "district"]]
    rulings = on_date[["date", "file", "row"]].join(named.mask(named == "")).groupby(on_date["case_number"]).first()
    rulings["punished"] = meets(deciding, coding.punished).groupby(deciding["case_number"]).agg(coding.combine)
    rulings["drop"] = ""
    for reason, conditions in reversed(coding.drop.items()):
        dropped = meets(deciding, conditions).groupby(deciding["case_number"]).any()
        rulings["drop"] = rulings["drop"].mask(dropped, reason)
    return rulings.fillna({"judge": "", "district": ""})


def coded_rulings(cases: pd.DataFrame, rows: pd.DataFrame, profile: Decisions, ledger: Ledger) -> pd.DataFrame:
    """Each case's trial ruling, in columns `trial_*`, and its final one, in `final_*`.

    A case with no final ruling keeps its trial ruling. With only `final` in the profile, that is both.
    """
    codings = list(profile.codings.values())
    unused = {
        "not a decision, by the profile": ~pd.concat([is_decision(rows, one) for one in codings], axis=1).any(axis=1),
        "another date decides the case": rows["date"].notna(),
        "no readable date": rows["date"].isna(),
    }
    used = pd.concat([_decides(rows, one) for one in codings], axis=1).any(axis=1)
    ledger.keep(rows, "Rows that decide a case", "decisions", {why: mask & ~used for why, mask in unused.items()})

    trial = _rulings(rows, codings[0])
    final = trial
    if len(codings) > 1:
        # Keep a final ruling that has no date, so that its case is dropped later and not treated as never appealed.
        appealed = rows.loc[is_decision(rows, codings[1]), "case_number"].unique()
        later = _rulings(rows, codings[1]).reindex(appealed)
        later = later.assign(punished=later["punished"].eq(True), drop=later["drop"].fillna(""))
        final = pd.concat([later, trial.drop(later.index, errors="ignore")])
    cases = ledger.keep(
        cases, "Has a decision", "cases", {"no dated decision": ~cases["case_number"].isin(trial.index)}
    )
    cases = cases.join(trial.add_prefix("trial_"), on="case_number").join(final.add_prefix("final_"), on="case_number")
    cases = cases.assign(file=cases["trial_file"], row=cases["trial_row"])
    if any(coding.drop for coding in codings):
        reasons = cases["trial_drop"].mask(cases["trial_drop"] == "", cases["final_drop"])
        cases = ledger.keep(cases, "Decision allows a treatment", "cases", reasons)
    return cases


def coded_treatment(rulings: pd.DataFrame, end: datetime.date, judge_from: str, ledger: Ledger) -> pd.DataFrame:
    """Build the table `rulings` from coded decisions. The columns that describe texts are left empty."""
    rows = rulings.assign(
        t=rulings["trial_punished"].astype(int),
        d=rulings["final_punished"].astype(int),
        sentence_judge=rulings["trial_judge"],
        sentence_district=rulings["trial_district"],
        sentence_label="",
        sentence_flags="",
        appeal_label="",
        appeal_flags="",
        certainty=1.0,
    )
    return usable_rulings(rows, end, judge_from, ledger)


def as_sentences(rulings: pd.DataFrame) -> pd.DataFrame:
    """Coded trial rulings in the form of classified sentences, for a court whose appeals are texts."""
    columns = {f"trial_{name}": name for name in ("date", "judge", "district", "file", "row")}
    return (
        rulings[["case_number", *columns]]
        .rename(columns=columns)
        .assign(
            label=rulings["trial_punished"].map({True: "guilty", False: "acquitted"}),
            probability=1.0,
            decided_by="rule:coded",
            flags="",
            evidence="",
        )
    )


def tally_codes(rows: pd.DataFrame, profile: Decisions) -> pd.DataFrame:
    """How each value of the coded fields was read, so that a code which the profile overlooks can be seen."""
    parts = []
    for stage, coding in profile.codings.items():
        reading = pd.Series("not punished", index=rows.index).mask(meets(rows, coding.punished), "punished")
        for reason, conditions in reversed(coding.drop.items()):
            reading = reading.mask(meets(rows, conditions), f"dropped: {reason}")
        reading = reading.where(is_decision(rows, coding), "not a decision")
        for field in (name for name in coding.fields if name not in ("date", "judge")):
            cases = rows.groupby(field)["case_number"].transform("nunique")
            value = rows[field].mask(rows[field] == "", "(blank)").mask(cases < MIN_CASES, RARE_VALUES)
            counts = pd.DataFrame({"value": value, "read_as": reading}).value_counts().reset_index(name="rows")
            counts = counts.sort_values(["read_as", "rows", "value"], ascending=[False, False, True])
            parts.append(counts.assign(decision=stage, field=field))
    columns = ["decision", "field", "value", "read_as", "rows"]
    return pd.concat(parts)[columns] if parts else pd.DataFrame(columns=columns)
