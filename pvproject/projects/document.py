"""Reading, changing and comparing study documents by dotted key.

A month is addressed by its index (`site.air_temp_c.0`) and a row by its id (`loads.r1.power_w`).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from engine import Study
from engine.study import ORIGIN, schema

Document = dict[str, Any]
ROW_LISTS = [key[:-2] for key, spec in schema().specs.items() if key.endswith(".*") and "id" in spec.keys]
NUMBER_LISTS = [key for key, spec in schema().specs.items() if spec.holds_figures]  # each is one value, in one cell


@dataclass(frozen=True)
class Change:
    """A row that was added or removed has None on its other side, and its place in `index`."""

    key: str
    old: Any
    new: Any
    index: int | None = None


def free_ids(rows: list[Document]) -> Iterator[str]:
    """Those that none of these rows has."""
    taken = {row["id"] for row in rows}
    return (name for number in count(1) if (name := f"r{number}") not in taken)


def editable(study: Study, digests: dict[str, str | None] | None = None) -> Document:
    """The study with every value explicit and every cell addressable, and its hourly series only named."""
    document: Document = study.model_dump(exclude={"series"})
    document["series"] = dict.fromkeys(vars(study.series)) | (digests or {})
    for key in ROW_LISTS:
        rows, seen = get(document, key), set()
        free = free_ids(rows)
        for row in rows:
            if not row["id"] or row["id"].isdigit() or row["id"] in seen:
                row["id"] = next(free)
            seen.add(row["id"])
    return document


def _slot(node: Any, part: str) -> Any:
    if isinstance(node, dict) and part in node:
        return part
    if isinstance(node, list):
        if part.isdecimal() and len(part) < 6 and int(part) < len(node):
            return int(part)
        for index, row in enumerate(node):
            if isinstance(row, dict) and row.get("id") == part:
                return index
    raise KeyError(part)


def get(document: Any, key: str) -> Any:
    """Raises KeyError for a key that is not there."""
    for part in key.split(".") if key else ():
        document = document[part if type(document) is dict else _slot(document, part)]
    return document


def has(document: Document, key: str) -> bool:
    try:
        get(document, key)
    except KeyError:
        return False
    return True


def is_sample(document: Document, key: str) -> bool:
    kind = f"{key}{ORIGIN}.kind"
    return has(document, kind) and get(document, kind) == "sample"


def by_id(document: Document, key: str) -> str:
    """The key with its row named by id, so that it still finds that row after a colleague adds or removes another."""
    row, _dot, name = key.rpartition(".")
    rows = row.rpartition(".")[0]
    return f"{rows}.{get(document, row)['id']}.{name}" if rows in ROW_LISTS else key


def blank_row(list_key: str) -> Document:
    return {name: schema().spec(f"{list_key}.*.{name}").default for name in schema().spec(f"{list_key}.*").keys}


def put(document: Document, key: str, value: Any, index: int | None = None) -> None:
    """Set a value. At a row's key, None removes the row, and a dict adds it unless it is there already."""
    parent_key, _, part = key.rpartition(".")
    parent = get(document, parent_key)
    if parent_key not in ROW_LISTS:
        parent[_slot(parent, part)] = value
    elif value is None:
        parent[:] = [row for row in parent if row["id"] != part]
    elif not any(row["id"] == part for row in parent):
        parent.insert(len(parent) if index is None else index, blank_row(parent_key) | value | {"id": part})


def changes(old: Any, new: Any, key: str = "") -> Iterator[Change]:
    if old == new:
        return
    if key in ROW_LISTS:
        yield from _row_changes(old, new, key)
    elif isinstance(old, dict) and isinstance(new, dict):
        for name in new:
            yield from changes(old.get(name), new[name], f"{key}.{name}".lstrip("."))
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new) and key not in NUMBER_LISTS:
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from changes(*pair, key=f"{key}.{index}")
    else:
        yield Change(key, old, new)


def _row_changes(old: list[Document], new: list[Document], key: str) -> Iterator[Change]:
    before, after = ({row["id"]: row for row in rows} for rows in (old, new))
    for index, row in enumerate(old):
        if row["id"] not in after:
            yield Change(f"{key}.{row['id']}", row, None, index)
    for index, row in enumerate(new):
        if row["id"] in before:
            yield from changes(before[row["id"]], row, f"{key}.{row['id']}")
        else:
            yield Change(f"{key}.{row['id']}", None, row, index)
