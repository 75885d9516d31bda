import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import JaroWinkler
from rapidfuzz.process import cdist

from javert.link.join import match_names
from javert.link.names import normalise_names
from javert.synthetic.names import as_typed, draw_names


def brute_force(left, right, threshold):
    left, right = (sorted(set(names) - {""}) for names in (left, right))
    scores = cdist(left, right, scorer=JaroWinkler.similarity, dtype=np.float64)
    return [(left[i], right[j], scores[i, j]) for i, j in np.argwhere(scores >= threshold - 1e-9)]


def joined(left, right, threshold, jobs=1):
    pairs = match_names(pd.Series(left, dtype="str"), pd.Series(right, dtype="str"), threshold, jobs)
    return list(pairs.itertuples(index=False, name=None))


@pytest.mark.parametrize("threshold", [0.88, 0.95, 0.97, 1.0])
def test_equals_brute_force_on_census_names(threshold):
    rng = np.random.default_rng(0)
    names = draw_names(rng.random(40_000) < 0.9, rng)
    left, right = normalise_names(as_typed(names[:400], 0.7, rng)).tolist(), normalise_names(names).tolist()
    expected = brute_force(left, right, threshold)
    assert len(expected) > 100
    assert joined(left, right, threshold, jobs=2) == expected


@given(
    st.data(),
    st.sampled_from(["ab", "abcde ", "aeiouxyz?ßø李 '-1"]),
    st.sampled_from([0.3, 0.7, 0.9, 0.95]),
    st.sampled_from([3, 30, 70, 140]),
)
def test_equals_brute_force_on_odd_strings(data, alphabet, threshold, length):
    left = data.draw(st.lists(st.text(alphabet, min_size=length // 2, max_size=length), min_size=1, max_size=6))
    rng, right = np.random.default_rng(data.draw(st.integers(0, 99))), []
    for name in left * 25:
        letters = list(name)
        for _ in range(rng.integers(5)):
            at = rng.integers(len(letters) + 1)
            letters[at : at + rng.integers(3)] = rng.choice(list(alphabet), rng.integers(3))
        right.append("".join(letters))
    assert joined(left, right, threshold) == brute_force(left, right, threshold)


def test_exactly_the_threshold_matches_and_empty_names_do_not():
    assert JaroWinkler.similarity("abcdefgh", "abcdefgx") == pytest.approx(0.95)
    assert [pair[:2] for pair in joined(["abcdefgh", ""], ["abcdefgx", ""], 0.95)] == [("abcdefgh", "abcdefgx")]
    assert joined([""], ["a"], 0.95) == joined(["aaaa"], ["zzzz"], 0.95) == []


def test_normalisation():
    names = pd.Series(["  FULÂNO\u00a0 de\tTAL ", "Beltrana da Conceic\u0327a\u0303o", None, "D'Ébano\u200b"])
    assert normalise_names(names).tolist() == ["fulano de tal", "beltrana da conceicao", "", "d'ebano"]
