"""Reading label files."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from javert.classify.tasks import Task
from javert.errors import InputError, first_few
from javert.io.read import read_table
from javert.io.values import as_text

# Enough for a training split that can still be cross-validated.
MIN_PER_CLASS = 5


def read_labels(paths: Sequence[Path], task: Task) -> pd.DataFrame:
    """The labelled rows: id, text, label. Blank labels are ignored, and a repeated row counts once."""
    frames = []
    for path in paths:
        frame = read_table(path, ["id", "text", "label"]).apply(as_text).astype("str")
        frame["label"] = frame["label"].str.lower()
        if (bad := ~frame["label"].isin(["", *task.labels])).any():
            raise InputError(
                f"{path}, column 'label', rows {first_few(frame.index[bad])}: unknown label "
                f"{first_few(map(repr, frame['label'][bad].unique()))}. Use {', '.join(task.labels)}, or leave it "
                "blank."
            )
        frames.append(frame[frame["label"] != ""])
    labelled, source = pd.concat(frames).drop_duplicates(), first_few(paths)
    if (clash := labelled.duplicated(["id", "text"], keep=False)).any():
        raise InputError(f"{source}, rows {first_few(labelled.index[clash])}: one text has two labels. Keep one.")
    given = labelled["label"].tolist()
    if short := [f"{given.count(label)} '{label}'" for label in task.classes if given.count(label) < MIN_PER_CLASS]:
        raise InputError(
            f"{source}, column 'label': too few labels, only {' and '.join(short)}. "
            f"Label at least {MIN_PER_CLASS} texts of each of {' and '.join(task.classes)}."
        )
    return labelled.sort_values(["id", "text"], ignore_index=True)
