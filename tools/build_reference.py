"""Write docs/inputs.md from the study model and the sheets' labels.

python -m tools.build_reference
"""

import json
import os
from pathlib import Path

import django

from engine.study.document import schema
from engine.study.types.origins import ORIGIN
from engine.study.types.specs import Spec

OUT = Path(__file__).resolve().parents[1] / "docs/inputs.md"
HEAD = """# Study keys

Every key of a [study file](study-file.md). `*` stands for a row, month or hour. Shares and rates are fractions. A null
size follows its suggestion, and any other null follows the rule that its cell's hint gives. A list in
`series` has 8,760 hours, from 1 January in local standard time.

| key | meaning | values | default |
| --- | --- | --- | --- |
"""


def values(spec: Spec) -> str:
    if spec.kind == "object":
        return "[an origin](study-file.md#where-a-price-came-from), or null"
    if spec.choices:
        return ", ".join(f"`{json.dumps(choice).strip(chr(34))}`" for choice in spec.choices)
    text = "text" if spec.kind == "string" else f"{spec.low:g} to {spec.high:g}" + ", whole" * (spec.kind == "integer")
    return text + ", or null" * spec.nullable


def reference() -> str:
    from pvproject.sheets.declaring.registry import declarations

    lines = []
    for key, spec in schema().specs.items():
        if f"{ORIGIN}." in key or (spec.kind in ("object", "array") and not key.endswith(ORIGIN)):
            continue
        holder = schema().specs[key.removesuffix(".*")]
        if places := declarations().get(key) or declarations().get(key.removesuffix(".*")):
            _sheet, block, field = places[0]
            meaning = f"{block.title}: {field.label}"
        elif holder.meaning:
            meaning = holder.meaning + "; a record only" * (holder.is_record and holder.keeps_design)
        else:
            raise LookupError(f"{key} needs a row on a sheet, or else the mark `means`")
        if key.startswith("series.") and holder.kind == "array":
            meaning += "; the list may be null" * holder.nullable
        default = holder.default[0] if isinstance(holder.default, list) and holder.default else holder.default
        shown = "required" if holder.required else f"`{json.dumps(default)}`"
        if spec.is_asked_for:
            shown = "[none](study-file.md#a-price-that-is-left-out)"
        lines.append(f"| `{key}` | {meaning} | {values(spec)} | {shown} |\n")
    return HEAD + "".join(lines)


if __name__ == "__main__":
    os.environ.update(DJANGO_SETTINGS_MODULE="pvproject.settings", PVPROJECT_SECRET_KEY="unused")
    django.setup()
    OUT.write_text(reference(), encoding="utf-8")
