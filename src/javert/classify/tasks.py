"""The two classification tasks, and applying a trained classifier."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from javert.classify.appeals import AppealReader
from javert.classify.model import PhraseModel
from javert.classify.rules import Reader, Reading, SentenceReader
from javert.io.schemas import APPEAL_LABELS, SENTENCE_LABELS
from javert.profile import Appeals, Sentences
from javert.settings import Readers


@dataclass(frozen=True)
class Task:
    labels: tuple[str, ...]
    classes: tuple[str, str]  # the two that the model separates
    training_share: float
    per_year: int  # texts drawn for labelling


TASKS = {
    "sentences": Task(SENTENCE_LABELS, ("acquitted", "guilty"), 216 / 325, 35),
    "appeals": Task(APPEAL_LABELS, ("affirmed", "reversed"), 300 / 500, 50),
}
RESULT = ["label", "probability", "decided_by", "flags", "evidence"]
_CLOSE_CALLS = 100


def make_reader(profile: Sentences | Appeals, readers: Readers | None = None) -> Reader:
    readers = readers or Readers()
    if isinstance(profile, Sentences):
        return SentenceReader(profile, readers.rule_reading == "literal")
    return AppealReader(profile, readers.appeal_reading)


def _decide_one(reading: Reading, model: PhraseModel) -> tuple[str, float, str, str, str]:
    if not reading.rule:
        label, probability, evidence = model.predict(reading.operative)
        if not reading.overruling or label == reading.label:
            return label, probability, "model", reading.flags, evidence
    certain = 1.0 if reading.label else float("nan")
    return reading.label, certain, f"rule:{reading.rule or reading.overruling}", reading.flags, reading.evidence


def decide(readings: Iterable[Reading], model: PhraseModel) -> pd.DataFrame:
    rows = [_decide_one(reading, model) for reading in readings]
    return pd.DataFrame(rows, columns=RESULT).astype(dict.fromkeys(RESULT, "str") | {"probability": float})


def classify(texts: Iterable[str], reader: Reader, model: PhraseModel) -> pd.DataFrame:
    return decide(map(reader, texts), model)


def tally(classes: pd.DataFrame) -> pd.DataFrame:
    return classes.groupby(["label", "decided_by", "flags"]).size().reset_index(name="texts")


def least_certain(classes: pd.DataFrame) -> pd.DataFrame:
    """The model's closest calls: the texts most worth labelling next."""
    return classes[classes["decided_by"] == "model"].sort_values("probability", kind="stable").head(_CLOSE_CALLS)
