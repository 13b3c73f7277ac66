"""A block of cells pasted from a spreadsheet, as the typing that it stands for."""

import csv
import dataclasses
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine import Study
from engine.messages import Message
from engine.readers import (
    Mark,
    PastedColumns,
    ReadError,
    Reading,
    Target,
    are_headings,
    decimal_mark,
    fold,
    is_number,
    match_pasted,
    named_month,
    read_number,
    read_quote,
)
from engine.study import MAX_ROWS
from pvproject.number_format import NumberFormat
from pvproject.projects.document import Document, get
from pvproject.sheets.declaring.layout import Field, Input, Months, Rows
from pvproject.sheets.declaring.operations import MAX_OPERATIONS, Operation
from pvproject.sheets.declaring.registry import declared
from pvproject.sheets.declaring.state import filled_in_english
from pvproject.sheets.declaring.texts import spellings
from pvproject.sheets.edits.amounts import currency_in
from pvproject.sheets.edits.periods import TIMES, place_periods, with_ranges
from pvproject.sheets.edits.quotes import place_quote

Texts = list[list[str]]  # row by row
_HEADING_AND_TOTAL = 2
_LINE = ("name", "quantity", "unit_cost")  # of a quote
_NAME_WORDS = r"^(?:name|item|descri|designation|particulars)"
_AMOUNT_WORDS = r"^(?:amount|(?:line |sub ?|prix |precio |preco |valor )?total|montant|importe)\b"


@dataclass(frozen=True)
class Expanded:
    operations: list[Operation]
    notices: Sequence[Message | str] = dataclasses.field(default_factory=list)
    reading: Reading | None = None  # how its headings were understood


def pasted_table(text: str) -> Texts:
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t"))
    except csv.Error:
        raise ReadError(_("The pasted text is not a table")) from None
    if len(rows) > MAX_ROWS + _HEADING_AND_TOTAL or sum(map(len, rows)) > MAX_OPERATIONS:
        raise ReadError(_("At most {most} rows can be pasted").format(most=MAX_ROWS))
    # "Copy table" puts an apostrophe before a name that starts like a formula.
    return [[re.sub(r"^'(?=[\"=+@-])", "", text) for text in row] for row in rows]


def expand_paste(paste: Operation, study: Study, document: Document, numbers: NumberFormat) -> Expanded:
    """Rightwards and downwards from the cell pasted into, or by its headings.

    Where those can be read two ways it raises NeedsChoice. The paste's `value` holds the user's answers.
    """
    _sheet, block, field = declared(paste.key, study)
    if field.holds_paragraphs or field.holds_list:
        return Expanded([paste.model_copy(update={"op": "type", "text": re.sub(r"\r\n?", "\n", paste.text)})])
    pasted = _Paste(paste, study, numbers, [each for each in getattr(block, "fields", ()) if each.when(study)], field)
    if isinstance(block, Rows):
        return pasted.into_rows(block, document, [row for row in get(document, block.key) if block.shows(study, row)])
    if isinstance(block, Months):
        return pasted.into_months(block)
    if labelled := _by_labels(pasted.table, pasted.fields):
        return pasted.typed(*labelled)
    table = _turned(pasted.table) if len(pasted.table) == 1 else pasted.table
    return pasted.typed([[key] for key in paste.onward or pasted.inputs], table)


