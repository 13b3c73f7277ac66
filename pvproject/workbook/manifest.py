"""The study that a workbook was exported from, kept on a hidden tab so that nothing is lost on the way back."""

import base64
import hashlib
import json
import secrets
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from engine import Study
from engine.data_folder import ENGLISH
from engine.readers import MAX_FILE_BYTES, ReadError, parse_json
from engine.study import completed
from pvproject.languages.catalogues import speaking
from pvproject.number_format import NumberFormat
from pvproject.workbook.grid import Grid
from pvproject.workbook.words import Words

TAB = "Study"
MARK = "PV Project workbook, format 1"
_CELL_CHARACTERS = 30_000


@dataclass(frozen=True)
class Manifest:
    study: Study
    document: dict[str, Any]  # as it was exported, perhaps by an earlier release
    origin: str
    export_id: str  # the same in every saved copy of one export
    inputs: list[str]
    words: Words


def write(grid: Grid, study: Study, origin: str, columns: list[str], words: Words) -> None:
    """`columns` are the keys of the inputs that the workbook shows. They are packed, so no program alters them."""
    found = {"study": study.to_dict(), "origin": origin, "id": secrets.token_hex(16), "inputs": columns}
    text = json.dumps(found | {"words": words.model_dump()})
    packed = base64.b64encode(zlib.compress(text.encode())).decode()
    grid.sheet.sheet_state, grid.at(1, 1).value = "hidden", MARK
    for row, start in enumerate(range(0, len(packed), _CELL_CHARACTERS), 2):
        grid.at(row, 1).value = "." + packed[start : start + _CELL_CHARACTERS]


def read(first_column: Iterable[Any]) -> Manifest:
    mark, *parts = [str(value) for value in first_column if value is not None] or [""]
    if mark != MARK:
        raise ReadError(_("This workbook is not from PV Project, or is from a newer release of it"))
    try:
        packed = base64.b64decode("".join(part[1:] for part in parts))
        found = parse_json(zlib.decompressobj().decompress(packed, MAX_FILE_BYTES).decode())
        document, origin, inputs = found["study"], str(found["origin"]), [str(key) for key in found["inputs"]]
        words = Words.model_validate(found["words"]) if "words" in found else None
    except (ValueError, zlib.error, KeyError, TypeError):
        raise ReadError(_("The workbook's hidden tab “{tab}” has been damaged").format(tab=TAB)) from None
    study = Study.from_dict(document)
    with speaking(ENGLISH):  # as every workbook was, before they carried their words
        words = words or Words.of(study, inputs, NumberFormat())
    # The digest of all of it, since the first release's workbooks have no id of their own.
    return Manifest(study, completed(document), origin, hashlib.sha256(packed).hexdigest()[:32], inputs, words)
