"""Name pairs that could reach a Jaro-Winkler threshold, found without losing any.

With a common prefix of p <= 4 characters, reaching t needs Jaro >= (t - 0.1p) / (1 - 0.1p), and
Jaro <= (m/a + m/b + 1) / 3 for m matched characters of names of lengths a and b. That fixes how many
characters of each name may go unmatched. A signature has one bit per token such as "a third 'e'", and
each bit set in one name alone is an unmatched character. Tokens without a bit only loosen the bound,
so rare characters and long names are safe. Names sorted by signature form a binary trie, which is
searched within those budgets, once for each prefix length.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from javert.jit import helper, kernel

MAX_PREFIX = 4
# Scanning is faster than splitting below this many names.
_LEAF = 192
_TOKEN_COUNTS = 12
Integers = NDArray[np.int64]
Words = NDArray[np.uint64]


class Encoded(NamedTuple):
    """Name i is characters[offsets[i]:offsets[i + 1]]."""

    characters: NDArray[np.uint8]
    offsets: Integers


class Index(NamedTuple):
    """Names sorted by (prefix, length), then by signature."""

    prefix: int
    keys: Integers  # distinct prefix << 24 | length
    starts: Integers  # where each key's names start
    signatures: Words
    names: Integers


def encode(names: list[str]) -> Encoded:
    """One byte per character. All non-ASCII become '?', which can only add matches."""
    characters = np.frombuffer("".join(names).encode("ascii", "replace"), dtype=np.uint8)
    return Encoded(characters, np.concatenate([[0], np.cumsum(np.fromiter(map(len, names), np.int64, len(names)))]))


def choose_bits(names: Encoded) -> Words:
    """[character, occurrence] -> bit. Tokens that split the names most evenly get the highest bits."""
    balance = np.abs(_token_counts(names) / (len(names.offsets) - 1) - 0.5)
    bits = np.zeros(balance.size, dtype=np.uint64)
    bits[np.argsort(balance, axis=None, kind="stable")[:64]] = np.uint64(1) << np.arange(64, dtype=np.uint64)[::-1]
    return bits.reshape(balance.shape)


@kernel
def _token_counts(names: Encoded) -> Integers:
    counts, seen = np.zeros((128, _TOKEN_COUNTS), dtype=np.int64), np.zeros(128, dtype=np.int64)
    for i in range(len(names.offsets) - 1):
        name = names.characters[names.offsets[i] : names.offsets[i + 1]]
        for c in name:
            if seen[c] < _TOKEN_COUNTS:
                counts[c, seen[c]] += 1
            seen[c] += 1
        for c in name:
            seen[c] = 0
    return counts


@kernel
def describe(names: Encoded, bits: Words) -> tuple[Words, Integers]:
    """Each name's signature, and its first four characters as one number."""
    n = len(names.offsets) - 1
    signatures, heads = np.zeros(n, dtype=np.uint64), np.zeros(n, dtype=np.int64)
    seen = np.zeros(128, dtype=np.int64)
    for i in range(n):
        name = names.characters[names.offsets[i] : names.offsets[i + 1]]
        for c in name:
            if seen[c] < _TOKEN_COUNTS:
                signatures[i] |= bits[c, seen[c]]
            seen[c] += 1
        for c in name:
            seen[c] = 0
        for j in range(MAX_PREFIX):
            heads[i] = heads[i] << 8 | (name[j] if j < len(name) else 0)
    return signatures, heads


def build_index(names: Encoded, signatures: Words, heads: Integers, by_signature: Integers, prefix: int) -> Index:
    keys = ((heads >> 8 * (MAX_PREFIX - prefix)) << 24 | np.diff(names.offsets))[by_signature]
    order = np.argsort(keys, kind="stable")
    keys, members = keys[order], by_signature[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1, append=-1))
    return Index(prefix, keys[starts[:-1]], starts, signatures[members], members)


