"""An exported workbook, perhaps changed and saved again, back into a study."""

import hashlib
import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from engine import Study
from engine.readers import ReadError, tidy
from engine.study import ABSENT, StudyError, released_choice, schema
from pvproject.number_format import NumberFormat
from pvproject.phrases import say, say_problems
from pvproject.projects.document import NUMBER_LISTS, ROW_LISTS, Document, blank_row, get, put
from pvproject.sheets.declaring.cells import parse
from pvproject.sheets.declaring.registry import declared
from pvproject.sheets.declaring.wording import Wording
from pvproject.workbook import manifest
from pvproject.workbook.formulas.cells import cell_name
from pvproject.workbook.upload.added_rows import with_added_rows
from pvproject.workbook.upload.opening import OpenedBook, is_blank
from pvproject.workbook.upload.row_matching import match_rows
from pvproject.workbook.words import Words, is_same_text


@dataclass(frozen=True)
class Returned:
    exported: Study
    changed: Study
    origin: str = ""
    export_id: str = ""
    warnings: tuple[str, ...] = ()


def read_workbook(data: bytes, numbers: NumberFormat) -> Returned:
    book = OpenedBook(data)
    found = manifest.read(row[0].value for row in book.tab(manifest.TAB))
    if not book.book().defined_names:
        raise ReadError(_("This copy has lost the workbook's named cells. Upload the workbook itself, saved as .xlsx"))
    # The cells go into the document as it was exported, and only then is it migrated.
    exported, document = found.study, found.document
    wording = Wording(exported, document, numbers)
    places, columns = {}, {}
    for key in found.inputs:
        with _naming(key, wording):
            places[key] = book.place_of(cell_name(key))
    places, warnings = with_added_rows(book, places, found.words)
    for key, place in places.items():
        with _naming(key, wording):
            columns[key] = book.values(place)
    new_rows = []
    for list_key in ROW_LISTS:
        if f"{list_key}.*.name" in columns:
            with _naming(list_key, wording):
                were = get(document, list_key)
                rows = _rows_as_returned(list_key, columns, document, found.words)
                new_rows += [f"{list_key}.{index}" for index, row in enumerate(rows) if row not in were]
                were[:] = rows
    for key, values in columns.items():
        with _naming(key, wording):
            cell_keys = _cell_keys(document, key, values)
        for where, value in zip(cell_keys, values, strict=True):
            if is_blank(value) and where.rpartition(".")[0] in new_rows:
                continue  # it keeps what a row that is added in the app starts with
            with _naming(where, wording):
                understood, reading = _understood(where, value, get(document, where), exported, numbers, found.words)
                put(document, where, understood)
            if reading:
                warnings.append(
                    _("{input}: “{text}” is text. {reading}.").format(
                        input=wording.label(where), text=value, reading=reading
                    )
                )
    try:
        changed = Study.from_dict(document | {"series": exported.series})
    except StudyError as error:
        raise ReadError(say_problems(error, numbers, wording.label)) from None
    return Returned(exported, changed, found.origin, found.export_id, tuple(warnings))


@contextmanager
def _naming(key: str, wording: Wording) -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        raise ReadError(
            _("{input}: {problem}").format(input=wording.label(key), problem=say(error.message, wording.numbers))
        ) from None
    except KeyError:
        raise ReadError(_("The workbook has an input that this release of PV Project does not know")) from None


def _rows_as_returned(list_key: str, columns: dict[str, list[Any]], document: Document, words: Words) -> list[Document]:
    """The exported rows in the workbook's order, less those deleted in it, with a blank one for each that is new."""
    name_key, rows = f"{list_key}.*.name", get(document, list_key)
    keys = [name_key, *(key for key in columns if key.startswith(f"{list_key}.*.") and key != name_key)]
    if len({len(columns[key]) for key in keys}) > 1:
        raise ReadError(_("cells have been added to one of its columns or taken from it"))
    returned = list(zip(*(map(_comparable, columns[key]) for key in keys), strict=True))
    exported = [[_comparable(words.shown(key, row[key.rpartition(".")[2]])) for key in keys] for row in rows]
    places, namesakes, found = match_rows(returned, exported), Counter[str](), []
    for place, (name, *_cells) in enumerate(returned):
        if place in places:
            found.append(rows[places[place]])
        else:
            # The same id at each upload, so that the row is added once.
            namesakes[name] += 1
            digest = hashlib.sha256(f"{namesakes[name]} {name}".encode()).hexdigest()
            found.append(blank_row(list_key) | {"id": f"w{digest[:12]}"})
    return found


def _comparable(value: Any) -> str:
    """The same for a cell that a program has only saved again."""
    if isinstance(value, int | float):
        return f"{value:.12g}"
    return " ".join(str(value or "").replace("_x005F_", "_").split())


def _cell_keys(document: Document, key: str, values: list[Any]) -> list[str]:
    if "*" not in key:
        is_months = key in schema().specs and schema().spec(key).kind == "array" and key not in NUMBER_LISTS
        keys = [f"{key}.{month}" for month in range(12)] if is_months else [key]
    else:
        keys = [key.replace("*", str(index)) for index in range(len(get(document, key.partition(".*")[0])))]
    if len(keys) != len(values):
        raise ReadError(_("cells have been added to it or taken from it"))
    return keys


def _understood(key: str, value: Any, was: Any, study: Study, numbers: NumberFormat, words: Words) -> tuple[Any, str]:
    """The value, and how it was read if that was in doubt.

    What a program merely saved again is not a change: it may round the last digit, or tidy white space.
    """
    if not re.search(r"\.\d", key) and key not in schema().specs:
        return value, ""  # an earlier release's input, which a migration takes care of
    field, spec, value = declared(key, study)[2], schema().spec(key), released_choice(key, value)
    if field.choices or spec.kind in ("string", "array"):
        if is_same_text(value, words.shown(key, was)):
            return was, ""
        if meanings := words.meanings(key, value):
            return meanings[0], ""
    elif isinstance(value, int | float) and not isinstance(value, bool):
        if was not in (None, ABSENT) and math.isclose(value, was, rel_tol=1e-13):
            return was, ""
        assert spec.low is not None and spec.high is not None
        if not spec.low <= value <= spec.high:
            # As if typed on the sheet, which refuses it in the cell's own unit.
            return parse(field, key, NumberFormat().exact(value * field.scale), study, numbers, ".")
        return value, ""
    elif value is None and was is None:  # a stated null and a price left out are both an empty cell
        return was, ""
    elif field.scale == 100 and isinstance(value, str) and re.search(r"\d", value) and "%" not in tidy(value):
        # A spreadsheet takes 0.08 for 8%, and a person takes 8 for it.
        raise ReadError(
            _("“{text}” is text, and may be a fraction or a percentage: type it with a % sign").format(text=value[:40])
        )
    return parse(field, key, "" if value is None else str(value), study, numbers, numbers.mark)
