"""The study as it would be at another place, with another demand and other sizes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import isclose
from typing import Any, Literal

from engine.arrays import rounded_up
from engine.messages import Message
from engine.model import Model
from engine.months import year_mean
from engine.number_book import NumberBook
from engine.readers import Climate
from engine.sizing.suggested import size
from engine.solar.mounting import equator_azimuth_deg
from engine.study import SIZE_KEYS, Study, StudyError
from engine.study.sections.bills import TIMES_OF_USE
from engine.study.sections.contract import Contract
from engine.study.sections.programme import Programme
from engine.study.sections.series import Series
from engine.study.sections.system import MoreArray, MoreGenset, PvArray, Site
from engine.study.sections.village import Expansion
from engine.world import Place, climate_at

# By the names in SIZE_KEYS. One that is left out follows its suggestion.
Design = dict[str, float]

ClimateSource = Literal["built_in", "station", "pvgis", "power"]


@dataclass(frozen=True)
class SiteClimate:
    source: ClimateSource
    ghi_kwh_m2_d: tuple[float, ...]
    diffuse_kwh_m2_d: tuple[float | None, ...]
    air_temp_c: tuple[float, ...]
    error: float | None = None
    doubt: str = ""  # where even the built-in climate's usual error does not hold

    @classmethod
    def of(cls, climate: Climate, source: ClimateSource, otherwise: Climate | None = None) -> "SiteClimate":
        """`otherwise` gives the temperatures, if the climate has none."""
        return cls(
            source,
            tuple(climate.ghi_kwh_m2_d),
            tuple(climate.diffuse_kwh_m2_d) if climate.diffuse_kwh_m2_d else (None,) * 12,
            tuple(climate.air_temp_c or (otherwise and otherwise.air_temp_c) or ()),
            climate.error,
            " ".join(climate.warnings_in_english) if climate.is_built_in else "",
        )

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> "SiteClimate":
        fields: dict[str, Any] = {name: tuple(each) if isinstance(each, list) else each for name, each in given.items()}
        return cls(**fields)


# By latitude and longitude. A place that is left out has the built-in climate.
Climates = Mapping[tuple[float, float], SiteClimate]


def climates_in(study: Study) -> Climates:
    """The climates that an exported study carries."""
    rows = [row.model_dump() for row in study.programme.looked_up.climates] if study.programme.looked_up else []
    return {(row.pop("latitude_deg"), row.pop("longitude_deg")): SiteClimate.from_dict(row) for row in rows}


def with_climates(study: Study, climates: Climates) -> Study:
    rows = [
        {"latitude_deg": latitude_deg, "longitude_deg": longitude_deg}
        | {name: list(each) if isinstance(each, tuple) else each for name, each in vars(climate).items()}
        for (latitude_deg, longitude_deg), climate in climates.items()
    ]
    for row in rows:
        del row["doubt"]  # only a built-in climate has one
    return study.with_inputs({"programme.looked_up": {"climates": rows} if rows else None})


@lru_cache(maxsize=1024)
def built_in_climate(latitude_deg: float, longitude_deg: float) -> SiteClimate:
    return SiteClimate.of(climate_at(latitude_deg, longitude_deg), "built_in")


def template_of(study: Study) -> Study:
    """What every site shares. Weather and array files, the roof and an expansion are of one place only."""
    changes = {
        "programme": Programme(),
        "contract": Contract(enabled=False),
        "expansion": Expansion(),
        "series": Series(load=study.series.load, prices=study.series.prices),
    }
    template = study.model_copy(update=changes).hour_by_hour()
    inputs: dict[str, Any] = {"irrigation.reference_mm_d": [None] * 12, "array.roof_area_m2": None}
    inputs["optimiser.chooses_dispatch"] = False  # a standard design is its sizes alone
    inputs["array.is_owned"] = False  # each site's array is sized for it, and bought
    if study.bills_leave_out_array:
        inputs["bills"] = Model(study).study.bills.model_dump()
    if study.more_arrays:  # left to its suggestion, the first array's share would change with each site's demand
        inputs["array.power_kwp"] = Model(study).powers_kwp[0]
    return template.with_inputs(inputs)


def at_place(study: Study, place: Place, climate: SiteClimate) -> Study:
    """The study at another place. An array that faces the equator goes on facing it."""
    site = {
        "name": place.label[:200],
        "latitude_deg": place.latitude_deg,
        "longitude_deg": place.longitude_deg,
        "utc_offset_h": place.utc_offset_h,
        "time_zone": place.time_zone,
        "ghi_kwh_m2_d": list(climate.ghi_kwh_m2_d),
        "diffuse_kwh_m2_d": list(climate.diffuse_kwh_m2_d),
        "air_temp_c": list(climate.air_temp_c),
        "uncertainty": climate.doubt,
        "climate_error": climate.error,
        "month_used": study.site.month_used,
    }
    was_deg, now_deg = equator_azimuth_deg(study.site.latitude_deg), equator_azimuth_deg(place.latitude_deg)

    def turned(array: PvArray | MoreArray) -> PvArray | MoreArray:
        faces_equator = array.azimuth_deg is not None and array.azimuth_deg % 360 == was_deg
        return array.model_copy(update={"azimuth_deg": now_deg}) if faces_equator else array

    arrays = {"array": turned(study.array), "more_arrays": [turned(row) for row in study.more_arrays]}
    return study.model_copy(update={"site": Site.model_validate(site), **arrays})


def with_design(study: Study, design: Design) -> Study:
    inputs: dict[str, Any] = {key: design.get(name) for name, key in SIZE_KEYS.items()}
    inputs["array.inverter_kw"] = None
    if study.more_arrays:
        inputs |= _arrays_in_their_shares(study, design.get("array_kwp"))
    if "inverter_kw" not in design and study.is_off_grid:
        inputs["inverter.power_kw"] = study.inverter.power_kw  # it may allow for peaks that the hours' means hide
    if "genset_kw" not in design and study.keeps_gensets:
        inputs["genset.power_kw"] = study.genset.power_kw
    elif study.has_several_gensets and (sizes := Model(study).sizes).genset_kw:
        first_kw = max(sizes.genset_kw - sum(row.power_kw for row in study.more_gensets), 0)
        inputs |= _gensets_scaled("genset", first_kw, study.more_gensets, design["genset_kw"] / sizes.genset_kw)
    if "tank_m3" not in design and study.pump.tank_m3 == 0:
        inputs["pump.tank_m3"] = 0.0
    return study.with_inputs(inputs | {"battery.capacity_ah": None})


def _gensets_scaled(section: str, first_kw: float, more: list[MoreGenset], factor: float) -> dict[str, float]:
    rows = "more_gensets" if section == "genset" else f"{section}.more_gensets"
    others = {f"{rows}.{index}.power_kw": row.power_kw * factor for index, row in enumerate(more)}
    return {f"{section}.power_kw": first_kw * factor, **others}


def _arrays_in_their_shares(study: Study, total_kwp: float | None) -> dict[str, float]:
    model = Model(study)
    if total_kwp is None:
        as_one = study.with_inputs({"more_arrays": [], "array.power_kwp": None})
        total_kwp = size(NumberBook(as_one), model.needs, [model.yield_kwh_kwp_d]).sizes.array_kwp
    return study.arrays_scaled(model.sizes.array_kwp, total_kwp)


def design_of(model: Model) -> Design:
    return {name: float(getattr(model.sizes, name)) for name in SIZE_KEYS}


def completed(study: Study, sizes: Design) -> Design:
    """These sizes, with the study's suggestions for the others, rounded up to three figures."""
    suggested = design_of(Model(study))
    if study.keeps_gensets:  # each site has its own
        del suggested["genset_kw"]
    return {name: rounded_up(each) for name, each in suggested.items()} | sizes