class _Paste:
    def __init__(
        self, paste: Operation, study: Study, numbers: NumberFormat, fields: list[Field], field: Field
    ) -> None:
        self.paste, self.study, self.fields, self.table = paste, study, fields, pasted_table(paste.text)
        self.own_mark = decimal_mark(text for row in self.table for text in row)
        self.numbers, self.mark = numbers, self.own_mark or numbers.mark
        answers = paste.value if isinstance(paste.value, dict) else {}
        self.choices = {"decimal_mark": self.mark} | {name: str(value) for name, value in answers.items()}
        self.onward = fields[fields.index(field) :] if field in fields else [field]
        self.inputs = [each.key for each in self.onward if isinstance(each, Input)]
        self.targets = [_target(each, study) for each in sorted(fields, key=lambda each: each is not field)]

    def into_rows(self, block: Rows, document: Document, old_rows: list[dict[str, Any]]) -> Expanded:
        paste, table, ids = self.paste, self.table, [row["id"] for row in old_rows]
        if paste.id and f"p{paste.id}0" in ids:  # sent again, after its rows took the place of the one pasted into
            return Expanded([])
        start, inputs, matched = ids.index(paste.key.split(".")[-2]), self.inputs, None
        # A list with a reader of its own takes other people's headings and units through that.
        if block.read_pasted and table and not self._are_own(table[0]) and (read := block.read_pasted(*self._given)):
            replaced = old_rows[start : start + len(read.rows)]
            return self._read(list(replace_rows(paste, block, read.rows, replaced, document, start)), read)
        header_at = next((at for at, row in enumerate(table[:3]) if sum(map(bool, row)) > 1), 0)
        is_headed = table and are_headings(table[header_at], table[header_at + 1 :], self.targets)
        if block.takes_quotes:
            over = old_rows[start:]
            header, rows = (
                (table[header_at], table[header_at + 1 :]) if is_headed else (self._implied_headings(over), table)
            )
            if header and (quoted := self._as_quote(block, header, rows, over)):
                return quoted
        if is_headed:
            rows = table[header_at + 1 :]
            if rows[-1] and fold(rows[-1][0]) == fold(_("Total")):
                rows.pop()
            header = table[header_at]
            if block.takes_periods:
                labels = {target.name: target.label for target in self.targets}
                header, *rows = _turned(with_ranges(_turned([header, *rows]), labels))
            inputs, table, matched = self._matched(header, rows)
            if block.takes_periods and "price" in matched.texts and matched.texts.keys() & {"name", *TIMES}:
                puts, keys, notices = place_periods(paste, block, matched.texts, old_rows, start)
                typed = self.typed(keys, table, matched)
                return Expanded(puts + typed.operations, [*notices, *typed.notices], matched)
        added = self._emptied_times(inputs, table, ids[start:]) if block.takes_periods else []
        for number in range(len(ids) - start, len(table)):
            ids.append(f"p{paste.id}{number}")
            if any(text.strip() for text in table[number]):
                added.append(_put(paste, f"{block.key}.{ids[-1]}", {}))
        typed = self.typed([[key.replace("*", row_id) for key in inputs] for row_id in ids[start:]], table, matched)
        return replace(typed, operations=added + typed.operations)

    def _emptied_times(self, inputs: list[str], table: Texts, ids: list[str]) -> list[Operation]:
        """An empty time means all, so it is pasted like any other."""
        return [
            _put(self.paste, key.replace("*", row_id), TIMES[name])
            for row_id, row in zip(ids, table, strict=False)
            for key, text in zip(inputs, row, strict=False)
            if (name := key.rpartition(".")[2]) in TIMES and not text.strip() and "".join(row).strip()
        ]

    def _as_quote(self, block: Rows, header: list[str], rows: Texts, over: list[dict[str, Any]]) -> Expanded | None:
        """Items with prices that do not say what they are per, unless they only reprice the rows `over`."""
        if any(fold(text) == target.heading for text in header for target in self.targets if target.name == "per"):
            return None
        targets = [
            replace(each, words=_AMOUNT_WORDS, is_result=False) if each.name == "amount" else each
            for each in self.targets
        ]
        # Beside a description, "Item" is the line's number.
        places = [at for at, text in enumerate(header, 1) if "descri" in fold(text)]
        described = {"name_column": str(places[0])} if places else {}
        header, *rows = _turned(_turned([header, *rows]))
        found = match_pasted(targets, header, rows, described | self.choices, self.mark)
        if "name" not in found.texts or not found.texts.keys() & {"unit_cost", "amount"}:
            return None
        if found.texts.keys() == {"name", "unit_cost"} and _are_named(found.texts["name"], over):
            return None
        others = [name for name in found.texts if name not in (*_LINE, "amount")]
        columns = [found.texts.get(name, [""] * len(rows)) for name in (*_LINE, "amount", *others)]
        lines = [
            # A total's label may stand in any column.
            [text.strip() for text in (name or next((text for text in row if _is_words([text])), ""), *figures)]
            for row, name, *figures in zip(rows, *columns, strict=True)
            if "".join(row).strip()
        ]
        quote = read_quote(lines, self.mark, self.study.finance.currency)
        placed = place_quote(quote, self.paste, block, self.study, self.choices, found, self.numbers)
        keys = [[f"{key}.{name}" for name in (*_LINE, *others)] for key in placed.new_rows]
        texts = [[line.name, line.quantity, line.unit_cost, *line.other_cells] for line in quote.lines]
        typed = self.typed(keys, texts, found)
        puts = [_put(self.paste, key, value) for key, value in placed.values.items()]
        reading = replace(found, options=[*found.options, *placed.options])
        return Expanded(puts + typed.operations, [*placed.notices, *typed.notices], reading)

    def _implied_headings(self, over: list[dict[str, Any]]) -> list[str]:
        """Of a quote that was copied without them: names with amounts, or with quantities and unit prices too."""
        names, *figures = _turned(self.table) or [[]]
        columns = {1: ["amount"], 3: ["quantity", "unit_cost", "amount"]}.get(len(figures))
        is_one_new_row = len(names) == 1 and not over[0]["unit_cost"]
        if not columns or not self.paste.key.endswith(".name") or is_one_new_row or _are_named(names, over):
            return []
        labels = {target.name: target.label for target in self.targets}
        are_figures = all(any(column) and not _is_words(column) for column in figures)
        return [labels[name] for name in ("name", *columns)] if are_figures else []

    def into_months(self, block: Months) -> Expanded:
        is_own = bool(self.table) and self._are_own(self.table[0][1:])
        if block.read_pasted and self.table and not is_own and (read := block.read_pasted(*self._given)):
            return self._read([_put(self.paste, key, value) for key, value in read[0].items()], read[1])
        header, months = pasted_months(self.table, int(self.paste.key.rpartition(".")[2]), len(self.onward))
        inputs, table, matched = self.inputs, list(months.values()), None
        if header:
            inputs, table, matched = self._matched(header, table)
        keys = [[f"{key}.{month}" for key in inputs] if month < 12 else [] for month in months]
        return self.typed(keys, table, matched)

    def typed(self, keys: list[list[str]], table: Texts, matched: PastedColumns | None = None) -> Expanded:
        operations = [
            self.paste.model_copy(update={"op": "type", "key": key, "text": text, "mark": self.own_mark, "value": None})
            for own_keys, texts in zip(keys, table, strict=False)
            for key, text in zip(own_keys, texts, strict=False)
            if text.strip()
        ]
        left = sum(bool(text.strip()) for row in table for text in row) - len(operations)
        left += matched.left_out if matched else 0
        words = ngettext(
            "{count} pasted value had no input cell to go to and was left out.",
            "{count} pasted values had no input cell to go to and were left out.",
            left,
        )
        notices = [words.format(count=left)] if left else []
        return Expanded(operations, notices + (self._readings() if matched else []), matched)

    @property
    def _given(self) -> tuple[bytes, Texts, dict[str, str]]:
        return self.paste.text.encode(errors="replace"), self.table, self.choices

    def _are_own(self, header: list[str]) -> bool:
        """As "Copy table" gives them, or some of those."""
        return bool(header) and set(map(fold, header)) <= {target.heading for target in self.targets}

    def _read(self, operations: list[Operation], reading: Reading) -> Expanded:
        return Expanded(operations, [*reading.warnings, *self._readings()], reading)

    def _readings(self) -> list[str]:
        """How a figure such as 1,200 was taken, where only the user's format could tell."""
        mark: Mark = "," if self.choices["decimal_mark"] == "," else "."
        figures = (text for row in self.table for text in row if is_number(text))
        if self.own_mark or not (
            unclear := next((text for text in figures if read_number(text, mark).is_ambiguous), "")
        ):
            return []
        words = _("“{text}” was read with decimals.") if mark in unclear else _("“{text}” was read without decimals.")
        return [words.format(text=unclear)]

    def _matched(self, header: list[str], rows: Texts) -> tuple[list[str], Texts, PastedColumns]:
        """The keys of the inputs that the headings name, and the rows of their cells."""
        header, *rows = _turned(_turned([header, *rows]))
        found = match_pasted(self.targets, header, rows, self.choices, self.mark)
        keys = {each.name: each.key for each in self.fields if isinstance(each, Input)}
        return [keys[name] for name in found.texts], _turned(list(found.texts.values())), found