def _count_bits(_context: Any, _value: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


_popcount: Callable[[np.uint64], int] = cast(Any, intrinsic(_count_bits))


@helper
def _enough_matches(masks: Words, a: int, other: NDArray[np.uint8], needed: int) -> bool:
    """Jaro's own matching, bit-parallel, for a name of up to 64 characters given by `masks`."""
    one, reach = np.uint64(1), max(max(a, len(other)) // 2 - 1, 0)
    if a > 64 or reach > 62:
        return True
    window, taken = (one << np.uint64(reach + 1)) - one, np.uint64(0)
    for j in range(len(other)):
        free = masks[other[j]] & window & ~taken
        taken |= free & (~free + one)
        window = window << one | np.uint64(j < reach)
    return _popcount(taken) >= needed


@kernel
def search(
    left: Encoded, queries: Integers, signatures: Words, heads: Integers,
    right: Encoded, right_heads: Integers, index: Index, threshold: float,
) -> tuple[Integers, Integers]:  # fmt: skip
    """Candidates for `queries` whose common prefix has exactly the index's length (or more, at four)."""
    p = index.prefix
    needed_sum = 3 * (threshold - 0.1 * p) / (1 - 0.1 * p) - 1
    shift, next_shift = 8 * (MAX_PREFIX - p), 8 * max(MAX_PREFIX - p - 1, 0)
    found_left, found_right = [0][:0], [0][:0]
    masks, stack = np.zeros(128, dtype=np.uint64), np.empty((66, 3), dtype=np.int64)
    one = np.uint64(1)
    for i in queries:
        name = left.characters[left.offsets[i] : left.offsets[i + 1]]
        a, mine, head = len(name), signatures[i], heads[i] >> shift
        masks[:] = 0
        for j in range(min(a, 64)):
            masks[name[j]] |= one << np.uint64(j)
        for block in range(_first_at_least(index.keys, 0, len(index.keys), head << 24), len(index.keys)):
            if index.keys[block] >> 24 != head:
                break
            b = index.keys[block] & 0xFFFFFF
            needed = int(np.ceil(needed_sum * a * b / (a + b) - 1e-7))
            if needed > min(a, b):
                continue
            stack[0, 0], stack[0, 1], stack[0, 2] = index.starts[block], index.starts[block + 1], 63
            depth = 1
            while depth:
                depth -= 1
                lo, hi, bit = stack[depth, 0], stack[depth, 1], stack[depth, 2]
                if hi - lo > _LEAF and bit >= 0:
                    high = ~((one << np.uint64(bit)) - one)
                    middle = _first_at_least(
                        index.signatures, lo, hi, (index.signatures[lo] | one << np.uint64(bit)) & high
                    )
                    for start, stop in ((lo, middle), (middle, hi)):
                        if start < stop and _fits(mine & high, index.signatures[start] & high, a - needed, b - needed):
                            stack[depth, 0], stack[depth, 1], stack[depth, 2] = start, stop, bit - 1
                            depth += 1
                    continue
                # Counting first vectorises, and most leaves hold no candidate.
                leaf, hits = index.signatures[lo:hi], 0
                for k in range(hi - lo):
                    hits += _fits(mine, leaf[k], a - needed, b - needed)
                k = -1
                while hits:
                    k += 1
                    if _fits(mine, leaf[k], a - needed, b - needed):
                        hits -= 1
                        j = index.names[lo + k]
                        if p < MAX_PREFIX and right_heads[j] >> next_shift == heads[i] >> next_shift:
                            continue
                        if _enough_matches(masks, a, right.characters[right.offsets[j] : right.offsets[j + 1]], needed):
                            found_left.append(i)
                            found_right.append(j)
    return np.array(found_left), np.array(found_right)


@helper
def _fits(mine: np.uint64, theirs: np.uint64, my_budget: int, their_budget: int) -> bool:
    mine_alone, theirs_alone = _popcount(mine & ~theirs), _popcount(theirs & ~mine)
    return (mine_alone <= my_budget) & (theirs_alone <= their_budget)


@helper
def _first_at_least(values: Words, lo: int, hi: int, target: np.uint64) -> int:
    while lo < hi:
        middle = (lo + hi) >> 1
        if values[middle] < target:
            lo = middle + 1
        else:
            hi = middle
    return lo
