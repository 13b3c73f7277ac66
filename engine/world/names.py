"""Names reduced to what matters in a search, and a sorted index of them."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterable

import numpy as np

from engine.arrays import Array

# Letters that Unicode does not split into a base and an accent.
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "ə": "a", "æ": "ae", "œ": "oe", "þ": "th"}
)


def fold(text: str) -> str:
    """Without accents, case, spaces or punctuation."""
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
    return "".join(char for char in plain if unicodedata.category(char) in ("Ll", "Lu", "Lo", "Nd"))


def words_of(text: str) -> list[str]:
    return [word for word in map(fold, re.split(r"[\s,;/(]+", text)) if word]


def pack(lines: Iterable[str]) -> Array:
    return np.frombuffer("".join(f"{line}\n" for line in lines).encode(), np.uint8)


class Lines:
    """Packed text, cut into lines on demand: making every line a string would slow the first search."""

    def __init__(self, packed: Array) -> None:
        self._bytes = packed.tobytes()
        self._starts = np.concatenate([[0], np.flatnonzero(packed == ord("\n")) + 1])

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, index: int) -> str:
        return self._bytes[self._starts[index] : self._starts[index + 1] - 1].decode()

    def span(self, key: str) -> tuple[int, int, int]:
        """In sorted lines: where `key` starts, where it ends, and where the lines that begin with it end."""
        return bisect_left(self, key), bisect_left(self, key + " "), bisect_left(self, key + "\U0010ffff")
