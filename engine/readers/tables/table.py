"""Rows of text cells."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, repeat, zip_longest
from typing import overload

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers import limits
from engine.readers.numbers import ReadError

Rows = Sequence[list[str]]

TOO_MANY = Message(
    "table_too_large",
    rows=limits.MAX_TABLE_ROWS,
    columns=limits.MAX_COLUMNS,
    cells=limits.MAX_CELLS,
    workbook_cells=limits.MAX_WORKBOOK_CELLS,
)
_BLOCK_ROWS = 512
_TEXT = np.dtypes.StringDType()  # takes a quarter of the memory of Python's own strings


class Table(Sequence[list[str]]):
    """No row is empty, and each is as wide as the widest. A selection of rows shares its table's cells.

    The cells stay in the blocks of rows in which they were read, since joining those would take twice the memory.
    """

    def __init__(self, blocks: list[Array], kept: Array) -> None:
        self._blocks, self._kept = blocks, kept
        self.width: int = blocks[0].shape[1] if blocks else 0

    @classmethod
    def of(cls, rows: Iterable[Sequence[str]], max_cells: int = limits.MAX_CELLS) -> "Table":
        blocks, count, width = [], 0, 0
        trimmed = _trimmed(rows, max_cells)
        while block := list(islice(trimmed, _BLOCK_ROWS)):
            try:
                blocks.append(np.array(list(zip_longest(*block, fillvalue="")), _TEXT).T)
            except UnicodeError:  # JSON can spell half a character
                raise ReadError(Message("text_damaged")) from None
            count, width = count + len(block), max(width, *map(len, block))
            if count * width > max_cells:
                raise ReadError(TOO_MANY)
        for number, part in enumerate(blocks):
            if missing := width - part.shape[1]:
                blocks[number] = np.hstack([part, np.zeros((len(part), missing), _TEXT)])
        margin = next((at for at in range(width) if any((part[:, at] != "").any() for part in blocks)), 0)
        return cls([part[:, margin:] for part in blocks], np.arange(count))

    def __len__(self) -> int:
        return len(self._kept)

    @overload
    def __getitem__(self, at: int) -> list[str]: ...
    @overload
    def __getitem__(self, at: slice) -> "Table": ...
    def __getitem__(self, at: int | slice) -> "list[str] | Table":
        if isinstance(at, slice):
            return Table(self._blocks, self._kept[at])
        number, row = divmod(int(self._kept[at]), _BLOCK_ROWS)
        return list(self._blocks[number][row].tolist())

    def __iter__(self) -> Iterator[list[str]]:
        return (block[row].tolist() for block, rows in self._by_block() for row in rows)

    def where(self, is_kept: Sequence[bool] | Array) -> "Table":
        return Table(self._blocks, self._kept[np.asarray(is_kept, bool)])

    def cells(self, at: int) -> Iterator[str]:
        """One column, from the top."""
        if at >= self.width:
            return repeat("", len(self))
        return chain.from_iterable(map(block[:, at].item, rows) for block, rows in self._by_block())

    def _by_block(self) -> Iterator[tuple[Array, list[int]]]:
        """Each block, with those of its rows that are kept."""
        starts = np.flatnonzero(np.diff(self._kept // _BLOCK_ROWS)) + 1
        for rows in np.split(self._kept, starts) if len(self) else ():
            yield self._blocks[rows[0] // _BLOCK_ROWS], (rows % _BLOCK_ROWS).tolist()


def _trimmed(rows: Iterable[Sequence[str]], max_cells: int) -> Iterator[list[str]]:
    seen = kept = 0
    for row in rows:
        seen += len(row) or 1
        if kept >= limits.MAX_TABLE_ROWS or len(row) > limits.MAX_COLUMNS or seen > max_cells:
            raise ReadError(TOO_MANY)
        cells = [cell[: limits.MAX_CELL_CHARS].strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept += 1
            yield cells


def column(rows: Rows, at: int) -> list[str]:
    return list(rows.cells(at)) if isinstance(rows, Table) else [row[at] for row in rows]


def check_width(header: list[str], rows: Rows) -> None:
    """Figures beyond the last heading mean that a separator has split a number, and shifted the rest."""
    width = max((index + 1 for index, cell in enumerate(header) if cell), default=len(header))
    if not rows or len(rows[0]) <= width:
        return
    for at, text in enumerate(column(rows, width)):
        if text.isdecimal():
            raise ReadError(Message("row_too_wide", row=", ".join(rows[at]).strip(", ")[:80]))
