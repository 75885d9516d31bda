"""How often D is right on real appeal decisions, under both readings: appeals.py FOLDER.

FOLDER holds appeals.csv (id, text, label), appeals_general.csv (id, text, sample, outcome) and appeal_summaries.csv
(id, text, sample, t, d).
"""

import sys
from pathlib import Path

import pandas as pd

from javert.classify.tasks import TASKS, classify, make_reader
from javert.classify.training import train
from javert.classify.treatment import has_flag, punished_in_the_end
from javert.profile import find_profile, load_profile
from javert.settings import Readers, Training, TreatmentRule

LABELS = Path(__file__).parents[1] / "tests/data/court"
folder, profile = Path(sys.argv[1]), load_profile(find_profile(None)).appeals
files = {
    name: pd.read_csv(folder / name, dtype=str, keep_default_na=False)
    for name in ("appeals.csv", "appeals_general.csv")
}
texts = pd.concat(files, names=["file"]).reset_index("file")

held_out = (
    pd.read_csv(LABELS / "held_out_appeals.csv", dtype=str)
    .dropna(subset="d")
    .merge(texts[["file", "id", "text"]], on=["file", "id"])
)
general = files["appeals_general.csv"].query("outcome != ''")
right_d = general["outcome"].map({"conviction_undone": "0", "died": "dropped"}).fillna("1")
summaries = pd.read_csv(folder / "appeal_summaries.csv", dtype=str, keep_default_na=False)
set_aside = pd.read_csv(LABELS / "held_out_summaries.csv", dtype=str).dropna().merge(summaries[["id", "text"]])
samples = [
    held_out.assign(kind="held out, " + held_out["kind"]),
    general.assign(kind=general["sample"], t="1", d=right_d),
    set_aside.assign(kind="summaries, held out"),
    summaries.assign(kind="summaries, " + summaries["sample"]).query("d != ''"),
]
rows = pd.concat(samples, ignore_index=True)
entered = files["appeals.csv"].query("label != ''")
training, scored = entered[entered.index % 2 == 0], entered[entered.index % 2 == 1]

for reading in ("outcome", "flip"):
    reader = make_reader(profile, Readers(appeal_reading=reading))
    model = train(training, TASKS["appeals"], reader, profile.phrases, Training()).model
    appeals = classify(rows["text"], reader, model).add_prefix("appeal_")
    choices = TreatmentRule(judge_from="case", appeal_reading=reading)
    known = appeals.assign(appeal_appellant="", sentence_label="", sentence_flags="")
    d = punished_in_the_end(known, rows["t"] == "1", choices).astype(int).astype(str)
    right = d.mask(has_flag(appeals["appeal_flags"], ["died"]), "dropped") == rows["d"]
    print(f"appeal_reading={reading}")
    for kind, group in rows.assign(right=right).groupby("kind"):
        print(f"  {kind}: D right in {group['right'].sum()} of {len(group)}, {group['right'].mean():.1%}")
        if kind == "summaries, held out":
            changed = group[group["t"] != group["d"]]
            print(f"    where D differs from T: {changed['right'].sum()} of {len(changed)}")
        if reading == "outcome" and (fixed := group["led_to_a_fix"] == "1").any():
            fair = group["right"] & ~fixed
            print(f"    counting as wrong those that led to a fix: {fair.sum()} of {len(group)}, {fair.mean():.1%}")
    agrees = classify(scored["text"], reader, model)["label"] == scored["label"].array
    print(f"  label as the court entered it, odd rows: {agrees.sum()} of {len(agrees)}, {agrees.mean():.1%}")
    for name, table in (("texts", texts), ("summaries", summaries)):
        flags = classify(table["text"], reader, model)["flags"]
        counts = ", ".join(f"{flag}: {has_flag(flags, [flag]).sum()}" for flag in ("unrecognised", "unclear"))
        print(f"  {counts}, of all {len(table):,} {name}")
