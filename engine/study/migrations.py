"""How what an earlier release wrote becomes a study of today's. Files, databases and workbooks all pass through here.

Nothing else knows of old keys or old labels.
"""

from collections.abc import Callable
from math import sqrt
from typing import Any, TypeGuard

from engine.messages import Message
from engine.study.legal_time import zone_at
from engine.study.sections.system import PvArray
from engine.study.sections.uncertainty import BUILT_IN_ERROR, EXTRAPOLATED_ERROR, SATELLITE_ERROR
from engine.study.sections.whole import Sections
from engine.study.tables import table
from engine.study.types.errors import StudyError
from engine.study.types.origins import ORIGIN

FORMAT = 1
Document = dict[str, Any]

# The first release wrote out exactly these sections, and each key that they then had.
_FIRST_SECTIONS = {
    "format", "name", "application", "method", "site", "array", "inverter", "grid", "loads", "demand", "battery",
    "genset", "water_uses", "pump", "bill_of_materials", "scoping", "costs", "base_case", "finance", "emissions",
    "risk", "optimiser", "report", "series",
}  # fmt: skip
_FIRST_ASSUMED: dict[str, Document] = {
    "array": {"min_slope_deg": 0.0, "row_shading": False},
    "battery": {"fade": 0.0},
    "genset": {"bus": "dc", "life_hours": None},
    "pump": {"kind": "one_efficiency"},
    "costs": {"salvage": False},
    "base_case": {"min_load": 0.0, "no_load_fuel": 0.0, "life_hours": None},
    "optimiser": {"horizon_years": 1},
}
_REMOVED = (
    ("battery", "foresight_discount"),  # it stood in for the forecasts of `battery.foresight`
    ("finance", "own_prices"),
    ("optimiser", "samples"),  # each sample's origin now names its job
)
# A sample that is known by its figure alone is marked as one, but has no base to follow an edit from.
_PERHAPS_TYPED = {"base": 0.0}
_OUR_SUNSHINE_RANGES = (0.07, 0.13, 0.36)  # the default, and those that came with the built-in climate
# A workbook holds the labels of its choices. These go by the last part of their key.
_REWORDED = {
    ("method", "Monthly (textbook)"): "monthly",
    ("against", "Price earned or spared"): "energy_price",
    ("fuel", "Gasoline"): "gasoline",
}


def _state_what_the_first_release_assumed(document: Document) -> Document:
    """Its studies had no key for these choices. They stay the plant that their authors described."""
    if document.keys() != _FIRST_SECTIONS:
        return document
    return document | {
        name: values | document[name] for name, values in _FIRST_ASSUMED.items() if isinstance(document[name], dict)
    }


def _is_figure(value: Any) -> TypeGuard[float]:
    return isinstance(value, int | float) and 0 <= value < 1e18


def _give_samples_their_origin(document: Document) -> Document:
    """The first two releases knew a sample by its name and its price in dollars, unless `own_prices` listed it."""
    finance = document.get("finance")
    if not isinstance(finance, dict) or not ("own_prices" in finance or document.keys() == _FIRST_SECTIONS):
        return document
    rate, typed = finance.get("exchange_rate", 1), str(finance.get("own_prices", "")).split(" | ")
    samples, doubt = table("released-samples"), {} if "own_prices" in finance else _PERHAPS_TYPED

    def is_sample(name: Any, price: Any) -> bool:
        if not (_is_figure(price) and _is_figure(rate) and rate and isinstance(name, str)) or name in typed:
            return False
        return float(f"{price / rate:.12g}") in samples["prices"].get(name, ())

    def marked(part: Any, key: str, name: str = "") -> Any:
        if not isinstance(part, dict):
            return part
        origin = {"amount": part.get(key), "year": 2024, "currency": "USD"} | doubt
        return {key + ORIGIN: origin if is_sample(name or part.get("name"), part.get(key)) else None} | part

    def marked_rows(rows: Any, key: str) -> Any:
        return [marked(row, key) for row in rows] if isinstance(rows, list) else rows

    document = dict(document)
    for cell in samples["cells"]:
        section, key = cell.split(".")
        if section in document:
            document[section] = marked(document[section], key, cell)
    if isinstance(costs := document.get("costs"), dict):
        document["costs"] = {name: marked_rows(rows, "unit_cost") for name, rows in costs.items()}
    if "customers" in document:
        document["customers"] = marked_rows(document["customers"], "tariff_per_kwh")
    return document


