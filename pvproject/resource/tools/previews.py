"""What was understood of a file or a look-up: a table, a chart, and the buttons that apply it."""

import secrets
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine import Study
from engine.messages import Message
from engine.months import MONTH_DAYS
from engine.plant import load_kwh_d, series_summary
from engine.readers import ArrayOutput, Climate, Loads, MeteredOutput, PumpTable, ReadPrices, named_source
from engine.study import SAME_PLACE_DEG, Bills, Load
from engine.world import Place, search
from pvproject.charts.model import Chart, Series
from pvproject.charts.svg import svg
from pvproject.languages.retelling import retold
from pvproject.phrases import month_names, say
from pvproject.projects.siting import climate_values, place_values
from pvproject.projects.storage import series
from pvproject.resource.bill_blocks import BUILDINGS, bill_values, bill_warnings
from pvproject.resource.time_zones import zone_label
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts, rows_shown

LARGEST_LOADS = 10
Charted = ArrayOutput | Climate | Loads | MeteredOutput | PumpTable | ReadPrices


def site_choices(study: Study) -> dict[str, str]:
    """What a reader needs to know of the site, to put a file on its clock."""
    site = study.site
    known = {"time_zone": site.utc_offset_h, "site_latitude": site.latitude_deg, "site_longitude": site.longitude_deg}
    return {name: str(value) for name, value in known.items() if value is not None}


def place_moved_to(study: Study, climate: Climate) -> Place | None:
    """The climate's place, if it has one that is not the site."""
    site, latitude_deg, longitude_deg = study.site, climate.latitude_deg, climate.longitude_deg
    if latitude_deg is None or longitude_deg is None:
        return None
    distance_deg = max(abs(latitude_deg - site.latitude_deg), abs(longitude_deg - (site.longitude_deg or 0)))
    return search(f"{latitude_deg:.4f}; {longitude_deg:.4f}")[0] if distance_deg > SAME_PLACE_DEG else None


def clock_note(utc_offset_h: float | None) -> str:
    if utc_offset_h is None:
        return _("The study has no time zone, so the hours keep the file's local standard time.")
    return _("The hours are on the site's standard time, {zone}.").format(zone=zone_label(utc_offset_h))


def named(source: Message, file_name: str) -> dict[str, str]:
    return {"source": str(named_source(source, file_name))[:200]}


def _mean_day_chart(unit: str, mean_day: list[float]) -> Chart:
    hours = [f"{hour}:00" for hour in range(24)]
    return Chart(unit, hours, [Series(_("Mean day"), mean_day, "slate")], axis_title=_("The mean day"))


def climate_preview(space: Workspace, climate: Climate, may_move: bool = True) -> dict[str, Any]:
    study, shown = space.study(), space.numbers.rounded
    site, latitude_deg, longitude_deg = study.site, climate.latitude_deg, climate.longitude_deg
    values = climate_values(climate, study, series.add(space.project, climate.hourly) if climate.hourly else None)
    notes = [
        " ".join(say(each, space.numbers) for each in climate.uncertainty),
        _("The hourly values are kept for the hourly method.") if climate.hourly else "",
    ]
    if may_move and latitude_deg is not None and longitude_deg is not None:
        if place := place_moved_to(study, climate):
            values |= place_values(place, study, space.project.touched)
            notes.append(_("The site moves to the file's place: {position}.").format(position=retold(place.label)))
    elif site.has_left_its_climate and not may_move:
        place = search(f"{site.latitude_deg:.4f}; {site.longitude_deg:.4f}")[0]
        values |= place_values(place, study, space.project.touched)
        notes.append(_("The place and its grid factor become those of {place}.").format(place=place.label))
    elif may_move:
        notes.append(
            _("The file gives no position, so the site stays at latitude {latitude}°.").format(
                latitude=shown(site.latitude_deg, 2)
            )
        )
    if climate.hourly:
        notes.append(clock_note(values.get("site.utc_offset_h", site.utc_offset_h)))
    bars = [Series(_("Now"), site.ghi_kwh_m2_d, "pale"), Series(_("New"), climate.ghi_kwh_m2_d, "sun")]
    temperatures = [shown(value, 1) for value in climate.air_temp_c] if climate.air_temp_c else [_("kept")] * 12
    diffuse = [shown(value, 2) for value in climate.diffuse_kwh_m2_d or ()]
    return reading_preview(space, climate, Chart("kWh/m²/d", month_names(), bars, side_by_side=True), notes) | {
        "total": _("{irradiation} kWh/m² a year.").format(irradiation=shown(float(MONTH_DAYS @ climate.ghi_kwh_m2_d))),
        "heads": ["", *month_names()],
        "rows": [
            [_("Irradiation, kWh/m²/d"), *(shown(value, 2) for value in climate.ghi_kwh_m2_d)],
            [_("Temperature, °C"), *temperatures],
            *([[_("Diffuse, kWh/m²/d"), *diffuse]] if diffuse else []),
        ],
        "buttons": {_("Use this climate"): puts(values)},
    }


