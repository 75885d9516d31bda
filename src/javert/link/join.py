"""The Jaro-Winkler join: exact candidates, scored by rapidfuzz."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from rapidfuzz.distance import JaroWinkler
from rapidfuzz.process import cpdist

from javert.io.lookup import among
from javert.link import candidates

# A similarity of exactly 0.95 is common, and floating point lands on either side of it.
TOLERANCE = 1e-9
_CHUNK = 2000


def distinct(names: pd.Series) -> pd.Series:
    """Each name once; empty names match nothing."""
    return names[names != ""].drop_duplicates().reset_index(drop=True)


def match_exactly(left: pd.Series, right: pd.Series) -> pd.DataFrame:
    """The same table for person ids, of which only equal ones match."""
    left = distinct(left)
    shared = left[among(left, right)].sort_values(ignore_index=True)
    return pd.DataFrame({"left": shared, "right": shared, "similarity": 1.0})


def match_names(left: pd.Series, right: pd.Series, threshold: float, jobs: int = 1) -> pd.DataFrame:
    """Every pair of distinct normalised names at or above the threshold: left, right, similarity."""
    left, right = distinct(left), distinct(right)
    found = [(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))]
    if len(left) and len(right):
        texts = [names.to_numpy(dtype=object) for names in (left, right)]
        ours, theirs = (candidates.encode(names.tolist()) for names in texts)
        bits = candidates.choose_bits(theirs)
        signatures, heads = candidates.describe(ours, bits)
        right_signatures, right_heads = candidates.describe(theirs, bits)
        by_signature = np.argsort(right_signatures)

        def score(index: candidates.Index, queries: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
            i, j = candidates.search(
                ours, queries, signatures, heads, theirs, right_heads, index, threshold - TOLERANCE
            )
            similarity = cpdist(texts[0][i], texts[1][j], scorer=JaroWinkler.similarity, dtype=np.float64)
            keep = similarity >= threshold - TOLERANCE
            return i[keep], j[keep], similarity[keep]

        with ThreadPoolExecutor(jobs) as pool:
            for prefix in range(candidates.MAX_PREFIX + 1):
                index = candidates.build_index(theirs, right_signatures, right_heads, by_signature, prefix)
                # Similar queries in a row visit the same names, which stay in the cache.
                order = candidates.build_index(ours, signatures, heads, np.argsort(signatures), prefix).names
                found += pool.map(partial(score, index), np.array_split(order, -(-len(order) // _CHUNK)))
    i, j, similarity = map(np.concatenate, zip(*found, strict=True))
    pairs = pd.DataFrame({"left": left.array.take(i), "right": right.array.take(j), "similarity": similarity})
    return pairs.sort_values(["left", "right"], ignore_index=True)
