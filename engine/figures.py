"""Results as JSON, and figures that carry words."""

from dataclasses import dataclass
from math import isnan, nan
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from engine.messages import Message


@dataclass(frozen=True)
class Noted:
    """A figure with a remark on it. An undefined figure is NaN, and its note says why."""

    value: float
    note: Message | None = None


Figure: TypeAlias = float | Noted


class Undefined(float):
    """NaN with its reason, so that a calculation can go on with it."""

    reason: Message

    def __new__(cls, reason: Message) -> "Undefined":
        itself = super().__new__(cls, nan)
        itself.reason = reason
        return itself


_WORDED = (Noted, Undefined, Message)


def number(value: ArrayLike) -> float:
    """From a number, or an array that holds just one."""
    return float(value if isinstance(value, float) else np.asarray(value).item())


def undefined(reason: Message | None) -> Noted:
    return Noted(nan, reason)


def noted(value: ArrayLike, reason_if_undefined: Message | None = None) -> Noted:
    """A value that is `Undefined` has its own reason."""
    found = number(value)
    return undefined(getattr(value, "reason", reason_if_undefined)) if isnan(found) else Noted(found)


def figure(value: ArrayLike, reason_if_undefined: Message | None = None) -> Figure:
    """A bare number, unless it is undefined."""
    found = number(value)
    return noted(value, reason_if_undefined) if isnan(found) else found


def noted_keys(name: str, figure: Noted) -> dict[str, Any]:
    """A figure as JSON, with its note in English and, if it has one, as data."""
    if not figure.note:
        return {name: plain(figure.value), f"{name}_note": None}
    reason = plain(figure.note)
    note = reason["message"] if isinstance(reason, dict) else reason
    return {name: plain(figure.value), f"{name}_note": note, f"{name}_reason": reason}


def plain(value: Any) -> Any:
    """The same data as JSON types, with NaN as None."""
    if isinstance(value, float):
        return None if isnan(value) else float(value)
    if isinstance(value, (np.ndarray, np.generic)):
        listed = value.tolist()
        has_nan = isnan(sum(listed)) if value.ndim == 1 else np.isnan(value).any()
        return plain(listed) if has_nan else listed
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, Message):
        return value.to_dict()
    found: dict[str, Any] = {}
    is_result = not isinstance(value, dict)
    for name, item in (vars(value) if is_result else value).items():
        if is_result:
            if item is None or name[0] == "_":  # a field that is None does not apply
                continue
            name = name.removesuffix("_")  # `with_` stands for the keyword
        if isinstance(item, float) and not isnan(item):
            found[name] = float(item)
        elif not isinstance(item, _WORDED):
            found[name] = plain(item)
        elif isinstance(item, Message):
            reason = item.to_dict()
            found |= {name: reason["message"], f"{name}_reason": reason}
        else:
            found |= noted_keys(name, item if isinstance(item, Noted) else undefined(item.reason))
    return found
