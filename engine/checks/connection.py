"""Whether the plant suits its connection to the grid, and its power cuts."""

from engine.checks.inputs import Warnings
from engine.messages import Message
from engine.model import Model


def warnings(model: Model) -> Warnings:
    study, grid, sizes = model.study, model.study.grid, model.sizes
    if not study.has_grid:
        return
    if grid.connection_kva and max(sizes.inverter_kw, sizes.array_inverter_kw) > grid.connection_kva:
        yield Message("connection_below_inverter", "grid.connection_kva")
    if not model.is_hourly:
        return
    if grid.connection_kva and model.needs.peak_ac_kw > grid.connection_kva * (1 + 1e-9):
        yield Message("connection_below_peak", "grid.connection_kva", peak_kw=model.needs.peak_ac_kw)
    if study.has_battery and study.battery.reserve and not study.has_cuts:
        yield Message("reserve_never_used", "battery.reserve")
    if years := model.hourly_life.plan_dropped_years:
        yield Message("plan_dropped", "battery.dispatch", years=_spans(years), count=len(years))
    can_surprise = study.battery.dispatch == "self_consumption" or grid.random_outages > 0
    if study.has_cuts and sizes.battery_kwh and not study.battery.reserve and can_surprise:
        yield Message("no_reserve", "battery.reserve")


def _spans(years: list[int]) -> list[int | Message]:
    """Such as 2, and 4 to 25."""
    firsts, lasts = ([year for year in years if year + step not in years] for step in (-1, 1))
    spans = zip(firsts, lasts, strict=True)
    return [first if first == last else Message("span_of_years", first=first, last=last) for first, last in spans]
