"""Moving a study to another town, and replacing a provisional climate."""

from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from engine import Study
from engine.readers import Climate
from engine.world import Place, climate_at, nearest_station, search
from pvproject.phrases import say
from pvproject.projects.forms import typed
from pvproject.projects.models import Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.siting import climate_values, place_values, project_name
from pvproject.projects.throttling.rate_limits import spend
from pvproject.resource.tools.best_climate import best_climate
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.edits.last_changes import LastChanges
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts


@require_safe
def places(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space, text = Workspace.open(request, project_id), typed(request.GET, "town")
    study = space.study()
    context = {"text": text, "project": space.project, "looks_up": settings.LOOKUPS and space.can_edit}
    has_own_climate = study.series.weather or LastChanges(space.project.touched).was_typed_in("site.ghi_kwh_m2_d")
    question = _("Replace the climate that you typed or imported with this place's?") if has_own_climate else ""
    # Neither the built-in climate nor a station has any rain.
    of_rain = _("The rain stays that of the last place until you type this one's.") if study.irrigates else ""
    context |= {"question": question, "offline_question": f"{of_rain} {question}".strip()}
    found = [_offer_of(place, study, space) for place in search(text)]
    return render(request, "resource/places.html", context | {"found": found})


def _offer_of(place: Place, study: Study, space: Workspace) -> dict[str, Any]:
    """The edits that move the study there with no look-up: with the built-in climate, or with a station's."""
    where = place.latitude_deg, place.longitude_deg
    offer = {"place": place, "ops": _move(place, climate_at(*where), study, space)}
    if not (near := nearest_station(*where)):
        return offer
    station, distance_km = near
    return offer | {"station": station.place, "km": distance_km, "station_ops": _move(place, station, study, space)}


def _move(place: Place, climate: Climate, study: Study, space: Workspace) -> str:
    values = place_values(place, study, space.project.touched) | climate_values(climate, study)
    job, _comma, town = study.name.partition(", ")
    if town and town in study.site.name:  # a report must not be headed by the town that was left
        values["name"] = project_name(job, place)
    return puts(values, study)


@require_POST
def move(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Looks up the climate of one of the places offered. The page then makes the edit, so that it can be undone."""
    space, chosen = Workspace.open(request, project_id, Role.EDITOR), request.POST.get("found", "0")
    place = {str(at): each for at, each in enumerate(search(typed(request.POST, "town")))}.get(chosen)
    if place is None:
        raise Refusal(_("Choose one of the places that were found."))
    spend(request, "lookup")
    found, study = best_climate(place.latitude_deg, place.longitude_deg), space.study()
    context = {
        "ops": _move(place, found.climate, study, space),
        "failure": found.failure if found.climate.is_built_in else "",
        "lacks_rain": study.irrigates and found.climate.rain_mm is None,
    }
    return render(request, "resource/moved.html", context)


@require_POST
def look_up_climate(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """The one button of a provisional verdict."""
    space = Workspace.open(request, project_id, Role.EDITOR)
    study, back = space.study(), request.POST.get("next", "")
    if study.site.longitude_deg is None:
        raise Refusal(_("Enter the longitude first."))
    spend(request, "lookup")
    found = best_climate(study.site.latitude_deg, study.site.longitude_deg)
    if found.climate.is_built_in:
        reason = found.failure or _("Online look-ups are switched off on this server")
        messages.error(request, _("The climate was not looked up. {reason}.").format(reason=reason))
    else:
        values = climate_values(found.climate, study)
        space.apply([Operation(op="put", key=key, value=value) for key, value in values.items()])
        messages.success(
            request, _("The climate is now from: {source}.").format(source=say(found.climate.source, space.numbers))
        )
    return redirect(back if back[:1] == "/" and url_has_allowed_host_and_scheme(back, None) else space.project)
