"""Looking up the climate of each of a programme's sites, within the services' rate limits."""

import time
from collections.abc import Generator
from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from engine import Study
from engine.deadline import OutOfTime
from engine.programme import Climates, ClimateSource, ProgrammeResults, SiteClimate, climates_in, positions_of
from engine.readers import Climate, ReadError
from pvproject.background import pacing
from pvproject.background.kinds import WorkOrder
from pvproject.resource.tools.best_climate import offline_climate, station_at
from pvproject.resource.tools.lookup import ServiceBusy, is_kept, look_up

# Between requests, by all workers together. The limits, in docs/programme.md, leave room for new projects too.
GAP_S = {"pvgis": 0.2, "power": 3.0}
BUSY_WAIT_S = 15.0
MOST_FAILURES = 5  # in a row, after which a service is not asked about the remaining sites
NAP_S = 0.1


def site_climates(order: WorkOrder) -> Generator[float, None, Climates]:
    """The climates that could be had. A place that no service could give is remembered as None, and not asked again."""
    known, positions = order.memory.setdefault("climates", {}), positions_of(order.study)
    carried = climates_in(order.study)
    for number, where in enumerate(positions if settings.LOOKUPS else []):
        if str(where) not in known and where not in carried:
            yield (share := number / len(positions))
            found = yield from _best(order, where, share)
            known[str(where)] = found and asdict(found)
    order.memory.pop("failures", None)
    order.memory["climates"] = {place: known[place] for place in map(str, positions) if place in known}
    return climates_known(order.study, order.memory)


def climates_known(study: Study, memory: dict[str, Any]) -> Climates:
    """Of the study's sites: those that it came with, else those that were looked up here."""
    carried, known = climates_in(study), memory.get("climates", {})
    return {
        where: carried.get(where) or SiteClimate.from_dict(known[str(where)])
        for where in positions_of(study)
        if where in carried or known.get(str(where))
    }


def _best(order: WorkOrder, where: tuple[float, float], share: float) -> Generator[float, None, SiteClimate | None]:
    """In the order of `best_climate`. A site takes no rain, so NASA POWER is asked only where PVGIS will not do."""
    source: ClimateSource = "station"
    climate = station_at(*where)
    if not climate:
        source, climate = "pvgis", (yield from _asked(order, "pvgis", where, share))
        if not (climate and climate.is_from_satellites):
            source, climate = "power", (yield from _asked(order, "power", where, share))
    return SiteClimate.of(climate, source, offline_climate(*where)) if climate else None


def _asked(
    order: WorkOrder, service: str, where: tuple[float, float], share: float
) -> Generator[float, None, Climate | None]:
    failures = order.memory.setdefault("failures", {})
    while failures.get(service, 0) < MOST_FAILURES:
        if not is_kept(service, *where):
            if not order.is_in_background:
                raise OutOfTime  # no request waits for another server on a programme's behalf
            while not pacing.may_ask(service, GAP_S[service]):
                time.sleep(NAP_S)
                yield share
        try:
            climate = look_up(service, *where)
        except ReadError as error:
            failures[service] = failures.get(service, 0) + 1
            if not isinstance(error, ServiceBusy):
                return None
            pacing.hold_off(service, BUSY_WAIT_S)
        else:
            failures[service] = 0
            return climate
    return None


def why_provisional_at_sites(results: ProgrammeResults) -> str:
    words = _(
        "The verdict is provisional: each site that was not looked up has its sunshine from a rough built-in map."
    )
    return "" if results.has_looked_up_climates and not results.on_built_in_climate else words
