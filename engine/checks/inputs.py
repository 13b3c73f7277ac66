"""Inputs that are unusual, or that the study does not use."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from engine.economics.wear import follows_genset
from engine.figures import Noted
from engine.messages import Message
from engine.model import Model
from engine.months import months_where
from engine.sizing.suggested import DARK_KWH_KWP_D, FALLBACK_KWP
from engine.solar import sun
from engine.solar.mean_day import LOW_SUN_DEG
from engine.solar.weather import weather_file
from engine.study import schema
from engine.study.exchange import NOMINAL_RATES
from engine.study.sections.money import real_rate
from engine.study.types.marks import Usual

Warnings = Iterator[Message]

FAR_LATITUDE_DEG = 60


def unusual(model: Model) -> Warnings:
    study = model.study
    in_use = {
        "inverter": study.has_inverter,
        "battery": study.has_battery,
        "genset": study.has_genset,
        "pump": study.has_pump,
        "array.inverter_efficiency": study.is_ac_coupled,
        "finance.tariff_escalation": study.sells,
    }
    for key, usual in _usual_ranges().items():
        value = model.book.input(key)  # which is NaN if it is empty, and so neither too low nor too high
        is_unusual = value < usual.least or value > usual.most
        if is_unusual and key in NOMINAL_RATES and study.finance.has_high_inflation:
            # A return of 38% is nothing odd where prices rise by 28%.
            is_unusual = not usual.least <= real_rate(value, study.finance.inflation) <= usual.most
        if is_unusual and in_use.get(key, in_use.get(key.partition(".")[0], True)):
            code = "unusual_fuel" if usual.kind == "fuel" else "unusual_share"
            yield Message(code, key, value=value, low=usual.low, high=usual.high)


@cache
def _usual_ranges() -> dict[str, Usual]:
    return {key: spec.usual for key, spec in schema().specs.items() if spec.usual}


def climate(model: Model) -> Warnings:
    site, days = model.study.site, model.days
    ghi, top = np.array(site.ghi_kwh_m2_d), sun.mean_extraterrestrial_kwh_m2_d(site.latitude_deg)
    if site.has_left_its_climate:
        yield Message("climate_left_behind", "site.latitude_deg")
        return
    # Twilight alone gives a little light when the mean day has no sun.
    if (bright := ghi > 0.85 * top + 0.15).any():
        yield Message("too_much_sun", "site.ghi_kwh_m2_d", months=months_where(bright))
    elif (dull := (days.clearness < 0.15) & (top > 2)).any():
        yield Message("too_little_sun", "site.ghi_kwh_m2_d", months=months_where(dull))
    if (low := (days.noon_altitude_deg < LOW_SUN_DEG[0]) & (model.days_used > 0)).any():
        yield Message("low_sun", "site.latitude_deg", months=months_where(low))
    if sum(site.air_temp_c) / 12 > 33:
        yield Message("too_hot", "site.air_temp_c")
    yield from _diffuse(model)


def _diffuse(model: Model) -> Warnings:
    site, weather, key = model.study.site, weather_file(model.study), "site.diffuse_kwh_m2_d"
    diffuse = np.array(site.diffuse_kwh_m2_d, dtype=float)
    if (excess := diffuse > np.array(site.ghi_kwh_m2_d) + 0.005).any():
        yield Message("too_much_diffuse", key, months=months_where(excess))
    is_guessed = np.isnan(diffuse).any() and not (weather and weather.dhi_w_m2) and not model.study.series.array
    if model.is_hourly and is_guessed and abs(site.latitude_deg) >= FAR_LATITUDE_DEG:
        yield Message("diffuse_guessed", key)


def array(model: Model) -> Warnings:
    study = model.study
    if study.array.controller == "clamped" and not study.can_clamp:
        yield Message("mppt_assumed", "array.controller")
    if study.array.soiling_loss and study.array.array_losses >= 0.1:
        yield Message("dirt_counted_twice", "array.soiling_loss")
    lacks_demand = not study.has_grid and not model.needs.dc_kwh_d.any()  # which has a warning of its own
    if study.array.power_kwp is None and isinstance(model.suggested.array_kwp, Noted) and not lacks_demand:
        yield Message("no_suggested_array", "array.power_kwp", power_kwp=FALLBACK_KWP)
    if study.array.power_kwp is not None and (study.has_grid or study.has_genset):
        return
    if (dark := (model.yield_kwh_kwp_d <= DARK_KWH_KWP_D) & (model.needs.dc_kwh_d * model.days_used > 0)).any():
        yield Message("dark_months", "array.power_kwp", months=months_where(dark))


def metered_output(model: Model) -> Warnings:
    """A gap so wide that no weather or fault explains it, but a slip of the unit does."""
    if not model.study.is_metered:
        return
    metered_kwh = np.array(model.study.measured.energy_kwh, float)
    expected_kwh = model.life.first_months.delivered_kwh[~np.isnan(metered_kwh)].sum()
    if expected_kwh > 0 and not 0.1 < (share := np.nansum(metered_kwh) / max(expected_kwh, 1e-9)) < 3:
        yield Message("metered_far_off", "measured.energy_kwh", times=share)


def ignored(model: Model) -> Warnings:
    study, battery = model.study, model.study.battery
    if study.is_off_grid and "battery" in study.model_fields_set and not battery.enabled and model.sizes.battery_kwh:
        yield Message("battery_switch_ignored", "battery.enabled")
    if study.has_battery and battery.capacity_kwh is not None and battery.capacity_ah is not None:
        yield Message("capacity_given_twice", "battery.capacity_ah")
    has_life_row = any(follows_genset(row, study) for row in study.costs.periodic)
    if study.has_genset and study.genset.life_hours is not None and not has_life_row:
        yield Message("genset_life_ignored", "genset.life_hours")
    if study.expands and study.expansion.year > study.finance.life_years:
        yield Message("expansion_too_late", "expansion.year")
    if model.is_hourly and study.series.weather and not weather_file(study):
        yield Message("weather_from_elsewhere", "method")