def _give_a_guessed_roof_its_origin(document: Document) -> Document:
    """The starters of the second release guessed 50 m², or more for a large yearly use, and kept no record of it."""
    array, bills, finance = (document.get(section) for section in ("array", "bills", "finance"))
    if not (isinstance(array, dict) and isinstance(bills, dict) and isinstance(finance, dict)):
        return document
    if "own_prices" not in finance:
        return document
    area_m2, use_kwh = array.get("roof_area_m2"), bills.get("annual_kwh")
    guesses_m2 = [float(f"{max(50, use_kwh / kwh_m2):.2g}") for kwh_m2 in (150, 200) if _is_figure(use_kwh)]
    origin = {"amount": area_m2} | _PERHAPS_TYPED if area_m2 in guesses_m2 else None
    return document | {"array": {"roof_area_m2_origin": origin} | array}


def _state_what_the_climates_label_implied(document: Document) -> Document:
    """Only its label and its note said where a climate came from, and how sure it is."""
    site = document.get("site")
    if not isinstance(site, dict):
        return document
    source, error = str(site.get("source")), None
    is_built_in = site.get("climate_is_built_in", source.startswith("Built-in world climate"))
    if is_built_in:
        error = EXTRAPOLATED_ERROR if "extrapolated" in str(site.get("uncertainty")) else BUILT_IN_ERROR
    elif source.startswith("PVGIS") and any(name in source for name in ("SARAH", "NSRDB", "CMSAF")):
        error = SATELLITE_ERROR
    implied = {
        "climate_counts_terrain": "PVGIS" in source or "ECMWF/ERA" in source,  # as all from PVGIS then did
        "climate_is_built_in": is_built_in,
        "climate_is_edited": source.startswith("Edited by the user. Before that: "),
        "climate_error": error,
    }
    return document | {"site": implied | site}


def _give_the_site_its_legal_clock(document: Document) -> Document:
    site = document.get("site")
    if not isinstance(site, dict) or "time_zone" in site:
        return document
    known = [site.get(key) for key in ("latitude_deg", "longitude_deg", "utc_offset_h")]
    figures = [value for value in known if isinstance(value, int | float) and abs(value) <= 180]
    return document | {"site": site | {"time_zone": zone_at(*figures)}} if figures == known else document


def _turn_the_sunshines_range_into_uncertainty(document: Document) -> Document:
    """A range that the user chose keeps its spread, which for a triangle is the range ÷ √6. Ours just go."""
    risk = document.get("risk")
    if not isinstance(risk, dict) or not isinstance(ranges := risk.get("ranges"), dict) or "sunshine" not in ranges:
        return document
    spread = ranges["sunshine"]
    if not _is_figure(spread):
        return document
    risk = risk | {"ranges": {name: value for name, value in ranges.items() if name != "sunshine"}}
    if spread not in _OUR_SUNSHINE_RANGES:
        weather = {} if spread else {"year_to_year": 0.0}
        risk["uncertainty"] = {"climate": round(spread / sqrt(6), 4), "model": 0.0} | weather
    return document | {"risk": risk}


def _drop_removed_keys(document: Document) -> Document:
    for section, key in _REMOVED:
        if isinstance(part := document.get(section), dict) and key in part:
            document = document | {section: {name: value for name, value in part.items() if name != key}}
    return document


# Every document passes through all the steps, oldest first, before it is validated. So a step leaves today's documents,
# and anything malformed, as they are, and it returns a copy of whatever it changes.
Step = Callable[[Document], Document]
# These add keys, for what an earlier release left unsaid. They never replace one that is stated.
ADDITIONS: tuple[Step, ...] = (
    _state_what_the_first_release_assumed,
    _give_samples_their_origin,
    _give_a_guessed_roof_its_origin,
    _state_what_the_climates_label_implied,
    _give_the_site_its_legal_clock,
)
# These remove a key, or change its meaning.
CHANGES: tuple[Step, ...] = (_drop_removed_keys, _turn_the_sunshines_range_into_uncertainty)


def completed(document: Document) -> Document:
    """With the additions alone, so that each stated value stands. A workbook's cells are compared with this."""
    for step in ADDITIONS:
        document = step(document)
    return document


def migrated(document: Document) -> Document:
    version = document.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise StudyError(Message("later_format", "format", version=version, latest=FORMAT))
    document = completed(document)
    for step in CHANGES:
        document = step(document)
    return document


def released_choice(key: str, cell: Any) -> Any:
    """The choice that a workbook's cell names by a label that has since been reworded. Any other cell is as it is."""
    return _REWORDED.get((key.rpartition(".")[2], cell), cell)


def is_from_earlier_release(study: Sections) -> bool:
    """A release writes out every key that it has, where a person writes only what they need."""
    is_written_out = study.model_fields_set >= _FIRST_SECTIONS
    return is_written_out and study.array.model_fields_set != PvArray.model_fields.keys()
