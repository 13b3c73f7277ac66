"""Text in which a separator or spaces part the cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, pairwise

from engine.messages import Message
from engine.readers import limits
from engine.readers.numbers import ReadError
from engine.readers.tables.table import TOO_MANY, Table

_QUOTED = re.compile(r'"[^"]*"')
_ONE_NUMBER = re.compile(r"\s*-?[\d. \xa0\u202f]+(?:,\d+)*(?:\.\d+)?(?:[eE][-+]?\d+)?\s*")
_THOUSANDS = re.compile(r"\s*-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?\s*")
_SAMPLE_CHARS = 200_000


def _is_one_column(lines: list[str]) -> bool:
    """Lines like 0,41 are numbers with a decimal comma, unless what comes before the comma counts up."""
    numbers = [line for line in lines if _ONE_NUMBER.fullmatch(line)]
    if len(numbers) < max(50, 0.8 * len(lines)):
        return False
    firsts = [int(first) for line in numbers if (first := line.split(",")[0].strip()[:9]).isdecimal()]
    counts_up = sum(after - before == 1 for before, after in pairwise(firsts)) > 0.8 * len(numbers)
    is_headed_as_two = any(re.match(r"(?i)\W*(?:hour|time|index|step)[^,]*,", line) for line in lines[:5])
    are_pairs = any(re.search(r",.*[.,]", line) and not _THOUSANDS.fullmatch(line) for line in numbers)
    return not (counts_up or is_headed_as_two or are_pairs)


def _separator(text: str) -> str | None:
    lines = [_QUOTED.sub("q", line[:5000]) for line in text.split("\n")[:400] if line.strip()]
    agreeing = {}
    for separator in "\t;|,":  # the comma last, as it may be a decimal mark
        counts = Counter(line.count(separator) for line in lines if separator in line)
        agreeing[separator] = max(counts.values(), default=0)
    if agreeing["|"] < agreeing[","]:  # it then stands inside a cell, as in the bidding zone BZN|NL
        del agreeing["|"]
    best = max(agreeing.values())
    separator = next(name for name, count in agreeing.items() if count >= 0.7 * best)
    if separator in ",\t" and not any("\t" in line.strip() for line in lines) and _is_one_column(lines):
        return "\t"
    return separator if best and (best > 1 or len(lines) < 6) else None


def _checked(lines: Iterator[str]) -> Iterator[str]:
    for line in lines:
        if len(line) > limits.MAX_LINE_CHARS:
            raise ReadError(TOO_MANY)
        yield line.rstrip("\x1a\x00")


def split_lines(lines: Iterator[str], may_be_wrapped: bool = True) -> Table:
    """The lines are taken one at a time, so the whole text is never in memory."""
    lines, first, size = _checked(lines), [], 0
    while size < _SAMPLE_CHARS and (line := next(lines, None)) is not None:
        first.append(line)
        size += len(line) + 1
    if first:
        first[0] = first[0].lstrip("\ufeff")
    declared = re.match(r'"?sep=([^\n"])', first[0], re.IGNORECASE) if first else None
    if declared:
        del first[0]
    sample = "".join(first)
    if "\x00" in sample[:5000]:
        raise ReadError(Message("file_is_binary"))
    separator = declared[1] if declared else _separator(sample)
    if separator is None and '"' not in sample:
        # Aligned columns keep single spaces inside their cells.
        gap = re.compile(r" {2,}" if re.search(r"\S {2,}\S", sample[:5000]) else r" +")
        return Table.of(gap.split(line.strip(), limits.MAX_COLUMNS) for line in chain(first, lines))
    try:
        table = Table.of(csv.reader(chain(first, lines), delimiter=separator or "\t", skipinitialspace=True))
    except csv.Error:
        raise ReadError(Message("quote_never_closed")) from None
    return unwrapped(table) if may_be_wrapped else table


def unwrapped(table: Table) -> Table:
    """A spreadsheet that expected another separator keeps each line in one cell."""
    if table.width == 1 and any(re.search(r",.*,|[;\t]", text) for text in table[:50].cells(0)):
        return split_lines((f"{text}\n" for text in table.cells(0)), may_be_wrapped=False)
    return table
