"""Random numbers and counters for 64 lanes, each of which is one bit of a word.

Random numbers are functions of a key, so two runs that ask with the same key get the same draw
whatever else they have asked.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from wetline._jit import inner

Word = np.uint64
Words = NDArray[np.uint64]

LANES = 64
NO_LANES, ALL_LANES = Word(0), Word(2**LANES - 1)


@inner
def branch(key: Word, index: int) -> Word:
    """A random word for each index, which can serve as a key in turn (SplitMix64)."""
    word = key + Word(index + 1) * Word(0x9E3779B97F4A7C15)
    word = (word ^ (word >> Word(30))) * Word(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> Word(27))) * Word(0x94D049BB133111EB)
    return word ^ (word >> Word(31))


@inner
def fraction(word: Word) -> float:
    """A random word as a number in [0, 1)."""
    return float(word >> Word(11)) * 2.0**-53


@inner
def count(lanes: Word) -> int:
    """The number of bits set. The compiler turns this into one instruction."""
    lanes = lanes - ((lanes >> Word(1)) & Word(0x5555555555555555))
    lanes = (lanes & Word(0x3333333333333333)) + ((lanes >> Word(2)) & Word(0x3333333333333333))
    lanes = (lanes + (lanes >> Word(4))) & Word(0x0F0F0F0F0F0F0F0F)
    return np.int64((lanes * Word(0x0101010101010101)) >> Word(56))  # type: ignore[return-value]


@inner
def toss(lanes: Word, chance: float, key: Word) -> Word:
    """Each of `lanes` with probability `chance`.

    A lane's uniform draw is revealed digit by digit until it differs from the chance's, which
    settles half of the open lanes with each random word.
    """
    if chance >= 1:
        return lanes
    digits, below, index = np.int64(chance * 2.0**63), NO_LANES, 0
    while lanes and index < 60:
        for _ in range(4):
            digits <<= 1
            digit, draw = Word(digits >> 63), branch(key, index)
            below |= lanes & digit & ~draw
            lanes &= ~(digit ^ draw)
            index += 1
    return below


@inner
def fill(counters: Words, row: int, value: int) -> None:
    """Set a counter in every lane. Column j of `counters` holds the binary digit j."""
    for digit in range(counters.shape[1]):
        counters[row, digit] = ALL_LANES if (value >> digit) & 1 else NO_LANES


@inner
def count_down(counters: Words, row: int, lanes: Word) -> Word:
    """Take 1 from a counter in `lanes`, and return the lanes in which it is still above 0."""
    positive = NO_LANES
    for digit in range(counters.shape[1]):
        counters[row, digit] ^= lanes
        lanes &= counters[row, digit]
        positive |= counters[row, digit]
    return positive
