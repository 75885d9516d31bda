"""Name pairs that could reach a Jaro-Winkler threshold, found without losing any.

With a common prefix of p <= 4 characters, reaching t needs Jaro >= (t - 0.1p) / (1 - 0.1p), and
Jaro <= (m/a + m/b + 1) / 3 for m matched characters of names of lengths a and b. That fixes how many
characters of each name may go unmatched. A signature has one bit per token such as "a third 'e'", and
each bit set in one name alone is an unmatched character. Tokens without a bit only loosen the bound,
so rare characters and long names are safe.

The search runs once for each prefix length, on blocks of right-hand names with one prefix and one length. It splits a
block in two repeatedly, by whether a name has some token. A part drops a query (a left-hand name) once the tokens
that all its names share, or all lack, leave too many characters unmatched.
The plain version, which scores every pair, is `brute_force` in tests/link/test_join.py.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from javert.jit import helper, kernel

MAX_PREFIX = 4
# Comparing every pair is faster than halving once either side is this small.
_FEW_NAMES, _FEW_QUERIES = 64, 24
_SAMPLE = 32  # how many of a part's names are sampled to choose the token that splits it
_TOKEN_COUNTS = 12  # a 13th 'e' has no bit
_HEAD_BITS = 8 * MAX_PREFIX
Integers = NDArray[np.int64]
Bits = NDArray[np.uint64]


class Encoded(NamedTuple):
    """Name i is characters[offsets[i]:offsets[i + 1]]."""

    characters: NDArray[np.uint8]
    offsets: Integers


class Described(NamedTuple):
    text: Encoded
    keys: Integers  # from `sort_keys`, in ascending order
    signatures: Bits


def encode(names: pd.Series) -> Encoded:
    """One byte per character. All non-ASCII become '?', which can only add matches."""
    text = pa.chunked_array(names.astype("str")).cast(pa.large_string()).combine_chunks()
    if not pc.all(pc.string_is_ascii(text)).as_py():
        text = pc.replace_substring_regex(text, r"[^\x00-\x7f]", "?")
    _, offsets, characters = text.buffers()
    offsets = np.frombuffer(offsets, np.int64)[text.offset : text.offset + len(text) + 1]
    return Encoded(np.frombuffer(characters, np.uint8).copy(), offsets.copy())


@kernel
def sort_keys(names: Encoded) -> Integers:
    """Each name's length and first four characters as one number. Sorted by it, each block's names are neighbours."""
    keys = np.diff(names.offsets)
    for i in range(len(keys)):
        name = _name(names, i)
        for j in range(MAX_PREFIX):
            keys[i] = keys[i] << 8 | (name[j] if j < len(name) else 0)
    return keys


def blocks(names: Described, prefix: int) -> Integers:
    """Where each run of names with one length and one prefix starts and stops, as [block, 2]."""
    edges = np.flatnonzero(np.diff(names.keys >> 8 * (MAX_PREFIX - prefix), prepend=-1, append=-1))
    return np.column_stack([edges[:-1], edges[1:]])


def choose_bits(names: Encoded) -> Bits:
    """[character, occurrence] -> bit. The 64 tokens that split the names most evenly get one."""
    balance = np.abs(_token_counts(names) / (len(names.offsets) - 1) - 0.5)
    bits = np.zeros(balance.size, dtype=np.uint64)
    bits[np.argsort(balance, axis=None, kind="stable")[:64]] = np.uint64(1) << np.arange(64, dtype=np.uint64)
    return bits.reshape(balance.shape)


@kernel
def _token_counts(names: Encoded) -> Integers:
    counts, seen = np.zeros((128, _TOKEN_COUNTS), dtype=np.int64), np.zeros(128, dtype=np.int64)
    for i in range(len(names.offsets) - 1):
        for c in _name(names, i):
            if seen[c] < _TOKEN_COUNTS:
                counts[c, seen[c]] += 1
            seen[c] += 1
        for c in _name(names, i):
            seen[c] = 0
    return counts


@kernel
def signatures(names: Encoded, bits: Bits) -> Bits:
    found, seen = np.zeros(len(names.offsets) - 1, dtype=np.uint64), np.zeros(128, dtype=np.int64)
    for i in range(len(found)):
        for c in _name(names, i):
            if seen[c] < _TOKEN_COUNTS:
                found[i] |= bits[c, seen[c]]
            seen[c] += 1
        for c in _name(names, i):
            seen[c] = 0
    return found


def _count_bits(_context: Any, _value: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


_popcount: Callable[[np.uint64], int] = cast(Any, intrinsic(_count_bits))


@kernel
def search(
    left: Described, right: Described, right_blocks: Integers, prefix: int, threshold: float
) -> tuple[Integers, Integers]:
    """Candidates in those blocks whose common prefix has exactly this length (or more, at four)."""
    # The bits of a key that hold the character after the prefix.
    next_character = 0xFF << 8 * (MAX_PREFIX - prefix - 1) if prefix < MAX_PREFIX else 0
    found_left, found_right = [0][:0], [0][:0]
    masks = np.zeros(128, dtype=np.uint64)
    for start, stop in right_blocks:
        queries, my_budgets, their_budgets = _queries(left.keys, right.keys[start], prefix, threshold)
        if len(queries) == 0:
            continue
        names, theirs = np.arange(start, stop), right.signatures[start:stop].copy()
        for q, j in _near(left.signatures[queries], my_budgets, their_budgets, theirs, names):
            i = queries[q]
            if next_character and (left.keys[i] ^ right.keys[j]) & next_character == 0:
                continue  # the search for a longer prefix finds it
            other = _name(right.text, j)
            if _enough_matches(_name(left.text, i), other, len(other) - their_budgets[q], masks):
                found_left.append(i)
                found_right.append(j)
    return np.array(found_left), np.array(found_right)


@helper
def _queries(keys: Integers, key: int, prefix: int, threshold: float) -> tuple[Integers, Integers, Integers]:
    """The names whose prefix and length could match `key`, and each side's budget of unmatched characters."""
    needed_sum = 3 * (threshold - 0.1 * prefix) / (1 - 0.1 * prefix) - 1  # of m/a + m/b
    b, step = key >> _HEAD_BITS, 1 << 8 * (MAX_PREFIX - prefix)
    head = key % (1 << _HEAD_BITS) // step * step
    queries, my_budgets, their_budgets = [0][:0], [0][:0], [0][:0]
    for a in range(1, (keys[-1] >> _HEAD_BITS) + 1):
        needed = int(np.ceil(needed_sum * a * b / (a + b) - 1e-7))
        if needed > b:
            break
        if needed <= a:
            first = a << _HEAD_BITS | head
            for name in range(np.searchsorted(keys, first), np.searchsorted(keys, first + step)):
                queries.append(name)
                my_budgets.append(a - needed)
                their_budgets.append(b - needed)
    return np.array(queries), np.array(my_budgets), np.array(their_budgets)


