"""What a reader or a look-up hands back."""

from dataclasses import dataclass, field
from typing import Any

from engine.readers.numbers import ReadError
from engine.study.series import HourlyLoad, HourlyWeather


@dataclass(frozen=True)
class Option:
    """Something that a reader decided, such as a column or a unit, and what the user may choose instead."""

    name: str
    label: str
    value: str
    choices: dict[str, str]  # value: label


class NeedsChoice(ReadError):
    """The file cannot be read until the user settles one of these."""

    def __init__(self, message: str, options: list[Option]) -> None:
        super().__init__(message)
        self.options = options


@dataclass(frozen=True)
class Climate:
    latitude_deg: float | None
    longitude_deg: float | None
    ghi_kwh_m2_d: list[float]
    air_temp_c: list[float] | None
    source: str  # at most 200 characters, as is each of the next two
    uncertainty: str = ""
    place: str = ""
    warnings: list[str] = field(default_factory=list)
    hourly: HourlyWeather | None = None
    options: list[Option] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("hourly", "options")}


@dataclass(frozen=True)
class Loads:
    """An appliance list, as rows of a study's `loads`, or a load series."""

    source: str
    rows: list[dict[str, Any]] = field(default_factory=list)
    hourly: HourlyLoad | None = None
    warnings: list[str] = field(default_factory=list)
    options: list[Option] = field(default_factory=list)
