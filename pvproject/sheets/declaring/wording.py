"""Keys and changes in the words of the sheets."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from engine import Study
from engine.study import ORIGIN, schema
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat
from pvproject.phrases import labelled, month_names, with_semicolons
from pvproject.projects.document import NUMBER_LISTS, ROW_LISTS, Document, changes, get
from pvproject.sheets.declaring.cells import input_text
from pvproject.sheets.declaring.layout import Months, Rows
from pvproject.sheets.declaring.registry import declarations, declared
from pvproject.sheets.declaring.state import filled


@dataclass(frozen=True)
class Wording:
    study: Study
    document: Document
    numbers: NumberFormat

    def label(self, key: str) -> str:
        """Such as “Battery: Capacity” or “Climate: Air temperature, Jan”."""
        parent, _dot, last = key.rpartition(".")
        if key in ROW_LISTS or parent in ROW_LISTS:
            return str(declarations()[f"{key if key in ROW_LISTS else parent}.*.name"][0][1].title)
        try:
            _sheet, block, field = (
                declarations()[f"{key}.*"][0] if f"{key}.*" in declarations() else declared(key, self.study)
            )
        except KeyError:
            return _unshown_label(key)
        if isinstance(block, Months) and last.isdigit():
            return labelled(block.title, f"{field.label}, {month_names()[int(last)]}")
        if isinstance(block, Rows):
            with suppress(KeyError):
                name = retold(get(self.document, parent)["name"]) or _("unnamed row")
                return labelled(block.title, f"{name}, {field.label}")
        if f" {block.title} ".casefold() in f" {field.label} ".casefold():  # the title would only repeat it
            return str(field.label)
        return labelled(block.title, field.label)

    def value(self, key: str, value: Any) -> str:
        if isinstance(value, dict):
            cells = sorted(value.items(), key=lambda cell: cell[0] != "name")
            return with_semicolons(filter(None, (self._in_row(f"{key}.{name}", item) for name, item in cells)))
        if isinstance(value, list) and key not in NUMBER_LISTS:
            return with_semicolons(self.value(f"{key}.{index}", item) for index, item in enumerate(value))
        try:
            field = declared(key, self.study)[2]
        except KeyError:
            if not value:
                return _("none")
            return _("file {digest}").format(digest=value[:6]) if key.startswith("series.") else str(value)
        if value is None or value == "":
            return _("automatic") if field.follows else _("empty")
        return f"{input_text(field, value, self.study, self.numbers)} {filled(field.unit, self.study, value)}".strip()

    def _in_row(self, key: str, value: Any) -> str:
        """A row's name, or another of its cells after its heading. Empty for one that says nothing."""
        if key.endswith((".id", ORIGIN)) or value in (None, ""):
            return ""
        try:
            field = declared(key, self.study)[2]
        except KeyError:
            return self.value(key, value)
        if key.endswith(".name"):
            return self.value(key, value)
        return "" if value is False and not field.spec.default else labelled(field.label, self.value(key, value))


def _unshown_label(key: str) -> str:
    if key == "hourly.methods":  # the one result that has a warning of its own
        return _("The two methods")
    spec = schema().specs.get(key)
    return _(spec.meaning) if spec and spec.meaning else key


def differences(first: Document, *others: Document) -> list[str]:
    """The keys at which documents differ."""
    records = tuple(key for key, spec in schema().specs.items() if spec.is_record)
    keys = list(dict.fromkeys(change.key for other in others for change in changes(first, other)))
    return [key for key in in_columns(keys) if not key.startswith(records) and ORIGIN not in key]


def in_columns(keys: list[str]) -> list[str]:
    """With a column of months as one key, where they name much of it."""
    columns = [key.rpartition(".")[0] if key.rpartition(".")[2].isdigit() else "" for key in keys]
    grouped = (
        column if column and columns.count(column) > 3 else key for key, column in zip(keys, columns, strict=True)
    )
    return list(dict.fromkeys(grouped))


def describe(*documents: Document, numbers: NumberFormat, most: int | None = None) -> list[list[str]]:
    """A row for each input that differs: its label, then its value in each document."""
    keys = differences(*documents)
    rows = described(keys[:most], *documents, numbers=numbers)
    if left_out := len(keys) - len(rows):
        rows.append([_("And {count} more").format(count=left_out), *[""] * len(documents)])
    return rows


def described(keys: list[str], *documents: Document, numbers: NumberFormat) -> list[list[str]]:
    wordings = [Wording(Study.without_series(document), document, numbers) for document in documents]

    def shown(wording: Wording, key: str) -> str:
        try:
            return wording.value(key, get(wording.document, key))
        except KeyError:
            return _("no such row")

    return [[wordings[-1].label(key), *(shown(wording, key) for wording in wordings)] for key in keys]