def loads_preview(space: Workspace, loads: Loads, file_name: str) -> dict[str, Any]:
    if loads.bills:
        return _bills_preview(space, loads, loads.bills)
    return _series_preview(space, loads, file_name) if loads.hourly else _list_preview(space, loads)


def _use_on_site(study: Study, values: dict[str, Any], notes: list[str]) -> None:
    if study.application == "on_grid" and study.method != "hourly":
        values["method"] = "hourly"
        notes.append(_("The study moves to the hourly method, which works out how much PV energy is used on site."))


def _series_preview(space: Workspace, loads: Loads, file_name: str) -> dict[str, Any]:
    assert loads.hourly
    study, summary, shown = space.study(), series_summary(loads.hourly.power_kw), space.numbers.rounded
    series_named = loads.hourly.model_copy(update=named(loads.source, file_name))
    values: dict[str, Any] = {"series.load": series.add(space.project, series_named), "demand.source": "series"}
    peaks_kw = series_summary(loads.hourly.peak_kw or loads.hourly.power_kw).peak_kw
    total = _("{energy} kWh a year, with a peak of {peak} kW.").format(
        energy=shown(summary.year_kwh), peak=shown(max(peaks_kw))
    )
    notes = [clock_note(study.site.utc_offset_h)]
    if set(study.demand.month_factors) != {1}:
        values["demand.month_factors"] = [1.0] * 12
        notes.append(_("The demand by month goes back to 100%, since the series has its own seasons."))
    _use_on_site(study, values, notes)
    return reading_preview(space, loads, _mean_day_chart("kW", summary.mean_day_kw), notes) | {
        "total": total,
        "heads": ["", *month_names()],
        "rows": [[_("kWh a day"), *map(shown, summary.kwh_d)], [_("Peak, kW"), *map(shown, peaks_kw)]],
        "buttons": {_("Use this load"): puts(values)},
    }


def _bills_preview(space: Workspace, loads: Loads, bills: Bills) -> dict[str, Any]:
    study, shown = space.study(), space.numbers.rounded
    energy_kwh = [kwh or 0.0 for kwh in bills.energy_kwh]
    values = bill_values(loads) | {"demand.source": "bills"}
    notes = [
        _("The hours follow the kind of building, now “{building}”. Choose it on the sheet.").format(
            building=BUILDINGS[study.bills.building]
        )
    ]
    _use_on_site(study, values, notes)
    rows = {
        _("Energy, kWh"): bills.energy_kwh,
        _("On-peak, kWh"): bills.on_peak_kwh,
        _("Shoulder, kWh"): bills.shoulder_kwh,
        _("Off-peak, kWh"): bills.off_peak_kwh,
        _("Peak, kW"): bills.peak_kw,
        _("Peak, kVA"): bills.peak_kva,
        _("Amount paid"): bills.amount,
    }
    chart = Chart("kWh", month_names(), [Series(_("Energy"), energy_kwh, "slate")])
    return reading_preview(space, loads, chart, notes) | {
        "total": _("{energy} kWh a year.").format(energy=shown(sum(energy_kwh))),
        "warnings": bill_warnings(loads),
        "heads": ["", *month_names()],
        "rows": _known_months(space, rows),
        "buttons": {_("Use these bills"): puts(values)},
    }