def _are_named(names: list[str], rows: list[dict[str, Any]]) -> bool:
    """Whether these are the names of the first rows, as stored or as shown."""
    return len(names) <= len(rows) and all(
        fold(name) in spellings(row["name"]) for name, row in zip(names, rows, strict=False)
    )


def _target(field: Field, study: Study) -> Target:
    label, unit = str(field.label), filled_in_english(field.unit, study)
    if not isinstance(field, Input):
        return Target(field.name, label, unit, is_result=True)
    words = "|".join(filter(None, [field.also_headed, _NAME_WORDS * (field.name == "name")]))
    return Target(field.name, label, unit, words, holds_figures=not field.choices and field.spec.kind != "string")


def _by_labels(table: Texts, fields: list[Field]) -> tuple[list[list[str]], Texts] | None:
    """Lines of label and value, in any order."""
    by_label = {fold(str(each.label)): each for each in fields}
    named = [by_label.get(fold(row[0])) if len(row) > 1 else None for row in table]
    if not any(isinstance(each, Input) for each in named):
        return None
    return [[each.key] if isinstance(each, Input) else [] for each in named], [row[1:2] or row for row in table]


def _turned(table: Texts) -> Texts:
    return [list(column) for column in zip_longest(*table, fillvalue="")]


def _is_words(row: list[str]) -> bool:
    return any(text.strip() for text in row) and not any(
        text.strip()[:1].isdigit() or text.strip()[:1] in set("-−.,") for text in row
    )


