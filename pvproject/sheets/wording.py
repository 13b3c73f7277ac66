"""Keys and changes in the words of the sheets."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from engine import Study
from pvproject.number_format import NumberFormat
from pvproject.projects.document import Document, get
from pvproject.sheets.cells import input_text
from pvproject.sheets.grid import month_names
from pvproject.sheets.layout import Months, Rows
from pvproject.sheets.registry import declared
from pvproject.sheets.state import filled


@dataclass(frozen=True)
class Wording:
    study: Study
    document: Document
    numbers: NumberFormat

    def label(self, key: str) -> str:
        """Such as “Battery: Capacity” or “Climate: Air temperature, Jan”."""
        _sheet, block, field = declared(key, self.study)
        parent, _dot, last = key.rpartition(".")
        if isinstance(block, Months):
            return f"{block.title}: {field.label}, {month_names()[int(last)]}"
        if isinstance(block, Rows):
            with suppress(KeyError):
                return f"{block.title}: {get(self.document, parent)['name'] or _('unnamed row')}, {field.label}"
        return f"{block.title}: {field.label}"

    def value(self, key: str, value: Any) -> str:
        field = declared(key, self.study)[2]
        if value is None or value == "":
            return _("automatic") if field.follows else _("empty")
        unit = filled(field.unit, self.study)
        return f"{input_text(field, value, self.study, self.numbers)} {unit}".strip()
