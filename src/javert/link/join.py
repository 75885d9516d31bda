"""The Jaro-Winkler join: find every pair that could reach the threshold, then score those with rapidfuzz."""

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
# The average batch size. Batches give the threads work to share, and keep few candidates in memory at once.
_NAMES_IN_A_BATCH = 50_000


def distinct(names: pd.Series) -> pd.Series:
    """Each name once; empty names match nothing."""
    return names[names != ""].drop_duplicates().reset_index(drop=True)


def match_exactly(left: pd.Series, right: pd.Series) -> pd.DataFrame:
    """Like `match_names`, for person ids: only equal ids match."""
    left = distinct(left)
    shared = left[among(left, right)].sort_values(ignore_index=True)
    return pd.DataFrame({"left": shared, "right": shared, "similarity": 1.0})


def match_names(left: pd.Series, right: pd.Series, threshold: float, jobs: int = 1) -> pd.DataFrame:
    """Every pair of distinct normalised names at or above the threshold: left, right, similarity."""
    left, right = distinct(left), distinct(right)
    if left.empty or right.empty:
        return pd.DataFrame({"left": left[:0], "right": right[:0], "similarity": np.empty(0)})
    bits = candidates.choose_bits(candidates.encode(right))
    left, ours = _sorted_for_search(left, bits)
    right, theirs = _sorted_for_search(right, bits)

    def score(prefix: int, blocks: np.ndarray) -> pd.DataFrame:
        i, j = candidates.search(ours, theirs, blocks, prefix, threshold - TOLERANCE)
        pairs = pd.DataFrame({"left": left.array.take(i), "right": right.array.take(j)})
        texts = (pairs[side].to_numpy(dtype=object) for side in ("left", "right"))
        pairs["similarity"] = cpdist(*texts, scorer=JaroWinkler.similarity, dtype=np.float64)
        return pairs[pairs["similarity"] >= threshold - TOLERANCE]

    found: list[pd.DataFrame] = []
    with ThreadPoolExecutor(jobs) as pool:
        for prefix in range(candidates.MAX_PREFIX + 1):
            batches = np.array_split(candidates.blocks(theirs, prefix), 1 + len(right) // _NAMES_IN_A_BATCH)
            found += pool.map(partial(score, prefix), batches)
    return pd.concat(found).sort_values(["left", "right"], ignore_index=True)


def _sorted_for_search(names: pd.Series, bits: candidates.Bits) -> tuple[pd.Series, candidates.Described]:
    keys = candidates.sort_keys(candidates.encode(names))
    order = np.argsort(keys)
    text = candidates.encode(names := names.take(order))
    return names, candidates.Described(text, keys[order], candidates.signatures(text, bits))
