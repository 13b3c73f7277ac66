"""Values from JSON of unknown shape."""

import json
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from engine.messages import Message
from engine.readers.limits import MAX_JSON_VALUES
from engine.readers.numbers import ReadError, number_text
from engine.readers.tables.table import Table


def dig(value: Any, *path: str | int) -> Any:
    """What lies at the path, or None."""
    for step in path:
        if isinstance(value, dict):
            value = value.get(step)
        elif isinstance(value, list) and isinstance(step, int) and step < len(value):
            value = value[step]
        else:
            return None
    return value


def cell(value: Any) -> str:
    """A JSON value as a table's cell, so that JSON and CSV share one reader."""
    if isinstance(value, dict | list):
        raise ReadError(Message("json_not_a_value"))
    if isinstance(value, float):
        return number_text(value)
    return "" if value is None else str(value)[:200]


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ReadError(Message("json_key_twice", name=key[:60]))
        found[key] = value
    return found


def parse_json(text: str, most_values: int = MAX_JSON_VALUES) -> Any:
    if sum(map(text.count, ",[{")) > most_values:
        raise ReadError(Message("json_too_many_values", most=most_values))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise ReadError(Message("json_invalid", line=error.lineno, column=error.colno)) from None
    except ReadError:
        raise
    except (RecursionError, ValueError):
        raise ReadError(Message("json_too_deep")) from None


def _nodes(value: Any, name: str = "", depth: int = 0) -> Iterator[tuple[str, Any]]:
    """Each value under its key. A “value” or “units” goes under the key above."""
    yield name, value
    if isinstance(value, dict) and depth < 8:
        for key, inner in value.items():
            yield from _nodes(inner, name if key in ("value", "units") else key, depth + 1)


def _length(node: Any) -> int:
    """How many records a list of objects holds, or an object of lists."""
    if isinstance(node, dict):
        return max(
            (len(v) for v in node.values() if isinstance(v, list) and not isinstance(dig(v, 0), dict)), default=0
        )
    return len(node) if isinstance(node, list) and isinstance(dig(node, 0), dict) else 0


def _flattened(feature: Any) -> dict[str, Any]:
    """A GeoJSON feature's properties, and its point."""
    properties, point = dig(feature, "properties"), dig(feature, "geometry", "coordinates")
    is_point = dig(feature, "geometry", "type") == "Point"
    position = {"longitude": dig(point, 0) if is_point else None, "latitude": dig(point, 1) if is_point else None}
    own = properties.items() if isinstance(properties, dict) else ()
    return {key: value for key, value in own if key.lower() not in position} | position


def json_table(document: Any) -> Table:
    """The document's longest series, with its single values as title rows above."""
    if dig(document, "type") == "FeatureCollection" and isinstance(document.get("features"), list):
        document = list(map(_flattened, document["features"]))
    series = max((node for _, node in _nodes(document)), key=_length)
    if not (count := _length(series)):
        return Table.of([])
    if isinstance(series, dict):
        header = [key for key, values in series.items() if isinstance(values, list) and len(values) == count]
        rows = ([cell(series[key][at]) for key in header] for at in range(count))
    else:
        header = [key for key, value in series[0].items() if not isinstance(value, dict | list)]
        rows = ([cell(dig(record, key)) for key in header] for record in series)
    titles = ([f"{name}:", cell(node)] for name, node in _nodes(document) if not isinstance(node, dict | list))
    return Table.of(chain(islice(titles, 150), [header], rows))
