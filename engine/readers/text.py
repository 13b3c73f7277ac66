"""From a file's bytes to its text."""

import codecs
import json
from typing import Any

from engine.readers.limits import MAX_FILE_BYTES
from engine.readers.numbers import ReadError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(data: bytes) -> str:
    if len(data) > MAX_FILE_BYTES:
        raise ReadError(f"The file is larger than {MAX_FILE_BYTES // 10**6} MB")
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ReadError(f"The key “{key[:60]}” is given twice")
        found[key] = value
    return found


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise ReadError(
            f"The file is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}"
        ) from None
    except ReadError:
        raise
    except (RecursionError, ValueError):
        raise ReadError("The JSON is nested too deeply or holds an absurdly long number") from None
