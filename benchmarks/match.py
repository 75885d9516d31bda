"""`javert match`, whole process on one core, against rapidfuzz's cdist on a sample: match.py [SIZE ...]."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from common import JAVERT, report, timed
from rapidfuzz.distance import JaroWinkler
from rapidfuzz.process import cdist

from javert.link.names import normalise_names
from javert.synthetic.names import as_typed, draw_names

SAMPLE = 200
sizes, seconds = [float(size) for size in sys.argv[1:]] or [1.0], []
for size in sizes:
    rng, folder = np.random.default_rng(0), tempfile.TemporaryDirectory()
    right = draw_names(rng.random(round(900_000 * size)) < 0.87, rng).drop_duplicates().head(round(835_000 * size))
    left = as_typed(right.sample(round(38_000 * size), random_state=rng), 0.1, rng)
    paths = [Path(folder.name, name) for name in ("left.csv", "right.csv", "out.csv")]
    for names, path in zip((left, right), paths, strict=False):
        names.rename("name").to_csv(path, index=False)
    timed([*JAVERT, "match", paths[0], paths[0], "--out", paths[2]])  # compiles, if need be
    seconds.append(timed([*JAVERT, "match", *paths[:2], "--out", paths[2], "--jobs", "1"], cores=1))

    queries, choices = (normalise_names(names).drop_duplicates().tolist() for names in (left.head(SAMPLE), right))
    expected, started = set(), time.perf_counter()
    for start in range(0, len(queries), 50):
        scores = cdist(
            queries[start : start + 50], choices, scorer=JaroWinkler.similarity, score_cutoff=0.949, dtype=np.float64
        )
        expected |= {(queries[start + i], choices[j]) for i, j in np.argwhere(scores >= 0.95 - 1e-9)}
    peer = (time.perf_counter() - started) * len(left) / len(queries)
    found = pd.read_csv(paths[2], keep_default_na=False)
    same = set(found[found["left"].isin(queries)][["left", "right"]].itertuples(index=False, name=None)) == expected
    report(
        f"Name join, {len(left):,} x {len(right):,}",
        javert_seconds=seconds[-1],
        cdist_seconds_extrapolated=round(peer),
        ratio=peer / seconds[-1],
        pairs=len(found),
        same_pairs_on_the_sample=same,
    )
if len(sizes) > 1:
    report("Growth", exponent=float(np.polyfit(np.log(sizes), np.log(seconds), 1)[0]))