@helper
def _near(
    mine: Bits, my_budgets: Integers, their_budgets: Integers, theirs: Bits, names: Integers
) -> list[tuple[int, int]]:
    """Each (query, name) whose signatures differ within the query's budgets. Reorders `theirs` and `names`."""
    pairs = [(0, 0)][:0]
    # The queries that are left at each depth. Every halving uses up one of the 64 bits.
    alive, counts = np.empty((66, len(mine)), dtype=np.int64), np.full(66, len(mine))
    alive[0] = np.arange(len(mine))
    parts = [(0, len(theirs), 1)]
    while parts:
        start, stop, depth = parts.pop()
        part = theirs[start:stop]
        in_all = in_any = part[0]
        for k in range(len(part)):
            in_all, in_any = in_all & part[k], in_any | part[k]
        count, kept = 0, alive[depth]
        for q in alive[depth - 1, : counts[depth - 1]]:
            kept[count] = q
            count += (_popcount(mine[q] & ~in_any) <= my_budgets[q]) & (
                _popcount(in_all & ~mine[q]) <= their_budgets[q]
            )
        counts[depth] = count
        if len(part) > _FEW_NAMES and count > _FEW_QUERIES and in_all != in_any:
            middle = start + _halve(part, names[start:stop], in_any & ~in_all)
            parts += [(start, middle, depth + 1), (middle, stop, depth + 1)]
            continue
        for q in kept[:count]:
            # Count the hits first: that loop vectorises, and most parts have none.
            signature, my_budget, their_budget, hits = mine[q], my_budgets[q], their_budgets[q], 0
            for k in range(len(part)):
                hits += _fits(signature, part[k], my_budget, their_budget)
            for k in range(len(part) if hits else 0):
                if _fits(signature, part[k], my_budget, their_budget):
                    pairs.append((int(q), names[start + k]))
    return pairs


@helper
def _fits(mine: np.uint64, theirs: np.uint64, my_budget: int, their_budget: int) -> bool:
    mine_alone, theirs_alone = _popcount(mine & ~theirs), _popcount(theirs & ~mine)
    return (mine_alone <= my_budget) & (theirs_alone <= their_budget)


@helper
def _halve(signatures: Bits, names: Integers, varying: np.uint64) -> int:
    """Move to the front the names with the token that splits them most evenly, and return how many they are."""
    sample, one = signatures[:: len(signatures) // _SAMPLE].copy(), np.uint64(1)
    best, least_gap = one, len(signatures) + 1
    for position in range(64):
        bit, have = one << np.uint64(position), 0
        for k in range(len(sample)):
            have += (sample[k] & bit) != 0
        gap = abs(2 * have - len(sample))
        if (varying & bit) != 0 and gap < least_gap:
            best, least_gap = bit, gap
    front = 0
    for k in range(len(signatures)):
        signature, name = signatures[k], names[k]
        signatures[k], names[k] = signatures[front], names[front]
        signatures[front], names[front] = signature, name
        front += (signature & best) != 0
    return front


@helper
def _name(names: Encoded, i: int) -> NDArray[np.uint8]:
    return names.characters[names.offsets[i] : names.offsets[i + 1]]


@helper
def _enough_matches(name: NDArray[np.uint8], other: NDArray[np.uint8], needed: int, masks: Bits) -> bool:
    """Whether Jaro's matching, done with bit masks, pairs `needed` characters. `masks` is scratch, left as zeros."""
    one, reach = np.uint64(1), max(max(len(name), len(other)) // 2 - 1, 0)
    if len(name) > 64 or reach > 62:
        return True
    for j in range(len(name)):
        masks[name[j]] |= one << np.uint64(j)
    window, taken = (one << np.uint64(reach + 1)) - one, np.uint64(0)
    for j in range(len(other)):
        free = masks[other[j]] & window & ~taken
        taken |= free & (~free + one)
        window = window << one | np.uint64(j < reach)
    for character in name:
        masks[character] = 0
    return _popcount(taken) >= needed
