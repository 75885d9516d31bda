"""Classifying a file too large to hold in memory, on several cores."""

import multiprocessing
from collections import deque
from concurrent.futures import Future, ProcessPoolExecutor
from itertools import islice
from pathlib import Path

import pandas as pd

from javert.classify.model import PhraseModel
from javert.classify.rules import Reader
from javert.classify.tasks import classify
from javert.errors import InputError
from javert.io.read import stream
from javert.io.values import as_text


def _classify_batch(batch: pd.DataFrame, reader: Reader, model: PhraseModel) -> pd.DataFrame:
    classes = classify(as_text(batch["text"]), reader, model)
    classes.insert(0, "id", as_text(batch["id"]).array)
    return classes


def classify_file(path: Path, reader: Reader, model: PhraseModel, jobs: int) -> pd.DataFrame:
    """One row per text, in the file's order."""
    batches = stream(path, ["id", "text"])
    # Classify the first batch in this process: a one-batch file is done sooner than a worker could start.
    done = [_classify_batch(batch, reader, model) for batch in islice(batches, None if jobs == 1 else 1)]
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        pending: deque[Future[pd.DataFrame]] = deque()
        for batch in batches:
            pending.append(pool.submit(_classify_batch, batch, reader, model))
            if len(pending) > jobs:
                done.append(pending.popleft().result())
        done += [future.result() for future in pending]
    if not sum(map(len, done)):
        raise InputError(f"{path} has no rows. Supply texts with an id each.")
    return pd.concat(done, ignore_index=True)
