"""Look a site's climate up at NASA POWER or PVGIS, and its terrain at PVGIS."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar
from urllib.parse import urlencode, urljoin

from django.conf import settings
from django.core.cache import cache
from django.utils.translation import gettext as _

from engine import read_climate
from engine.months import MONTH_DAYS
from engine.readers import Climate, Horizon, ReadError, read_horizon
from engine.world import check_position
from pvproject.resource.tools.fetching import Fetch

SERVICES = {"power": "NASA POWER", "pvgis": "PVGIS"}
POWER_PARAMETERS = "ALLSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DIFF,T2M,PRECTOTCORR,WS2M"
POWER_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
# The finest climate has cells of 0.05°, and that tells nobody which house is meant. A skyline needs the very spot.
CLIMATE_STEP_DEG, TERRAIN_STEP_DEG = 0.05, 0.001
MAX_REASON_LENGTH = 200
CACHE_S = 30 * 86_400
BUSY_STATUSES = (429, 503, 529)
Found = TypeVar("Found")


class ServiceBusy(ReadError):
    """It may answer if it is asked again later."""


def is_kept(service: str, latitude_deg: float, longitude_deg: float) -> bool:
    """Whether looking the place up would send no request."""
    return cache.has_key(_cache_key(_address(service, latitude_deg, longitude_deg)))


def look_up(service: str, latitude_deg: float, longitude_deg: float, use_cache: bool = True) -> Climate:
    """Every failure is a ReadError. Without `use_cache` the database is neither read nor written."""
    return ask(service, latitude_deg, longitude_deg, use_cache)()


def ask(service: str, latitude_deg: float, longitude_deg: float, use_cache: bool = True) -> Callable[[], Climate]:
    """Sends the request now. Call what it gives to wait for the answer."""
    if service not in SERVICES:
        raise ReadError(_("Choose NASA POWER or PVGIS"))
    return _ask(SERVICES[service], _address(service, latitude_deg, longitude_deg), _climate, use_cache)


def look_up_terrain(latitude_deg: float, longitude_deg: float) -> Horizon:
    latitude, longitude = _rounded(latitude_deg, longitude_deg, TERRAIN_STEP_DEG)
    query = urlencode({"lat": latitude, "lon": longitude, "outputformat": "json"})
    # PVGIS's tools stand side by side, so one setting gives the address of both.
    return _ask(SERVICES["pvgis"], urljoin(settings.PVGIS_URL, f"printhorizon?{query}"), _terrain, use_cache=True)()


def _ask(name: str, url: str, read: Callable[[str, bytes], Found], use_cache: bool) -> Callable[[], Found]:
    if not settings.LOOKUPS:
        raise ReadError(_("Online look-ups are switched off on this server"))
    key = _cache_key(url)
    if use_cache and (kept := cache.get(key)):
        return lambda: read(name, kept)
    fetch = Fetch(name, url)

    def answer() -> Found:
        status, reply = fetch.reply()
        if status != 200:
            raise (ServiceBusy if status in BUSY_STATUSES else ReadError)(_refusal(name, status, reply))
        found = read(name, reply)
        if use_cache:
            cache.set(key, reply, CACHE_S)
        return found

    return answer


def _cache_key(url: str) -> str:
    return f"lookup:{hashlib.sha256(url.encode()).hexdigest()}"


def _rounded(latitude_deg: float, longitude_deg: float, step_deg: float) -> list[str]:
    check_position(latitude_deg, longitude_deg)
    return [f"{round(angle / step_deg) * step_deg:.3f}" for angle in (latitude_deg, longitude_deg)]


def _address(service: str, latitude_deg: float, longitude_deg: float) -> str:
    latitude, longitude = _rounded(latitude_deg, longitude_deg, CLIMATE_STEP_DEG)
    if service == "power":
        # The community sets the unit: RE gives kWh/m² a day.
        base = settings.POWER_URL
        query = {"parameters": POWER_PARAMETERS, "community": "RE", "format": "JSON"}
        query |= {"latitude": latitude, "longitude": longitude}
    else:
        # The hills round the rounded point are not those round the site, so their shade is not asked for.
        base, query = settings.PVGIS_URL, {"horirrad": "1", "d2g": "1", "avtemp": "1", "usehorizon": "0"}
        query |= {"outputformat": "json", "lat": latitude, "lon": longitude}
    return f"{base}{'&' if '?' in base else '?'}{urlencode(query)}"


def _reason(reply: bytes) -> str:
    """The service's own words: PVGIS has a `message`, and POWER has `messages` or a `detail`."""
    try:
        document = json.loads(reply)
    except (ValueError, RecursionError):
        return ""
    if not isinstance(document, dict):
        return ""
    said = document.get("message") or document.get("messages") or document.get("detail")
    parts = [
        part.get("msg") if isinstance(part, dict) else part for part in (said if isinstance(said, list) else [said])
    ]
    text = " ".join(" ".join(part for part in parts if isinstance(part, str)).split())
    return "".join(filter(str.isprintable, text[:MAX_REASON_LENGTH]))


