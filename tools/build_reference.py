"""Write docs/inputs.md from the study model and the sheets' labels.

python -m tools.build_reference
"""

import json
import os
import re
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import django

from engine.study.document import schema
from engine.study.types.origins import ORIGIN
from engine.study.types.specs import Spec

OUT = Path(__file__).resolve().parents[1] / "docs/inputs.md"
CHAPTER = re.compile(r"(?<=^report\.chapters\.)\w+")
DEVELOPER = "contract.developer."
PAGE = """# Study keys

These are the keys of a [study file](study-file.md), each with its label on the sheets. `*` stands for a row, month or
hour. A list in `series` has 8,760 hours, from 1 January in local standard time.

- A null follows the cell's suggestion or its hint. Any key or list whose default is null may be given as null.
- A default of *none* is [a price that must be given](study-file.md#a-price-that-is-left-out).
- A key marked † may have [an origin](study-file.md#where-a-price-came-from) beside it.
- A key of `finance` marked ‡ is also under `contract.developer`, for the developer's loans and tax.
- Each row of a list may have an `id`, a text by which an edit finds it. No result depends on it.
- A report's `CHAPTER` is one of {chapters}.

{inputs}
## Records

The app writes these along with other inputs.

{records}"""


class Row(NamedTuple):
    key: str
    cells: str  # its meaning, values and default
    is_record: bool


def values(spec: Spec) -> str:
    if spec.choices:
        return ", ".join(f"`{json.dumps(choice).strip(chr(34))}`" for choice in spec.choices)
    return "text" if spec.kind == "string" else f"{spec.low:g} to {spec.high:g}" + ", whole" * (spec.kind == "integer")


def described(key: str) -> Row:
    from pvproject.sheets.declaring.registry import declarations

    specs = schema().specs
    spec, holder = specs[key], specs[key.removesuffix(".*")]
    places = declarations().get(key) or declarations().get(key.removesuffix(".*"))
    meaning = places[0][2].label if places else holder.meaning
    if not meaning:
        raise LookupError(f"{key} needs a row on a sheet, or else the mark `means`")
    default = holder.default[0] if isinstance(holder.default, list) and holder.default else holder.default
    shown = "none" if spec.is_asked_for else "required" if holder.required else f"`{json.dumps(default)}`"
    null = ", or null" * (spec.nullable and (shown != "`null`" or spec is not holder))
    is_record = holder.is_record and holder.keeps_design and not places
    return Row(key, f"{meaning} | {values(spec)}{null} | {shown}", is_record)


def table(rows: list[Row]) -> str:
    """Neighbours that are described alike share a line."""
    lines = ["key | meaning | values | default", "--- | --- | --- | ---"]
    lines += [
        f"{', '.join(row.key for row in alike)} | {cells}" for cells, alike in groupby(rows, lambda row: row.cells)
    ]
    return "".join(f"| {line} |\n" for line in lines)


def reference() -> str:
    specs = schema().specs
    listed = {
        key: described(key)
        for key, spec in specs.items()
        if ORIGIN not in key and not key.endswith(".*.id") and spec.kind not in ("object", "array")
    }
    rows = []
    for key, row in listed.items():
        twin = listed.get(
            key.replace(DEVELOPER, "finance.") if DEVELOPER in key else key.replace("finance.", DEVELOPER)
        )
        is_shared = twin is not None and twin is not row and twin.cells == row.cells
        if not (is_shared and DEVELOPER in key):
            marks = "†" * (key + ORIGIN in specs) + "‡" * is_shared
            rows.append(row._replace(key=f"`{CHAPTER.sub('CHAPTER', key)}`{marks}"))
    return PAGE.format(
        chapters=", ".join(f"`{name}`" for name in specs["report.chapters"].keys),
        inputs=table([row for row in dict.fromkeys(rows) if not row.is_record]),
        records=table([row for row in rows if row.is_record]),
    )


if __name__ == "__main__":
    os.environ.update(DJANGO_SETTINGS_MODULE="pvproject.settings", PVPROJECT_SECRET_KEY="unused")
    django.setup()
    OUT.write_text(reference(), encoding="utf-8")
