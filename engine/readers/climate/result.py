"""The climate that a file or a look-up gives."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.messages import Message
from engine.readers.choices import Reading
from engine.study.sections.series import HourlyWeather
from engine.study.sections.uncertainty import SATELLITE_ERROR


@dataclass(frozen=True)
class Climate(Reading):
    latitude_deg: float | None
    longitude_deg: float | None
    ghi_kwh_m2_d: list[float]
    air_temp_c: list[float] | None
    source: Message
    uncertainty: list[Message]
    place: str = ""  # at most 200 characters
    hourly: HourlyWeather | None = None
    diffuse_kwh_m2_d: list[float] | None = None  # on a horizontal surface
    counts_terrain: bool = False  # the shade of hills is already taken off
    is_from_satellites: bool = False  # said only by PVGIS, which elsewhere has a weather model's figures
    built_in_error: float | None = None  # of the built-in climate: the root mean square of its error in a year's sun
    rain_mm: list[float] | None = None
    altitude_m: float | None = None
    wind_m_s: float | None = None  # at 2 m

    @property
    def is_built_in(self) -> bool:
        return self.built_in_error is not None

    @property
    def error(self) -> float | None:
        """The standard deviation of a year's irradiation, as a share, where that of its source is known."""
        return SATELLITE_ERROR if self.is_from_satellites else self.built_in_error

    @property
    def mean_day_ghi_w_m2(self) -> list[float] | None:
        return np.reshape(self.hourly.ghi_w_m2, (365, 24)).mean(0).round(1).tolist() if self.hourly else None

    def to_dict(self) -> dict[str, Any]:
        shown = {name: value for name, value in vars(self).items() if name not in ("hourly", "options", "grid")}
        return shown | {
            "source": str(self.source),
            "uncertainty": " ".join(map(str, self.uncertainty)),
            "warnings": self.warnings_in_english,
            "mean_day_ghi_w_m2": self.mean_day_ghi_w_m2,
        }
