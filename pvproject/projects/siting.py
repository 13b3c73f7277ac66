"""Moving a study to a place or a climate, as values to put in its document."""

from collections.abc import Container, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from engine import Study
from engine.readers import Climate
from engine.study import SAME_PLACE_DEG, grid_factors, schema, zone_at
from engine.world import Place, currency_of, place_at


def climate_values(climate: Climate, study: Study, weather_digest: str | None = None) -> dict[str, Any]:
    """A climate with no temperatures keeps the present ones. The built-in climate's warnings stay with it."""
    warnings = climate.warnings if climate.is_built_in else []
    values: dict[str, Any] = {
        "site.ghi_kwh_m2_d": [round(value, 3) for value in climate.ghi_kwh_m2_d],
        "site.diffuse_kwh_m2_d": [round(value, 3) for value in climate.diffuse_kwh_m2_d or ()] or [None] * 12,
        "site.source": str(climate.source)[:200],
        "site.uncertainty": " ".join(str(each) for each in [*warnings, *climate.uncertainty])[:500],
        "site.climate_latitude_deg": None,
        "site.climate_longitude_deg": None,
        "site.climate_counts_terrain": climate.counts_terrain,
        "site.climate_is_built_in": climate.is_built_in,
        "site.climate_error": climate.error,
        "site.climate_is_edited": False,
        "series.weather": weather_digest,
    }
    if climate.air_temp_c:
        values["site.air_temp_c"] = [round(value, 1) for value in climate.air_temp_c]
    return values | _for_crops(climate, study)


def _for_crops(climate: Climate, study: Study) -> dict[str, Any]:
    """What the study already says of this same place stays."""
    site, values = study.site, {}
    pairs = (climate.latitude_deg, site.latitude_deg), (climate.longitude_deg, site.longitude_deg)
    is_elsewhere = site.has_left_its_climate or any(
        abs(its - ours) > SAME_PLACE_DEG for its, ours in pairs if its is not None and ours is not None
    )
    for name in ("rain_mm", "altitude_m", "wind_m_s"):
        spec, value = schema().spec(f"irrigation.{name}"), getattr(climate, name)
        if value is not None and (is_elsewhere or getattr(study.irrigation, name) == spec.default):
            values[f"irrigation.{name}"] = value if name == "rain_mm" else float(np.clip(value, spec.low, spec.high))
    return values


def place_values(place: Place, study: Study, touched: Container[str]) -> dict[str, Any]:
    values: dict[str, Any] = {
        "site.name": place.label[:200],
        "site.latitude_deg": round(place.latitude_deg, 4),
        "site.longitude_deg": round(place.longitude_deg, 4),
        "site.utc_offset_h": place.utc_offset_h,
        "site.time_zone": place.time_zone,
        "emissions.country": place.country_code if place.country_code in grid_factors()["countries"] else "WORLD",
    }
    faces_equator = study.array.azimuth_deg == (180 if study.site.latitude_deg >= 0 else 0)
    if faces_equator and "array.azimuth_deg" not in touched:
        values["array.azimuth_deg"] = None
    return values


def project_name(kind: str, place: Place) -> str:
    """A site that is near a town goes by that town."""
    return f"{kind}, {place.name.removeprefix('Near ')}"[:200]


def proposed_currency(study: Study) -> str | None:
    """That of the site's country, unless the study is in it already."""
    site = study.site
    local = None if site.longitude_deg is None else _currency_at(site.latitude_deg, site.longitude_deg)
    return None if local == study.finance.currency.upper() else local


@lru_cache(maxsize=256)
def _currency_at(latitude_deg: float, longitude_deg: float) -> str | None:
    return currency_of(place_at(latitude_deg, longitude_deg))


def zone_values(old: Mapping[str, Any], new: Mapping[str, Any], keys_set: Container[str]) -> dict[str, Any]:
    """The standard time and the legal clock of a site whose coordinates or standard time have been typed over.

    What the user chose lasts until the site crosses into another zone. A study with none gets one only when it really
    moves, since a small correction must not change its clock.
    """
    was, now = ((site["latitude_deg"], site["longitude_deg"]) for site in (old, new))
    has_moved = now != was and new["longitude_deg"] is not None
    values: dict[str, Any] = {}
    if has_moved and "site.utc_offset_h" not in keys_set and _needs_new_offset(was, now, new["utc_offset_h"]):
        values["site.utc_offset_h"] = place_at(*now).utc_offset_h
    utc_offset_h = values.get("site.utc_offset_h", new["utc_offset_h"])
    has_crossed = has_moved and (was[1] is None or place_at(*was).time_zone != place_at(*now).time_zone)
    if "site.time_zone" not in keys_set and (has_crossed or utc_offset_h != old["utc_offset_h"]):
        is_known = utc_offset_h is not None and new["longitude_deg"] is not None
        values["site.time_zone"] = zone_at(*now, utc_offset_h) if is_known else None
    return values


def _needs_new_offset(was: tuple[Any, Any], now: tuple[Any, Any], utc_offset_h: float | None) -> bool:
    if was[1] is None:
        return utc_offset_h is None
    if utc_offset_h is None:
        return bool(max(abs(now[0] - was[0]), abs(now[1] - was[1])) > SAME_PLACE_DEG)
    return place_at(*now).utc_offset_h != place_at(*was).utc_offset_h
