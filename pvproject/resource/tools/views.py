"""Getting a climate, loads or output without retyping: each shows what it found before anything is applied."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from engine import read_climate, read_tariff
from engine.readers import (
    Customers,
    ReadError,
    named_source,
    read_array_output,
    read_horizon,
    read_loads,
    read_metered_output,
    read_prices,
    read_pump_table,
    read_village_loads,
)
from engine.world import climate_at
from pvproject.projects.models import Role
from pvproject.projects.throttling.rate_limits import spend
from pvproject.resource.skyline import skyline_preview
from pvproject.resource.tools.importing import import_dialog, outcome_of
from pvproject.resource.tools.kept_files import KeptFile
from pvproject.resource.tools.lookup import SERVICES, look_up, look_up_terrain
from pvproject.resource.tools.paste_preview import customers_preview
from pvproject.resource.tools.previews import (
    array_preview,
    climate_preview,
    loads_preview,
    metered_preview,
    place_moved_to,
)
from pvproject.resource.tools.prices_preview import prices_preview
from pvproject.resource.tools.pump_preview import pump_preview
from pvproject.sheets.edits.workspace import Workspace
from pvproject.tariff.preview import tariff_preview


@require_POST
def lookup(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space, service = Workspace.open(request, project_id, Role.EDITOR), request.POST.get("service", "")
    site = space.study().site

    def preview() -> dict[str, Any]:
        if site.longitude_deg is None:
            raise ReadError(_("Enter the longitude first"))
        if service not in SERVICES:
            return climate_preview(space, climate_at(site.latitude_deg, site.longitude_deg), may_move=False)
        spend(request, "lookup")
        return climate_preview(space, look_up(service, site.latitude_deg, site.longitude_deg), may_move=False)

    title = SERVICES.get(service, _("Built-in climate"))
    return render(request, "resource/lookup.html", outcome_of(preview) | {"title": title})


@require_POST
def lookup_skyline(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.EDITOR)
    site = space.study().site

    def preview() -> dict[str, Any]:
        if site.longitude_deg is None:
            raise ReadError(_("Enter the longitude first"))
        spend(request, "lookup")
        return skyline_preview(space, look_up_terrain(site.latitude_deg, site.longitude_deg))

    return render(request, "resource/lookup.html", outcome_of(preview) | {"title": _("The terrain's skyline")})


@import_dialog("skyline")
def import_skyline(space: Workspace, file: KeptFile, choices: dict[str, str]) -> dict[str, Any]:
    return skyline_preview(space, file.read(read_horizon, choices))


@import_dialog("climate")
def import_climate(space: Workspace, file: KeptFile, choices: dict[str, str]) -> dict[str, Any]:
    climate = file.read(read_climate, choices)
    if climate.hourly and (place := place_moved_to(space.study(), climate)):
        climate = file.read(read_climate, choices | {"time_zone": str(place.utc_offset_h)})
    return climate_preview(space, replace(climate, source=named_source(climate.source, file.name)))


@import_dialog("loads")
def import_loads(space: Workspace, file: KeptFile, choices: dict[str, str]) -> dict[str, Any]:
    study = space.study()
    is_village = study.has_customers or (study.is_off_grid and bool(study.customers))
    found = file.read(read_village_loads, choices) if is_village else file.read(read_loads, choices)
    if isinstance(found, Customers):
        return customers_preview(space, found)
    return loads_preview(space, found, file.name)


@import_dialog("array")
def import_array(space: Workspace, file: KeptFile, choices: dict[str, str]) -> dict[str, Any]:
    return array_preview(space, file.read(read_array_output, choices), file.name)


@import_dialog("metered")
def import_metered(space: Workspace, file: KeptFile, choices: dict[str, str]) -> dict[str, Any]:
    return metered_preview(space, file.read(read_metered_output, choices))


@import_dialog("pump")
def import_pump(space: Workspace, file: KeptFile, choices: dict[str, str]) -> dict[str, Any]:
    return pump_preview(space, file.read(read_pump_table, choices))


@import_dialog("tariff")
def import_tariff(space: Workspace, file: KeptFile, choices: dict[str, str]) -> dict[str, Any]:
    return tariff_preview(space, file.read(read_tariff, choices))


@import_dialog("prices")
def import_prices(space: Workspace, file: KeptFile, choices: dict[str, str]) -> dict[str, Any]:
    found = file.read(read_prices, choices | {"currency": space.study().finance.currency})
    return prices_preview(space, found, file.name)
