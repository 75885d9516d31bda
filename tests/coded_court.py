"""A made-up court in the shape of Wisconsin's files, and the study's rules written again in plain pandas."""

import numpy as np
import pandas as pd

KEY = ["countyName", "caseNo"]
END = pd.Timestamp("2015-12-31")
CUSTODY = ["State Prison", "Local Jail", "House of Correction"]
OTHER = ["", "Costs", "Probation, Sent Withheld", "Local Jail - Imposed and Stayed", "Extended Supervision"]


def _words(rng, count, syllables):
    sounds = [consonant + vowel for consonant in "bdgklmnprstvz" for vowel in "aeiou"]
    return ["".join(parts).title() + "q" for parts in rng.choice(sounds, (count, syllables))]


def make_court(folder, cases=3000, seed=0):
    """Namesakes, numbers and judges that repeat across counties, missing birth dates, and later amended judgments."""
    rng = np.random.default_rng(seed)
    people = int(0.7 * cases)
    last, first = rng.choice(_words(rng, 60, 3), people), rng.choice(_words(rng, 25, 2), people)
    born = (pd.Timestamp("1960") + pd.to_timedelta(rng.integers(12_000, size=people), "D")).strftime("%Y-%m-%d")
    who = rng.integers(people, size=cases)
    styles = ["{}, {} Q", "{}, {} Q.", "{}, {} Q.", "{} , {} Q"]
    table = pd.DataFrame(
        {
            "countyName": rng.choice([f"County {i}" for i in range(1, 9)], cases),
            "filingDate": pd.Timestamp("2014") + pd.to_timedelta(rng.integers(735, size=cases), "D"),
            "status": "Closed",
            "caseType": rng.choice(["CF", "CM"], cases),
            "wcisClsCode": rng.choice(["Theft", "Drug Possession", "Battery", ""], cases, p=[0.3, 0.3, 0.39, 0.01]),
            "name": [rng.choice(styles).format(last[i], first[i]) for i in who],
            "dob": np.where(rng.random(cases) < 0.01, "", born[who]),
            "sex": rng.choice(["Male", "Female", ""], people, p=[0.7, 0.28, 0.02])[who],
            "race": rng.choice(["Caucasian", "Other", "Unknown"], people, p=[0.6, 0.37, 0.03])[who],
        }
    )
    table["caseNo"] = "2014" + table["caseType"] + table.groupby("countyName").cumcount().map("{:06}".format)
    judges, rows = [f"{name}, Zo" for name in _words(rng, 3, 3)], []
    strictness = {
        (county, judge): rng.uniform(0.15, 0.85) for county in sorted(set(table["countyName"])) for judge in judges
    }
    for case in table.sample(frac=0.97, random_state=seed).itertuples():
        judge, day = judges[rng.integers(3)], case.filingDate + pd.Timedelta(days=rng.integers(-2, 120))
        sanctions = list(rng.choice(OTHER, rng.integers(1, 4)))
        if rng.random() < strictness[case.countyName, judge]:
            sanctions.insert(rng.integers(len(sanctions) + 1), rng.choice(CUSTODY))
        if rng.random() < 0.1:  # a revocation, listed first
            rows.append((case.countyName, case.caseNo, CUSTODY[0], day + pd.Timedelta(days=200), judges[0]))
        rows += [(case.countyName, case.caseNo, sanction, day, judge) for sanction in sanctions]
    folder.mkdir(parents=True, exist_ok=True)
    table.to_csv(folder / "cases.csv.gz", index=False)
    pd.DataFrame(rows, columns=[*KEY, "supervision", "orderDate", "dispoCtofc"]).to_csv(
        folder / "judgments.csv", index=False
    )
    return folder


def by_hand(folder):
    """Y, C and D for each case followed for 30 days, with exact matches on the name's letters and the birth date."""
    cases = pd.read_csv(folder / "cases.csv.gz", parse_dates=["filingDate"]).dropna(subset="dob")
    cases["person"] = cases["name"].str.lower().str.replace("[^a-z]", "", regex=True) + cases["dob"]
    rows = pd.read_csv(next(folder.glob("judgments.*")), parse_dates=["orderDate"])
    rows = rows[rows["orderDate"] == rows.groupby(KEY)["orderDate"].transform("min")]
    rows["d"] = rows["supervision"].isin(CUSTODY).astype(int)
    found = cases.merge(rows.groupby(KEY, as_index=False).agg({"orderDate": "min", "d": "max"}))
    found["c"] = (END - found["orderDate"]).dt.days
    found = found[(found["c"] >= 30) & (found["orderDate"] >= found["filingDate"])]
    later = found[[*KEY, "person", "orderDate"]].merge(cases[["person", "filingDate"]])
    later["gap"] = (later["filingDate"] - later["orderDate"]).dt.days
    found = found.join(later[later["gap"] > 0].groupby(KEY)["gap"].min(), on=KEY)
    found["y"] = found[["gap", "c"]].min(axis=1)
    return found.set_index(found["countyName"] + "/" + found["caseNo"])[["y", "c", "d"]].sort_index()
