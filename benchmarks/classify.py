"""`javert classify` on 100,000 real sentences on two cores, against scikit-learn's word-pair counter on a sample.

Usage: classify.py SENTENCES.csv [ROWS], a labelled file (id, text, label) whose texts are repeated. It first prints
the agreement with the odd rows' labels of a model trained on the even rows.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import psutil
from common import JAVERT, report
from sklearn.feature_extraction.text import CountVectorizer

from javert.classify.tasks import TASKS, classify, make_reader
from javert.classify.training import train
from javert.profile import find_profile, load_profile
from javert.settings import Training

ROWS = int(sys.argv[2]) if len(sys.argv) > 2 else 100_000
labels = Path(sys.argv[1])
table = pd.read_csv(labels, dtype=str, keep_default_na=False)
texts, labelled = table["text"], table[table["label"] != ""]

profile = load_profile(find_profile(None)).sentences
reader, scored = make_reader(profile), labelled[labelled.index % 2 == 1]
model = train(labelled[labelled.index % 2 == 0], TASKS["sentences"], reader, profile.phrases, Training()).model
found = classify(scored["text"], reader, model).assign(given=scored["label"].array)
print(found.groupby(["given", "label", "decided_by", "flags"]).size().to_string())

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder, "texts.csv")
    for start in range(0, ROWS, 5000):
        ids = range(start, min(start + 5000, ROWS))
        batch = pd.DataFrame({"id": ids, "text": texts.sample(len(ids), replace=True, random_state=start).array})
        batch.to_csv(path, mode="a", header=not start, index=False)
    command = [
        *JAVERT,
        "classify",
        "sentences",
        path,
        "--labels",
        labels,
        "--out",
        Path(folder, "out.csv"),
        "--jobs",
        "2",
    ]
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    process.cpu_affinity(process.cpu_affinity()[:2])
    while process.poll() is None:
        try:
            peak = max(peak, sum(one.memory_info().rss for one in (process, *process.children())))
        except psutil.Error:
            continue
        time.sleep(0.2)
    seconds = time.perf_counter() - started
    assert len(pd.read_csv(Path(folder, "out.csv"))) == ROWS

counter = CountVectorizer(ngram_range=(1, 2), strip_accents="unicode", min_df=3).fit(texts)
started = time.perf_counter()
counter.transform(texts)
peer = (time.perf_counter() - started) * ROWS / len(texts) / 2
report(
    f"Classifying {ROWS:,} sentences of {texts.str.len().mean():,.0f} characters",
    javert_seconds=seconds,
    peak_mb_of_all_processes=round(peak / 2**20),
    counter_seconds_extrapolated_to_two_cores=peer,
    ratio=peer / seconds,
)