def pasted_months(table: Texts, first: int = 0, columns: int = 1) -> tuple[list[str], dict[int, list[str]]]:
    """Any headings, and each month's cells. Months may run down or across, and their names say where each belongs."""
    for lines in (table, _turned(table)):
        named = {at: month - 1 for at, row in enumerate(lines) if row and (month := named_month(row[0]))}
        if len(named) > 1:
            if len(set(named.values())) < len(named):
                raise ReadError(_("A month is named twice in what was pasted, so nothing was changed."))
            above = [row[1:] for row in lines[: min(named)] if _is_words(row[1:])][-2:]
            header = [" ".join(cells).strip() for cells in _turned(above)]
            return header, {month: lines[at][1:] for at, month in named.items()}
    lines = _turned(table) if table and len(table[0]) > max(len(table), columns) else table
    header, lines = (lines[0], lines[1:]) if len(lines) > 1 and _is_words(lines[0]) else ([], lines)
    if [row[:1] for row in lines] == [[str(month)] for month in range(1, 13)] and len(lines[0]) > 1:
        return header[1:], dict(enumerate(row[1:] for row in lines))
    return header, dict(enumerate(lines, first))


def replace_rows(
    paste: Operation,
    block: Rows,
    rows: list[dict[str, Any]],
    replaced: list[dict[str, Any]],
    document: Document,
    start: int = 0,
) -> Iterator[Operation]:
    """What is kept of the old rows is in the project's currency, whichever one the new rows are in."""
    keeping = paste.model_copy(update={"currency": currency_in(document)})
    for old in replaced:
        yield _put(paste, f"{block.key}.{old['id']}", None)
    for number, row in enumerate(rows):
        key = f"{block.key}.p{paste.id}{number}"
        like = block.filled_from(row, get(document, block.key)) if block.filled_from else {}
        if block.filled_from and not row["name"] and number < len(replaced):  # only its place tells which it is
            like = replaced[number]
            row = row | {"name": like["name"]}
        yield _put(paste, key, row, start + number)
        yield from (_put(keeping, f"{key}.{name}", like[name]) for name in like if name not in ("id", *row))


def _put(paste: Operation, key: str, value: Any, index: int | None = None) -> Operation:
    return paste.model_copy(update={"op": "put", "key": key, "text": "", "value": value, "index": index})
