from collections.abc import Container
from typing import Any

from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.readers import Climate, names_irradiation, read_climate
from pvproject.phrases import Phrase
from pvproject.projects.document import Document
from pvproject.projects.siting import zone_values
from pvproject.resource.demand_blocks import DEMAND_BLOCKS
from pvproject.resource.roof_blocks import MORE_ARRAYS, ORIENTATION, ROWS
from pvproject.resource.skyline import SKYLINE, SKYLINE_CHART, terrain_left_behind
from pvproject.resource.time_zones import clock_choices, zone_choices, zone_warnings
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Input, Months, Output, Section, Sheet, always
from pvproject.sheets.declaring.result_charts import Plot, by_month
from pvproject.sheets.declaring.state import State
from pvproject.sheets.edits.pasting import pasted_months

SITE = Section(
    _("Site"),
    [
        Input("site.name", _("Place")),
        Input(
            "site.latitude_deg",
            _("Latitude"),
            "°",
            _("South is negative: -39 or 39 S"),
            letters="NS",
            any_is_usual=True,
        ),
        Input(
            "site.longitude_deg",
            _("Longitude"),
            "°",
            _("West is negative: -68 or 68 W"),
            letters="EW",
            any_is_usual=True,
        ),
        Input(
            "site.utc_offset_h",
            _("Time zone"),
            hint=_("The standard time of weather and meters"),
            choices=zone_choices,
            any_is_usual=True,
        ),
        Input(
            "site.time_zone",
            _("Summer time as in"),
            hint=_("Tariffs and opening hours follow this clock"),
            choices=clock_choices,
            any_is_usual=True,
            when=when.hourly,
        ),
        Output("site.climate_source", _("Climate from"), is_printed=False),
        Output("site.climate_uncertainty", _("Accuracy"), is_printed=False),
    ],
    tools="resource/site_tools.html",
    leading=["name"],
)


def _read_pasted(data: bytes, table: list[list[str]], choices: dict[str, str]) -> tuple[dict[str, Any], Climate] | None:
    """A whole year under a heading of irradiation, which may be in any unit."""
    header, months = pasted_months(table)
    if len(months) != 12 or not names_irradiation(header):
        return None
    lines = [["Month", *header], *([str(month + 1), *cells] for month, cells in sorted(months.items()))]
    climate = read_climate("\n".join(map("\t".join, lines)).encode(errors="replace"), choices)
    values = {f"site.{name}": getattr(climate, name) for name in ("ghi_kwh_m2_d", "air_temp_c", "diffuse_kwh_m2_d")}
    return {key: months for key, months in values.items() if months}, climate


def _is_as_found(study: Study) -> bool:
    site = study.site
    return not site.climate_is_edited and set(site.month_used) == {1} and set(site.albedo) == {None}


def _in_brief(state: State) -> str:
    yearly = state.numbers.rounded(365 * state.value("site.mean_ghi_kwh_m2_d"), 0)
    source = Truncator(state.value("site.climate_source")).chars(60)
    return _("{irradiation} kWh/m² a year. {source}").format(irradiation=yearly, source=source)