def daily_demand(model: Model) -> float:
    """The first year's mean, in m³ for a pump and otherwise in kWh."""
    return year_mean(model.needs.water_m3_d if model.study.has_pump else model.needs.load_kwh_d)


def with_demand(study: Study, daily: float) -> Study:
    """More or less of the same: the mean day's demand and an off-grid inverter change by one factor."""
    own = daily_demand(Model(study))
    if own <= 0:
        raise StudyError(Message("no_demand_to_scale", "loads"))
    if study.is_off_grid and study.inverter.power_kw:
        study = study.with_inputs({"inverter.power_kw": study.inverter.power_kw * daily / own})
    if study.simulates_base_case and study.base_case.power_kw and daily > own:  # smaller ones may not be sold
        study = study.with_inputs(
            _gensets_scaled("base_case", study.base_case.power_kw, study.base_case.more_gensets, daily / own)
        )
    if study.keeps_gensets and study.genset.power_kw and daily > own:
        study = study.with_inputs(_gensets_scaled("genset", study.genset.power_kw, study.more_gensets, daily / own))
    if study.has_customers:
        study = _with_more_customers(study, daily / own)
        own = daily_demand(Model(study))
    scaled = _scaled(study, daily / own)
    if not isclose(daily_demand(Model(scaled)), daily, rel_tol=1e-6, abs_tol=1e-9):
        raise StudyError(Message("demand_not_scalable", "loads"))
    return scaled


def _with_more_customers(study: Study, factor: float) -> Study:
    """A larger village has more customers to connect. They come whole, and no class dies out."""
    rows = [row.model_dump() | {"count": max(round(row.count * factor), min(row.count, 1))} for row in study.customers]
    return study.with_inputs({"customers": rows})


def _scaled(study: Study, factor: float) -> Study:
    def times(value: float | None) -> float | None:
        return None if value is None else value * factor

    def rows(listed: list[Any], name: str) -> list[dict[str, Any]]:
        return [row.model_dump() | {name: times(getattr(row, name))} for row in listed]

    if study.has_pump:
        uses = {"water_uses": rows(study.water_uses, "litres_per_day"), "crops": rows(study.crops, "area_ha")}
        return study.with_inputs(uses)
    if study.adds_loads:
        study = study.with_inputs({"added_loads": rows(study.added_loads, "quantity")})
    if study.demand.source == "series" and study.series.load:
        hours = study.series.load.model_dump(exclude={"source"})
        load = study.series.load.model_copy(update={name: [factor * kw for kw in own] for name, own in hours.items()})
        return study.model_copy(update={"series": study.series.model_copy(update={"load": load})})
    if study.has_customers:
        return study.with_inputs({"customers": rows(study.customers, "daily_kwh")})
    if study.uses_bills:
        months = ("energy_kwh", *TIMES_OF_USE, "peak_kw", "peak_kva")
        inputs: dict[str, Any] = {f"bills.{name}": list(map(times, getattr(study.bills, name))) for name in months}
        return study.with_inputs(inputs | {"bills.annual_kwh": times(study.bills.annual_kwh)})
    if study.demand.source == "shape":
        return study.with_inputs({"demand.daily_kwh": times(study.demand.daily_kwh)})
    return study.with_inputs({"loads": rows(study.loads, "power_w")})
