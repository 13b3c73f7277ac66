"""The words in which a workbook shows its inputs. It carries them, so that it is read alike in any language, and after
any label has been reworded."""

from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _
from pydantic import BaseModel

from engine import Study
from engine.study import schema
from pvproject.number_format import NumberFormat
from pvproject.projects.document import ROW_LISTS, editable, get
from pvproject.sheets.declaring.cells import input_text
from pvproject.sheets.declaring.layout import Input
from pvproject.sheets.declaring.registry import declarations, declared
from pvproject.workbook.grid import escaped

_QUOTES, _PRICE_OF = "costs.initial.*.name", "costs.periodic.*.price_of"


class Words(BaseModel):
    texts: dict[str, list[tuple[Any, str]]]  # by the input's key: each value that is not shown as itself, and its text
    lists: dict[str, tuple[str, dict[str, str]]]  # by the list's key: its title, and its inputs' keys by their headings
    total: str

    @classmethod
    def of(cls, study: Study, keys: list[str], numbers: NumberFormat) -> "Words":
        """In the language that is being spoken."""
        texts, lists, document = {}, {}, editable(study)
        for key in keys:
            with suppress(KeyError):  # an earlier release's input, or a column of months
                texts[key] = _texts(declared(key, study)[2], study, document, numbers)
        texts[_PRICE_OF] = texts.get(_PRICE_OF, []) + texts.get(_QUOTES, [])
        for list_key in ROW_LISTS:
            if f"{list_key}.*.name" in declarations():
                block = declared(f"{list_key}.*.name", study)[1]
                inputs = [field for field in getattr(block, "fields", ()) if field.key in declarations()]
                lists[list_key] = str(block.title), {str(field.label): field.key for field in inputs}
        return cls(texts=texts, lists=lists, total=_("Total"))

    def shown(self, key: str, value: Any) -> Any:
        """What the export wrote for this value."""
        return next((text for each, text in self._pairs(key) if each == value), value)

    def meanings(self, key: str, cell: Any) -> list[Any]:
        """The values for which the export would have written this."""
        return [value for value, text in self._pairs(key) if is_same_text(str(cell).casefold(), text.casefold())]

    def _pairs(self, key: str) -> list[tuple[Any, str]]:
        return self.texts.get(schema().pattern(key), [])


def _texts(field: Input, study: Study, document: dict[str, Any], numbers: NumberFormat) -> list[tuple[Any, str]]:
    if field.choices:
        return [(value, str(label)) for value, label in field.options(study).items()]
    if field.spec.kind != "string" and not field.holds_list:
        return []
    list_key, star, name = field.key.partition(".*.")
    values = [row[name] for row in get(document, list_key)] if star else [get(document, field.key)]
    return [(value, text) for value in values if (text := input_text(field, value, study, numbers)) != value]


def is_same_text(cell: Any, text: Any) -> bool:
    """A program that saves it again may tidy its white space."""
    exported = "" if text is None else str(text)
    return ("" if cell is None else str(cell)).split() in (exported.split(), escaped(exported).split())
