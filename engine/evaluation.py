"""From a study to its results."""

from dataclasses import dataclass
from math import isnan
from typing import Any

import numpy as np

from engine.checks import warnings_of
from engine.common import MONTH_DAYS, Array, each_hour, month_sums, plain, ratio
from engine.economics.cash_flow import cash_flow
from engine.economics.costs import cost_sheet
from engine.economics.emissions import emissions_sheet
from engine.economics.risk import threshold_of
from engine.economics.summary import financial_summary
from engine.losses import losses
from engine.model import Model
from engine.monthly.array import cell_temp_c
from engine.plant.account import days_used
from engine.plant.battery import autonomy_days, ratings, yearly_cycles
from engine.plant.datasheet import clamped_ratio, hot_module
from engine.plant.demand import full_flow_m3_h, load_kwh_d, water_m3_d
from engine.plant.module import module_of
from engine.sizing.scoping import scoping
from engine.sizing.suggested import NO_SUGGESTION
from engine.solar.weather import weather_file
from engine.study import Study

COMPARED = ("array_kwh", "delivered_kwh", "genset_kwh", "unmet_kwh", "fuel", "water_m3", "spilled_kwh")


@dataclass(frozen=True)
class Results:
    _sections: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON. What is undefined is None, with the reason under the same key plus `_note`."""
        return plain(self._sections)


def evaluate(study: Study) -> Results:
    model = Model(study)
    output, totals = model.output, model.costs
    emissions = emissions_sheet(study, output)
    finance = financial_summary(study, *cash_flow(study, totals, output), output, emissions["net_life_t"])
    return Results(
        {
            "site": _site(model),
            "demand": _demand(model),
            "module": _module(model),
            "suggested": _with_notes(vars(model.suggested), NO_SUGGESTION),
            "sizes": model.sizes,
            "energy": _energy(model),
            "battery": _battery(model),
            **({"hourly": _hourly(model)} if study.method == "hourly" else {}),
            "losses": losses(model),
            **({"bill_of_materials": model.bill_of_materials} if model.bill_of_materials else {}),
            **({"scoping": scoping(study, model.plane_kwh_m2_d)} if study.scoping.enabled else {}),
            "costs": cost_sheet(study, model.sizes, totals, output.fuel[1], model.battery_life_years),
            "emissions": emissions,
            "finance": finance,
            "risk": {"threshold_used": threshold_of(study, finance["base_unit_cost"])},
            "warnings": warnings_of(model),
        }
    )


def _with_notes(figures: dict[str, Any], reason: str) -> dict[str, Any]:
    return figures | {f"{key}_note": reason for key, value in figures.items() if isnan(value)}


def _mean(monthly: Array | list[float]) -> float:
    return float(MONTH_DAYS @ monthly / 365)


def _site(model: Model) -> dict[str, Any]:
    site = model.study.site
    return {
        "climate_source": site.source or "Entered by the user",
        "climate_uncertainty": site.uncertainty or "Not stated: as good as the user's own source",
        "slope_deg": model.mounting.slope_deg,
        "azimuth_deg": model.mounting.azimuth_deg,
        "mean_ghi_kwh_m2_d": _mean(site.ghi_kwh_m2_d),
        "mean_air_temp_c": _mean(site.air_temp_c),
        "monthly": {"clearness": model.days.clearness, "albedo": model.days.albedo},
    }


def _module(model: Model) -> dict[str, float]:
    return vars(module_of(model.study.array)) | {
        "clamped_ratio": clamped_ratio(model.study, model.hottest_cell_c),
        "voltage_coefficient_per_c": hot_module(model.study, model.hottest_cell_c).voltage_coefficient_per_c,
    }


def _demand(model: Model) -> dict[str, Any]:
    study, needs, is_water = model.study, model.needs, model.study.application == "pumping"
    return {
        "load_kwh_d": 0.0 if is_water else _mean(needs.load_kwh_d),
        "dc_kwh_d": _mean(needs.dc_kwh_d),
        "series_source": study.series.load.source or "A file" if study.series.load else "None yet: import one",
        "peak_ac_kw": needs.peak_ac_kw,
        "water_m3_d": _mean(needs.water_m3_d),
        "head_m": study.pump.head_m if is_water else 0.0,
        "dynamic_head_m": study.pump.dynamic_head_m if is_water else 0.0,
        "full_flow_m3_h": full_flow_m3_h(study.pump, model.sizes.pump_kw),
        "hydraulic_kwh_d": _mean(needs.load_kwh_d) if is_water else 0.0,
        "pump_kwh_d": _mean(needs.dc_kwh_d) if is_water else 0.0,
        "listed_kwh_d": sum(map(load_kwh_d, study.loads), 0.0),
        "listed_m3_d": sum(map(water_m3_d, study.water_uses), 0.0),
        "monthly": {"load_kwh_d": needs.load_kwh_d, "water_m3_d": needs.water_m3_d},
        "loads": [{"kwh_d": load_kwh_d(load)} for load in study.loads],
        "water_uses": [{"m3_d": water_m3_d(use)} for use in study.water_uses],
    }


def _energy(model: Model) -> dict[str, Any]:
    study, year, plane = model.study, model.totals, model.plane_kwh_m2_d
    of_demand = {
        "solar_share": ratio(year["delivered_kwh"] - year["exported_kwh"], year["load_kwh"], np.nan),
        "served_share": ratio(year["load_kwh"] - year["unmet_kwh"], year["load_kwh"], np.nan),
    }
    of_array = {"yield_kwh_kwp": ratio(year["array_kwh"], model.sizes.array_kwp, np.nan)}
    return {
        "monthly": vars(model.account)
        | {
            "plane_kwh_m2_d": plane,
            "cell_temp_c": _cell_temp_c(model),
            "water_needed_m3": model.needs.water_m3_d * days_used(study),
        },
        "year": year
        | {"plane_kwh_m2_d": _mean(plane), "water_needed_m3": model.needs.water_m3_d @ days_used(study)}
        | _with_notes(of_demand, "no demand")
        | _with_notes(of_array, "no array"),
    }


def _cell_temp_c(model: Model) -> Array:
    if model.study.method == "monthly":
        return cell_temp_c(model.study, model.days)
    light, air_c = model.array_hours.plane_kw_m2, np.array(model.study.site.air_temp_c)
    return air_c + ratio(month_sums(light * (model.array_hours.cell_temp_c - each_hour(air_c))), month_sums(light))


def _battery(model: Model) -> dict[str, Any]:
    rated = {f"rated_{name}": np.nan if value is None else value for name, value in ratings(model.study).items()}
    cycles = yearly_cycles(model.study, model.sizes, model.totals["discharged_kwh"])
    lasts = {"lasts_days": autonomy_days(model.study, model.sizes, model.needs)}
    return (
        _with_notes(rated, "no limit")
        | _with_notes(lasts, "no demand")
        | {"cycles": cycles, "life_years": model.battery_life_years}
    )


def _hourly(model: Model) -> dict[str, Any]:
    year, monthly = model.totals, model.monthly_totals
    used_on_site = {"self_consumption": 1 - ratio(year["exported_kwh"], year["delivered_kwh"], np.nan)}
    return {
        **model.year.reliability,
        **(model.year.genset_totals if model.study.is_hybrid else {}),
        "mean_day_kw": model.bus.load.reshape(365, 24).mean(axis=0),
        **_with_notes(used_on_site, "nothing is delivered"),
        "weather": "The project's hourly file"
        if weather_file(model.study)
        else "A typical year made from the monthly means",
        "methods": {name: {"monthly": monthly[name], "hourly": year[name]} for name in COMPARED},
    }
