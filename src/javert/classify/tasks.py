"""The two classification tasks, and applying a trained classifier."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from javert.classify.model import PhraseModel
from javert.classify.rules import AppealReader, Reader, Reading, SentenceReader
from javert.io.schemas import APPEAL_LABELS, SENTENCE_LABELS
from javert.profile import Appeals, Sentences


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


def make_reader(profile: Sentences | Appeals, rule_reading: str = "operative") -> Reader:
    return (
        SentenceReader(profile, rule_reading == "literal") if isinstance(profile, Sentences) else AppealReader(profile)
    )


def decide(readings: Iterable[Reading], model: PhraseModel) -> pd.DataFrame:
    rows = []
    for reading in readings:
        if reading.rule:
            certain = 1.0 if reading.label else float("nan")
            rows.append((reading.label, certain, f"rule:{reading.rule}", reading.flags, reading.evidence))
        else:
            label, probability, evidence = model.predict(reading.operative)
            rows.append((label, probability, "model", reading.flags, evidence))
    return pd.DataFrame(rows, columns=RESULT).astype(dict.fromkeys(RESULT, "str") | {"probability": float})


def classify(texts: Iterable[str], reader: Reader, model: PhraseModel) -> pd.DataFrame:
    return decide(map(reader, texts), model)


def tally(classes: pd.DataFrame) -> pd.DataFrame:
    return classes.groupby(["label", "decided_by", "flags"]).size().reset_index(name="texts")


def least_certain(classes: pd.DataFrame, count: int = 100) -> pd.DataFrame:
    """The model's closest calls: the texts most worth labelling next."""
    return classes[classes["decided_by"] == "model"].sort_values("probability", kind="stable").head(count)
