"""Telling which row of a returned list is which, after rows have been sorted, renamed, added or deleted.

A row is known by what it holds. An id beside it would stay behind whenever only the visible columns were sorted.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

Row = Sequence[Hashable]  # its name, then its other cells
Pair = tuple[int, int]  # a row's place in the returned list, and one in the exported list


def match_rows(returned: Sequence[Row], exported: Sequence[Row]) -> dict[int, int]:
    """The exported place of each returned row that is known. Any other is a new row."""

    def likeness(pair: Pair) -> int:
        return sum(new == old for new, old in zip(returned[pair[0]][1:], exported[pair[1]][1:], strict=True))

    def left_over() -> list[Pair]:
        taken = set(found.values())
        free = [old for old in range(len(exported)) if old not in taken]
        return [(new, old) for new in range(len(returned)) if new not in found for old in free]

    found: dict[int, int] = {}
    namesakes = [(new, old) for new, old in left_over() if returned[new][0] == exported[old][0]]
    _take(found, sorted(namesakes, key=lambda pair: (-likeness(pair), abs(pair[0] - pair[1]))))

    # Renamed rows: those with the most cells in common first, down to just over half, where no other is as alike.
    cells = len(exported[0]) - 1 if exported else 0
    scores = {pair: likeness(pair) for pair in left_over()}
    for score in range(cells, cells // 2, -1):
        _take(found, _unrivalled([pair for pair in left_over() if scores[pair] >= score]))

    if len(returned) == len(exported) and all(new == old for new, old in found.items()):
        return {place: place for place in range(len(returned))}  # nothing has moved
    return found


def _take(found: dict[int, int], pairs: Iterable[Pair]) -> None:
    taken = set(found.values())
    for new, old in pairs:
        if new not in found and old not in taken:
            found[new] = old
            taken.add(old)


def _unrivalled(pairs: list[Pair]) -> list[Pair]:
    news, olds = Counter(new for new, _old in pairs), Counter(old for _new, old in pairs)
    return [(new, old) for new, old in pairs if news[new] == olds[old] == 1]
