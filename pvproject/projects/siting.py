"""Moving a study to a place or a climate, as values to put in its document."""

from collections.abc import Container, Mapping
from functools import lru_cache
from typing import Any

from engine import Study
from engine.readers import Climate
from engine.study import SAME_PLACE_DEG, grid_factors
from engine.world import Place, currency_of, place_at


def climate_values(climate: Climate, weather_digest: str | None = None, is_built_in: bool = False) -> dict[str, Any]:
    """A climate with no temperatures keeps the present ones. The built-in climate's warnings stay with it."""
    warnings = climate.warnings if is_built_in else []
    values: dict[str, Any] = {
        "site.ghi_kwh_m2_d": [round(value, 3) for value in climate.ghi_kwh_m2_d],
        "site.diffuse_kwh_m2_d": [round(value, 3) for value in climate.diffuse_kwh_m2_d or ()] or [None] * 12,
        "site.source": climate.source[:200],
        "site.uncertainty": " ".join([*warnings, climate.uncertainty])[:500],
        "site.climate_latitude_deg": None,
        "site.climate_longitude_deg": None,
        "series.weather": weather_digest,
    }
    if climate.air_temp_c:
        values["site.air_temp_c"] = [round(value, 1) for value in climate.air_temp_c]
    return values


def place_values(place: Place, study: Study, touched: Container[str]) -> dict[str, Any]:
    values: dict[str, Any] = {
        "site.name": place.label[:200],
        "site.latitude_deg": round(place.latitude_deg, 4),
        "site.longitude_deg": round(place.longitude_deg, 4),
        "site.utc_offset_h": place.utc_offset_h,
        "emissions.country": place.country_code if place.country_code in grid_factors()["countries"] else "WORLD",
    }
    faces_equator = study.array.azimuth_deg == (180 if study.site.latitude_deg >= 0 else 0)
    if faces_equator and "array.azimuth_deg" not in touched:
        values["array.azimuth_deg"] = None
    return values


def proposed_currency(study: Study) -> str | None:
    """That of the site's country, unless the study is in it already."""
    site = study.site
    local = None if site.longitude_deg is None else _currency_at(site.latitude_deg, site.longitude_deg)
    return None if local == study.finance.currency.upper() else local


@lru_cache(maxsize=256)
def _currency_at(latitude_deg: float, longitude_deg: float) -> str | None:
    return currency_of(place_at(latitude_deg, longitude_deg))


def zone_values(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """The time zone for a site whose coordinates have been typed over.

    A zone that the user chose lasts until the site crosses into another. A study with none gets one only when it
    really moves, since a small correction must not change its clock.
    """
    was, now = ((site["latitude_deg"], site["longitude_deg"]) for site in (old, new))
    if now == was or new["longitude_deg"] is None:
        return {}
    utc_offset_h = place_at(*now).utc_offset_h
    if old["longitude_deg"] is None:
        is_due = new["utc_offset_h"] is None
    elif new["utc_offset_h"] is None:
        is_due = max(abs(now[0] - was[0]), abs(now[1] - was[1])) > SAME_PLACE_DEG
    else:
        is_due = utc_offset_h != place_at(*was).utc_offset_h
    return {"site.utc_offset_h": utc_offset_h} if is_due else {}
