"""Validation failures as messages, each with the key that it concerns."""

import difflib
from collections.abc import Mapping
from typing import Any

from engine.messages import Message
from engine.study.types.specs import Schema

MAX_REPORTED = 10


class StudyError(ValueError):
    def __init__(self, *problems: Message) -> None:
        super().__init__(*problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        return "; ".join(f"{problem.key}: {problem}" for problem in self.problems[:MAX_REPORTED])


# By the type of pydantic's error.
_CODES = {
    "missing": "required",
    "float_type": "not_a_number",
    "finite_number": "not_a_number",
    "int_type": "not_whole",
    "string_type": "not_text",
    "string_unicode": "invalid_character",
    "string_too_short": "empty_text",
    "bool_type": "not_true_or_false",
    "list_type": "not_a_list",
    "model_type": "not_an_object",
}


def problem(error: Mapping[str, Any], schema: Schema) -> Message:
    """One of pydantic's errors, which may hold the StudyError that one of our validators raised."""
    key, kind = ".".join(str(part) for part in error["loc"]), error["type"]
    if kind in _CODES:
        return Message(_CODES[kind], key or "study")
    if isinstance(ours := error.get("ctx", {}).get("error"), StudyError):
        return ours.problems[0].at(key)
    if kind in ("extra_forbidden", "invalid_key"):
        parent, _, name = key.rpartition(".")
        near = difflib.get_close_matches(name[:80], schema.spec(parent).keys, n=1)
        return Message("misspelt_key", key[:200], near=near[0]) if near else Message("unknown_key", key[:200])
    spec = schema.spec(key)
    if kind in ("greater_than_equal", "less_than_equal"):
        return Message("out_of_range", key, low=spec.low, high=spec.high)
    if kind == "literal_error":
        return Message("not_a_choice", key, choices=[str(choice) for choice in spec.choices])
    if kind == "string_too_long":
        return Message("text_too_long", key, most=spec.high)
    if kind in ("too_short", "too_long") and spec.low:
        return Message("wrong_length", key, length=spec.high)
    if kind == "too_long":
        return Message("list_too_long", key, most=spec.high)
    return Message("not_valid", key, detail=error["msg"])