def _refusal(name: str, status: int, reply: bytes) -> str:
    reason = _reason(reply)
    if status in BUSY_STATUSES and reason:
        words = _("{service} is busy, so try again in a minute: “{reason}”")
    elif status in BUSY_STATUSES:
        words = _("{service} is busy, so try again in a minute")
    elif 300 <= status < 400:
        words = _("{service} has moved: its address in this server's settings needs updating")
    else:
        words = (
            _("{service} refused the request: “{reason}”") if reason else _("{service} answered with error {status}")
        )
    return words.format(service=name, reason=reason, status=status)


def _climate(name: str, reply: bytes) -> Climate:
    # We ask for JSON. Anything else, such as a network's sign-in page, must not be read as a home-made table.
    if not reply.lstrip().startswith(b"{"):
        raise ReadError(_("The reply from {service} is not climate data").format(service=name))
    try:
        for_crops, rest = _parted(reply)
        climate = replace(read_climate(rest), **for_crops)
    except ReadError as error:
        # The reader's own message speaks of a file, and the user has none.
        is_refusal = b'"properties"' not in reply and b'"outputs"' not in reply and _reason(reply)
        message = _("{service} gave no complete year of irradiation for this place").format(service=name)
        raise ReadError(_refusal(name, 200, reply) if is_refusal else message) from error
    return replace(climate, options=[])


def _parted(reply: bytes) -> tuple[dict[str, Any], bytes]:
    """POWER's rain, wind and altitude, each if it is whole, and the rest of the reply."""
    try:
        document = json.loads(reply)
        parameters = document["properties"]["parameter"]
        rain_mm_d, wind_m_s = (_twelve(parameters.pop(name, None)) for name in ("PRECTOTCORR", "WS2M"))
        altitude_m = document["geometry"]["coordinates"][2:]
    except (ValueError, RecursionError, LookupError, TypeError, AttributeError):
        return {}, reply
    found: dict[str, Any] = {}
    if rain_mm_d:
        found["rain_mm"] = (MONTH_DAYS * rain_mm_d).round(1).tolist()
    if wind_m_s:
        found["wind_m_s"] = round(float(MONTH_DAYS @ wind_m_s) / 365, 1)
    if altitude_m and isinstance(altitude_m[0], int | float) and -450 <= altitude_m[0] <= 9000:
        found["altitude_m"] = float(round(altitude_m[0]))
    return found, json.dumps(document).encode()


def _twelve(by_month: Any) -> list[float] | None:
    """None if a month is missing, or holds the mark for a missing value, which is negative."""
    values: list[Any] = [by_month.get(month) for month in POWER_MONTHS] if isinstance(by_month, dict) else [None]
    return values if all(isinstance(value, int | float) and 0 <= value < 90 for value in values) else None


def _terrain(name: str, reply: bytes) -> Horizon:
    message = _("The reply from {service} is not a skyline").format(service=name)
    if not reply.lstrip().startswith(b"{") or b'"H_hor"' not in reply:
        raise ReadError(_refusal(name, 200, reply) if _reason(reply) else message)
    try:
        return read_horizon(reply)
    except ReadError as error:
        raise ReadError(message) from error
