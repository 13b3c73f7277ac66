"""The climate that every reader gives, and the checks on its twelve monthly values."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.months import MONTH_DAYS, months_where
from engine.readers.choices import Label, Notes, Reading, named_source
from engine.readers.climate.roles import ENERGIES
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import figures, fold, short, within
from engine.readers.tables.table import Rows, check_width, column
from engine.readers.times.stamps import calendar
from engine.readers.times.year import check_whole_year, dated_month_means, means
from engine.study.sections.series import HourlyWeather
from engine.study.sections.uncertainty import SATELLITE_ERROR

TYPICAL = Message("uncertain_one_year")
Columns = dict[str, Array]  # of “ghi”, and of any of “dni”, “dhi” and “temp”
MAX_GHI_KWH_M2_D = 14
# Label, and the factor to kWh/m²/d.
UNITS: dict[str, tuple[Label, Array | float]] = {
    "kwh_d": (Message("unit_a_day", unit="kWh/m²"), 1.0),
    "kwh_month": (Message("unit_a_month", unit="kWh/m²"), 1 / MONTH_DAYS),
    "wh_d": (Message("unit_a_day", unit="Wh/m²"), 1e-3),
    "wh_month": (Message("unit_a_month", unit="Wh/m²"), 1e-3 / MONTH_DAYS),
    "mj_d": (Message("unit_a_day", unit="MJ/m²"), 1 / 3.6),
    "mj_month": (Message("unit_a_month", unit="MJ/m²"), 1 / 3.6 / MONTH_DAYS),
    "w": (Message("label_mean_w_m2"), 0.024),
    "cal_d": (Message("label_langleys_a_day"), ENERGIES["cal"] / 1000),
    "cal_month": (Message("unit_a_month", unit="cal/cm²"), ENERGIES["cal"] / 1000 / MONTH_DAYS),
    "kcal_month": (Message("unit_a_month", unit="kcal/cm²"), ENERGIES["kcal"] / 1000 / MONTH_DAYS),
    "kj_d": (Message("unit_a_day", unit="kJ/m²"), ENERGIES["kj"] / 1000),
    "j_cm2_d": (Message("unit_a_day", unit="J/cm²"), ENERGIES["j_cm2"] / 1000),
    "j_cm2_month": (Message("unit_a_month", unit="J/cm²"), ENERGIES["j_cm2"] / 1000 / MONTH_DAYS),
    "btu_d": (Message("unit_a_day", unit="Btu/ft²"), ENERGIES["btu"] / 1000),
}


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


@dataclass(frozen=True)
class Origin:
    source: Message
    uncertainty: Message
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    place: str = ""


def place_name(*names: str) -> str:
    return ", ".join(name for name in names if fold(name) not in ("", "unknown", "n a", "na"))


def weather_file(kind: str, place: str) -> Message:
    return named_source(Message("source_weather_file", format=kind), short(place, 170))


def check_site(origin: Origin) -> None:
    for label, angle, limit in (
        (Message("label_latitude"), origin.latitude_deg, 90),
        (Message("label_longitude"), origin.longitude_deg, 180),
    ):
        if angle is not None and abs(angle) > limit:
            raise ReadError(Message("position_out_of_range", label=label, angle=angle, limit=limit))


def checked_climate(
    origin: Origin,
    ghi_kwh_m2_d: Array,
    air_temp_c: Array | None,
    notes: Notes,
    hourly: HourlyWeather | None = None,
    diffuse_kwh_m2_d: Array | None = None,
) -> Climate:
    check_site(origin)
    check_whole_year(np.isnan(ghi_kwh_m2_d))
    if not ghi_kwh_m2_d.any():
        raise ReadError(Message("ghi_all_zero"))
    if (impossible := (ghi_kwh_m2_d < 0) | (ghi_kwh_m2_d > MAX_GHI_KWH_M2_D)).any():
        raise ReadError(Message("ghi_impossible", months=months_where(impossible)))
    if air_temp_c is None or np.isnan(air_temp_c).all():
        air_temp_c = None
        notes.warn(Message("no_air_temperature"))
    elif (unusable := ~((air_temp_c >= -80) & (air_temp_c <= 55))).any():
        air_temp_c = None
        notes.warn(Message("air_temperature_left_out", months=months_where(unusable)))
    if diffuse_kwh_m2_d is not None and not np.nan_to_num(diffuse_kwh_m2_d).any():
        diffuse_kwh_m2_d = None
    if diffuse_kwh_m2_d is not None:
        # In a polar night's faint light, two instruments may disagree a little.
        if (unusable := ~((diffuse_kwh_m2_d >= 0) & (diffuse_kwh_m2_d <= 1.02 * ghi_kwh_m2_d + 0.02))).any():
            notes.warn(Message("diffuse_left_out", months=months_where(unusable)))
        diffuse_kwh_m2_d = None if unusable.any() else np.minimum(diffuse_kwh_m2_d, ghi_kwh_m2_d)
    return Climate(
        latitude_deg=origin.latitude_deg,
        longitude_deg=origin.longitude_deg,
        ghi_kwh_m2_d=(ghi_kwh_m2_d.round(4) + 0.0).tolist(),
        air_temp_c=None if air_temp_c is None else (air_temp_c.round(3) + 0.0).tolist(),
        source=origin.source,
        uncertainty=[origin.uncertainty],
        place=short(origin.place, 200),
        hourly=hourly,
        diffuse_kwh_m2_d=None if diffuse_kwh_m2_d is None else (diffuse_kwh_m2_d.round(4) + 0.0).tolist(),
    )


def monthly_climate(origin: Origin, minutes: Array, columns: Columns, notes: Notes) -> Climate:
    """From days or months, in kWh/m² a day and °C. A month's record is dated on its first day."""
    years, months, days = calendar(minutes)

    def by_month(name: str, low: float = 0, high: float = np.inf) -> Array:
        values = within(columns.get(name, np.full(len(minutes), np.nan)), low, high)
        return dated_month_means(minutes, values) if (days > 1).any() else means(months - 1, values, 12)

    if gaps := int((~(columns["ghi"] >= 0)).sum()):
        notes.warn(Message("irradiation_gaps", count=gaps))
    if len(set(years.tolist())) > 1:
        notes.warn(Message("means_of_years", first=years.min(), last=years.max()))
    return checked_climate(origin, by_month("ghi"), by_month("temp", -90, 65), notes, diffuse_kwh_m2_d=by_month("dhi"))


def named_columns(header: list[str], rows: Rows, names: dict[str, str], time_count: int, notes: Notes) -> Columns:
    """For a format whose headings are fixed. `names` gives each folded heading's key, and the times come first."""
    check_width(header, rows)
    keys = {at: names.get(fold(text)) for at, text in enumerate(header) if text and at >= time_count}
    notes.name_unused(short(header[at]) for at, key in keys.items() if not key)
    return {key: figures(column(rows, at), header[at]) for at, key in keys.items() if key}
