"""A paste while it is read: its cells, the edits that they come to so far, and what the user is asked about them."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import zip_longest
from typing import Any

from babel.numbers import is_currency
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine import Study
from engine.data_folder import LANGUAGES
from engine.messages import Message
from engine.readers import (
    Grid,
    Mark,
    NeedsChoice,
    Option,
    PastedColumns,
    Price,
    ReadError,
    Reading,
    Target,
    currency_named,
    decimal_mark,
    fold,
    match_pasted,
    price_parts,
    read_number,
    read_price,
    text_columns,
    unit_named,
    without_unit,
)
from engine.study import MAX_ROWS, ORIGIN
from pvproject.languages.catalogues import speaking
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat
from pvproject.phrases import with_semicolons
from pvproject.projects.document import Document, blank_row, get
from pvproject.sheets.declaring.cells import parse
from pvproject.sheets.declaring.layout import Block, Field, Input, Rows
from pvproject.sheets.declaring.operations import MAX_OPERATIONS, Operation
from pvproject.sheets.declaring.registry import declared
from pvproject.sheets.declaring.state import filled_in_english
from pvproject.sheets.declaring.texts import spellings
from pvproject.sheets.edits.amounts import currency_in

Texts = list[list[str]]  # row by row
Row = dict[str, Any]
PREVIEWED = "is_previewed"  # among a paste's answers
STAYS, GOES = "stays", "goes"
HEADED = {  # the other headings of a column of this name, in any table
    "name": r"^(?:name|nom|nome|item|descri|designa|particulars|concepto|libelle)",
    "quantity": r"^(?:qty|qte|qtde?|quant|cant|uds|number|count|nombre)",
    "term_years": r"^(?:tenor|maturity)",
}
_HEADING_AND_TOTAL = 2
_MOST_NAMED = 6


def turned(table: Texts) -> Texts:
    return [list(column) for column in zip_longest(*table, fillvalue="")]


class Paste:
    def __init__(self, given: Operation, study: Study, document: Document, numbers: NumberFormat) -> None:
        self.given, self.study, self.document, self.numbers = given, study, document, numbers
        _sheet, self.block, self.field = declared(given.key, study)
        self.fields: list[Field] = [
            each for each in getattr(self.block, "fields", ()) if each is self.field or each.when(study)
        ]
        self.onward = [each for each in self.fields[self.fields.index(self.field) :] if isinstance(each, Input)]
        self.row_id = given.key.rpartition(".")[0].rpartition(".")[2]
        self.answers = (
            {name: str(value) for name, value in given.value.items()} if isinstance(given.value, dict) else {}
        )
        self.table: Texts = []
        self.mark: Mark = numbers.mark

        self.operations: list[Operation] = []
        self.notices: list[Message | str] = []
        self.options: dict[str, Option] = {}
        self.grid: Grid | None = None  # how its headings were understood
        self.needs_preview = False
        self.left_out = 0  # values that have no cell to go to

    # Reading.

    def read_cells(self) -> None:
        text = self.given.text.rstrip("\r\n")
        try:
            table = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
            if len(table) > MAX_ROWS + _HEADING_AND_TOTAL or sum(map(len, table)) > MAX_OPERATIONS:
                raise ReadError(_("At most {most} rows can be pasted").format(most=MAX_ROWS))
            is_for_rows = self.field.name == "name" if isinstance(self.block, Rows) else self.block.pasted_as
            may_be_prose = is_for_rows and "\t" not in text
            if may_be_prose and len(table) > 1 and (columns := text_columns(text.splitlines())):
                table, self.needs_preview = columns, True
        except csv.Error:
            raise ReadError(_("The pasted text is not a table")) from None
        # "Copy table" puts an apostrophe before a name that starts like a formula.
        self.table = [[re.sub(r"^'(?=[\"=+@-])", "", text) for text in row] for row in table]
        self._find_mark([parts[0] for row in self.table for text in row if (parts := price_parts(text))])

    def _find_mark(self, figures: list[str]) -> None:
        """Few figures have just three decimals, so 1.200 is not taken for one on the user's format alone."""
        unclear = next((text for text in figures if read_number(text, self.mark).is_ambiguous), "")
        if own := decimal_mark(figures):
            self.mark = own
        elif self.mark in unclear and len(figures) > 1:
            marks = {".": Message("label_decimal_point"), ",": Message("label_decimal_comma")}
            self.mark = "," if self.ask("decimal_mark", Message("label_decimal_mark"), marks) == "," else "."
        elif unclear:
            words = (
                _("“{text}” was read with decimals.")
                if self.mark in unclear
                else _("“{text}” was read without decimals.")
            )
            self.notices.append(words.format(text=unclear))

    @property
    def for_reader(self) -> tuple[bytes, Texts, dict[str, str]]:
        text = "\n".join(map("\t".join, self.table)) if "\t" not in self.given.text else self.given.text
        return text.encode(errors="replace"), self.table, self.answers | {"decimal_mark": self.mark}

    def take(self, reading: Reading) -> None:
        """What a reader says of the cells."""
        self.options, self.grid = {each.name: each for each in reading.options} | self.options, reading.grid
        self.notices += reading.warnings

    @cached_property
    def targets(self) -> list[Target]:
        return [self._target(each) for each in sorted(self.fields, key=lambda each: each is not self.field)]

    def _target(self, field: Field) -> Target:
        label, unit = str(field.label), filled_in_english(field.unit, self.study)
        if not isinstance(field, Input):
            return Target(field.name, label, unit, is_result=True)

        def takes(text: str) -> bool:
            with suppress(ReadError):
                return bool(
                    parse(
                        field,
                        self.given.key.replace(self.field.name, field.name),
                        text,
                        self.study,
                        self.numbers,
                        self.mark,
                    )
                )
            return False

        words = [field.also_headed, HEADED.get(field.name, "")]
        for code in LANGUAGES:
            with speaking(code):
                words += [rf"^{fold(str(field.label))}\b", f"^{fold(str(field.label)).partition(' ')[0]}$"]
        can_tell = field.choices or unit
        return Target(
            field.name, label, unit, "|".join(filter(None, words)), takes if can_tell else None, bool(field.choices)
        )

    def are_own(self, header: list[str]) -> bool:
        """As "Copy table" gives them, or some of those."""
        own = {fold(f"{each.label} {filled_in_english(each.unit, self.study)}") for each in self.fields}
        return bool(header) and set(map(fold, header)) <= own

    def match(self, header: list[str], rows: Texts, targets: list[Target] | None = None) -> PastedColumns:
        found = match_pasted(targets or self.targets, header, rows, self.answers)
        self.take(found)
        self.left_out += 0 if targets else found.left_out
        return found

    def price(self, cell: str, heading: str) -> Price | None:
        """In the study's currency, unless it is a percentage. None if the cell has no figure."""
        if not (price := read_price(cell, heading, self.mark)):
            if re.search(r"\d", cell):
                raise NeedsChoice(Message("text_not_a_number", text=cell[:60]))
            return None
        if len(price.currency) > 1 and unit_named(f"1 {price.currency}"):  # as in “Valid for 30 days”
            return None
        codes = [code for code in re.findall(r"\b[A-Z]{3}\b", heading) if is_currency(code)]
        signs = re.findall(r"F?CFA|[KTU]Shs?|[A-Z]{0,2}\$|[€£₹₦]|\b000\b", heading)
        named, own = price.currency or next(iter(codes + signs), ""), self.study.finance.currency
        if named in ("", "%") or _names_currency(named, own):
            return price
        label = _("Exchange rate: 1 {named} in {own}").format(named=named, own=own)
        rate = self.ask_figure(f"rate_{named.encode().hex()}", label)
        return Price(price.value * rate, own, price.unit, price.is_per_something)

    # Asking. Until it is answered, reading goes on as best it can, so that all the questions show at once.

    def ask(self, name: str, label: Message | str, offered: Mapping[str, Message | str], guess: str = "") -> str:
        """With no guess, the user must answer."""
        value = self.answers[name] if self.answers.get(name) in offered else guess
        self.options[name], self.needs_preview = Option(name, label, value, offered), True
        return value

    def ask_figure(self, name: str, label: str) -> float:
        self.options[name], self.needs_preview = Option(name, label, "", {}), True
        with suppress(ReadError):
            if (figure := read_number(self.answers.get(name, ""), self.numbers.mark).value) > 0:
                self.options[name] = Option(name, label, self.answers[name], {})
                return figure
        return 1.0

    def keeps(self, block: Block, fields: Iterable[Field], guess: str) -> bool:
        """Whether the old figures stay in columns that the paste lacks."""
        label = _("Not in the paste: {names}").format(names=with_semicolons(str(each.label) for each in fields))
        name = f"cells_of_{getattr(block, 'key', 'months').rpartition('.')[2]}"
        return self.ask(name, label, {STAYS: _("Keep the old values"), GOES: _("Clear them")}, guess) != GOES

    def settle(self) -> None:
        options = list(self.options.values())
        if self.needs_preview and (PREVIEWED not in self.answers or any(not each.value for each in options)):
            question = NeedsChoice(_("Check how the paste is read, and answer whatever is open"))
            question.options, question.grid = options, self.grid
            raise question
        if self.left_out:
            words = ngettext(
                "{count} pasted value had no input cell to go to and was left out.",
                "{count} pasted values had no input cell to go to and were left out.",
                self.left_out,
            )
            self.notices.append(words.format(count=self.left_out))

    # Editing.

    def put(self, key: str, value: Any, **more: Any) -> None:
        self.operations.append(
            self.given.model_copy(update={"op": "put", "key": key, "text": "", "value": value} | more)
        )

    def type(self, keys: list[list[str]], table: Texts) -> None:
        typed = [
            self.given.model_copy(update={"op": "type", "key": key, "text": text, "mark": self.mark, "value": None})
            for own_keys, texts in zip(keys, table, strict=False)
            for key, text in zip(own_keys, texts, strict=False)
            if text.strip()
        ]
        self.operations += typed
        self.left_out += sum(bool(text.strip()) for row in table for text in row) - len(typed)

    def new_id(self, number: int) -> str:
        return f"p{self.given.id}{number}"

    def old_rows(self, block: Rows) -> list[Row]:
        return [row for row in get(self.document, block.key) if block.shows(self.study, row)]

    def place(self, block: Rows, rows: list[Row], start: int, are_typed: bool = False) -> None:
        """Each row takes the place of the one of its name, or else of the next from `start`, and is not mixed with it.

        The user sees which cells are kept from a row of the same name, and says what becomes of the other old rows.
        """
        old, blank = self.old_rows(block), blank_row(block.key)
        # One line, or a list in a new row, goes where it was pasted: names may repeat, as a tariff's do.
        here = old[start : start + 1]
        stays_here = len(self.table) == 1 or any(row == blank | {"id": row["id"]} for row in here)
        namesakes = _namesakes([row.get("name", "") for row in rows], here if stays_here else old[start:] + old[:start])
        named = {row["id"] for row in namesakes if row}
        under = (row for row in old[start:] if row["id"] not in named)
        places = [row or next(under, None) for row in namesakes]
        used = {row["id"] for row in places if row}
        rest = [row for row in old if row["id"] not in used and row != blank | {"id": row["id"]}]
        if rest and (len(rows) > 1 or self.needs_preview or len(self.table) > 1):
            names = [retold(row["name"]) or str(old.index(row) + 1) for row in rest[:_MOST_NAMED]]
            label = _("The other rows: {names}").format(
                names=with_semicolons(names + ["…"] * (len(rest) > _MOST_NAMED))
            )
            offered = {GOES: _("Remove them"), STAYS: _("Keep them too")}
            is_whole = start == 0 and not all(namesakes)
            if self.ask(f"rest_of_{block.key.rpartition('.')[2]}", label, offered, GOES * is_whole) == GOES:
                used |= {row["id"] for row in old}

        kept = []
        for row, namesake, place in zip(rows, namesakes, places, strict=True):
            like = (namesake or {}) if are_typed else {}
            if not row.get("name") and (are_typed or block.filled_from):  # only its place tells which it is
                like, row = place or {}, {name: row[name] for name in row if name != "name"}
            elif block.filled_from:
                like = block.filled_from(row, old)
            given = {"id", *row, *(name + ORIGIN for name in row)}  # a pasted figure is no sample, whatever it is
            kept.append({name: like[name] for name in like if name not in given and like[name] != blank[name]})
        columns = [each for each in block.fields if each.when(self.study) and any(each.name in cells for cells in kept)]
        if columns and not self.keeps(block, columns, STAYS * all(row.get("name") for row in rows)):
            kept = [{} for _row in rows]

        ids = [row["id"] for row in get(self.document, block.key)]
        slots = [at for at, row_id in enumerate(ids) if row_id in used]
        for at in slots:
            self.put(f"{block.key}.{ids[at]}", None)
        may_be_empty = [each.name for each in block.fields if isinstance(each, Input) and each.spec.nullable]
        currency = currency_in(self.document)  # of what is kept, whichever one the paste is in
        for number, (row, place, cells) in enumerate(zip(rows, places, kept, strict=True)):
            key = f"{block.key}.{place['id'] if place else self.new_id(number)}"
            emptied = {name: None for name in row if row[name] == "" and name in may_be_empty}
            self.put(key, emptied if are_typed else row, index=slots[number] if number < len(slots) else None)
            for name, value in cells.items():
                self.put(f"{key}.{name}", value, currency=currency)
            if are_typed:
                self.type([[f"{key}.{name}" for name in row]], [list(row.values())])


def _names_currency(sign: str, own: str) -> bool:
    is_its_dollar = sign.endswith("$") and sign != "$" and sign[:-1] in own  # as R$ is BRL
    return is_its_dollar or currency_named(sign, own, ()) == own or without_unit(f"{sign} 1", "{currency}", own) == "1"


def _namesakes(names: list[str], rows: list[Row]) -> list[Row | None]:
    """For each name, the first row of that name that no earlier one has taken."""
    by_name, taken = defaultdict(list), set()
    for row in rows:
        for spelling in set(spellings(row["name"])) - {""}:
            by_name[spelling].append(row)
    found = []
    for name in names:
        found.append(same := next((row for row in by_name[fold(name)] if row["id"] not in taken), None))
        taken.add(same and same["id"])
    return found