CLIMATE = Months(
    _("Climate"),
    [
        Input(
            "site.ghi_kwh_m2_d",
            _("Horizontal irradiation"),
            "kWh/m²/d",
            total="site.mean_ghi_kwh_m2_d",
            also_headed=r"^(?:ghi|sun$)",
        ),
        Input(
            "site.air_temp_c",
            _("Air temperature"),
            "°C",
            total="site.mean_air_temp_c",
            needs_app=when.is_set("adds_loads"),
            also_headed=r"^(?:mean )?(?:temp|air\b)",
        ),
        Input("site.month_used", _("Share of month used"), "%"),
        Input("site.albedo", _("Ground albedo"), also_headed="albedo", follows="site.monthly.albedo"),
        Input(
            "site.diffuse_kwh_m2_d",
            _("Diffuse, if known"),
            "kWh/m²/d",
            follows="site.monthly.diffuse_kwh_m2_d",
            total="site.mean_diffuse_kwh_m2_d",
            also_headed="^(?:dhi|diffus)",
        ),
        Output(
            "site.monthly.clearness",
            _("Clearness"),
            "",
            Phrase(
                _("Irradiation on the ground ÷ that above the atmosphere (eq. 4). Usually {low} to {high}."),
                low=0.3,
                high=0.8,
            ),
            digits=2,
        ),
        Output(
            "energy.monthly.plane_kwh_m2_d",
            _("On the array"),
            "kWh/m²/d",
            _("Beam, sky and ground-reflected light on the array, after any shade, summed hour by hour (eq. 5 to 15)."),
            hourly_how=_(
                "Beam, sky (Perez) and ground-reflected light on the array, after any shade, summed over the hours."
            ),
            digits=2,
            total="energy.year.plane_kwh_m2_d",
        ),
    ],
    read_pasted=_read_pasted,
    tools="resource/climate_tools.html",
    folded=_is_as_found,
    prints_folded=True,
    in_brief=_in_brief,
    shows_tools=True,
    manual="method#sun-on-the-array",
)
SUN_CHART = Figure(
    _("Daily irradiation"),
    by_month(
        "kWh/m²/d",
        Plot("site.ghi_kwh_m2_d", _("Horizontal"), "slate"),
        Plot("energy.monthly.plane_kwh_m2_d", _("On the array"), "sun"),
        side_by_side=True,
    ),
)
AIR_CHART = Figure(
    _("Temperature"),
    by_month(
        "°C",
        Plot("site.air_temp_c", _("Air"), "blue", is_line=True),
        Plot("energy.monthly.cell_temp_c", _("Cells, by day"), "red", is_line=True),
    ),
    folded=always,
)


def note_edits(before: Document, after: Document, keys_set: Container[str]) -> dict[str, object]:
    zone = zone_values(before["site"], after["site"], keys_set)
    return zone | terrain_left_behind(before["site"], after["site"], keys_set) | _climate_notes(before, after, keys_set)


def _climate_notes(before: Document, after: Document, keys_set: Container[str]) -> dict[str, object]:
    """A climate must not go on claiming its source once typed over, nor its place once the site has moved."""
    old = before["site"]
    changed = {key for key, value in after["site"].items() if value != old[key]}
    values: dict[str, object] = {}
    if "site.source" in keys_set or "site.climate_latitude_deg" in keys_set or not old["source"]:
        return values
    if changed & {"ghi_kwh_m2_d", "diffuse_kwh_m2_d", "air_temp_c"} and not old["climate_is_edited"]:
        source = _("Edited by the user. Before that: {source}").format(source=old["source"])
        values |= {"site.source": source[:200], "site.climate_is_edited": True, "site.uncertainty": ""}
    if "ghi_kwh_m2_d" in changed:
        values |= {"site.climate_latitude_deg": None, "site.climate_longitude_deg": None}
        values |= {"site.climate_is_built_in": False, "site.climate_error": None}
        if "diffuse_kwh_m2_d" not in changed and _is_another_climate(old, after["site"]):
            values["site.diffuse_kwh_m2_d"] = [None] * 12
    elif changed & {"latitude_deg", "longitude_deg"} and old["climate_latitude_deg"] is None:
        values |= {f"site.climate_{key}": old[key] for key in ("latitude_deg", "longitude_deg")}
    return values


def _is_another_climate(old: Document, new: Document) -> bool:
    """Typed for another place, or pasted over most of the year, so that the old diffuse light is not its own."""
    months = sum(was != now for was, now in zip(old["ghi_kwh_m2_d"], new["ghi_kwh_m2_d"], strict=True))
    return not old["climate_is_edited"] and (months > 6 or old["climate_latitude_deg"] is not None)


SHEET = Sheet(
    "resource",
    _("Solar Resource & Load"),
    [SITE, ORIENTATION, MORE_ARRAYS, ROWS, SKYLINE, CLIMATE, SKYLINE_CHART, SUN_CHART, AIR_CHART, *DEMAND_BLOCKS],
    consequences=note_edits,
    warnings=zone_warnings,
)