def array_preview(space: Workspace, output: ArrayOutput, file_name: str) -> dict[str, Any]:
    summary, shown = series_summary(output.kw_per_kwp), space.numbers.rounded
    series_named = output.hourly.model_copy(update=named(output.source, file_name))
    total = _("{energy} kWh a year for each kWp, before the inverter.").format(energy=shown(summary.year_kwh))
    notes = [
        _("It takes the place of the array's slope, module and losses. Its size and degradation still apply."),
        clock_note(space.study().site.utc_offset_h),
    ]
    return reading_preview(space, output, _mean_day_chart("kW/kWp", summary.mean_day_kw), notes) | {
        "total": total,
        "heads": ["", *month_names()],
        "rows": [[_("kWh/kWp a day"), *map(shown, summary.kwh_d)]],
        "buttons": {_("Use this output"): puts({"series.array": series.add(space.project, series_named)})},
    }


def metered_preview(space: Workspace, output: MeteredOutput) -> dict[str, Any]:
    known_kwh, shown = [kwh for kwh in output.energy_kwh if kwh is not None], space.numbers.rounded
    chart = Chart("kWh", month_names(), [Series(_("Metered"), [kwh or 0.0 for kwh in output.energy_kwh], "sun")])
    rows = {_("Metered, kWh"): output.energy_kwh, _("Irradiation, kWh/m²/d"): output.ghi_kwh_m2_d}
    return reading_preview(space, output, chart, []) | {
        "total": _("{energy} kWh in all. Months: {count}.").format(energy=shown(sum(known_kwh)), count=len(known_kwh)),
        "heads": ["", *month_names()],
        "rows": _known_months(space, rows),
        "buttons": {_("Use this output"): puts(output.inputs)},
    }


def _known_months(space: Workspace, rows: dict[str, list[float | None]]) -> list[list[str]]:
    return [
        [label, *("" if value is None else space.numbers.rounded(value) for value in months)]
        for label, months in rows.items()
        if any(months)
    ]


def _list_preview(space: Workspace, loads: Loads) -> dict[str, Any]:
    found = [Load(**row) for row in loads.rows]
    added: dict[str, Any] = {f"loads.r{secrets.token_hex(4)}": row for row in loads.rows} | {
        "demand.source": "appliances"
    }
    removed = {f"loads.{row['id']}": None for row in space.document()["loads"]}
    largest = sorted(found, key=load_kwh_d, reverse=True)[:LARGEST_LOADS]
    chart = Chart(
        "kWh/d",
        [load.name[:24] for load in largest],
        [Series(_("Energy"), list(map(load_kwh_d, largest)), "slate")],
        pivot=0,
    )
    day_kwh, shown = sum(map(load_kwh_d, found)), space.numbers.rounded
    total = ngettext(
        "{count} load, {day} kWh a day, {year} kWh a year.",
        "{count} loads, {day} kWh a day, {year} kWh a year.",
        len(found),
    )
    return reading_preview(space, loads, chart, []) | {
        "total": total.format(count=len(found), day=shown(day_kwh), year=shown(365 * day_kwh)),
        **rows_shown("loads", loads.rows, space.study(), space.numbers),
        "buttons": {_("Replace the list"): puts(removed | added), _("Add to the list"): puts(added)},
    }


def reading_preview(space: Workspace, found: Charted, chart: Chart, notes: list[str]) -> dict[str, Any]:
    return {
        "source": found.source,
        "warnings": found.warnings,
        "options": found.options,
        "grid": found.grid,
        "notes": [note for note in notes if note],
        "chart": chart,
        "picture": svg(chart, say(found.source, space.numbers), space.numbers),
    }
