"""From a study to its results."""

from dataclasses import dataclass
from math import isnan
from typing import Any

import numpy as np

from engine.checks import warnings_of
from engine.common import MONTH_DAYS, Array, plain, ratio
from engine.economics.cash_flow import cash_flow
from engine.economics.costs import cost_sheet, cost_totals
from engine.economics.emissions import emissions_sheet
from engine.economics.summary import financial_summary
from engine.model import Model
from engine.monthly.array import cell_temp_c
from engine.plant.account import days_used
from engine.plant.demand import load_kwh_d, water_m3_d
from engine.plant.module import clamped_ratio, module_of
from engine.study import Study


@dataclass(frozen=True)
class Results:
    _sections: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON. What is undefined is None, with the reason under the same key plus `_note`."""
        return plain(self._sections)


def evaluate(study: Study) -> Results:
    model = Model(study)
    output, totals = model.output, cost_totals(study, model.sizes)
    emissions = emissions_sheet(study, output)
    return Results(
        {
            "site": _site(model),
            "demand": _demand(model),
            "module": vars(module_of(study.array)) | {"clamped_ratio": clamped_ratio(study)},
            "suggested": _with_notes(vars(model.suggested), "does not apply to this system or demand"),
            "sizes": model.sizes,
            "energy": _energy(model),
            "costs": cost_sheet(study, model.sizes, totals, output.fuel[1]),
            "emissions": emissions,
            "finance": financial_summary(study, *cash_flow(study, totals, output), output, emissions["net_life_t"]),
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
        "slope_deg": model.mounting.slope_deg,
        "azimuth_deg": model.mounting.azimuth_deg,
        "mean_ghi_kwh_m2_d": _mean(site.ghi_kwh_m2_d),
        "mean_air_temp_c": _mean(site.air_temp_c),
        "monthly": {"clearness": model.days.clearness, "albedo": model.days.albedo},
    }


def _demand(model: Model) -> dict[str, Any]:
    study, needs, is_water = model.study, model.needs, model.study.application == "pumping"
    return {
        "load_kwh_d": 0.0 if is_water else _mean(needs.load_kwh_d),
        "dc_kwh_d": _mean(needs.dc_kwh_d),
        "peak_ac_kw": needs.peak_ac_kw,
        "water_m3_d": _mean(needs.water_m3_d),
        "head_m": study.pump.head_m if is_water else 0.0,
        "hydraulic_kwh_d": _mean(needs.load_kwh_d) if is_water else 0.0,
        "pump_kwh_d": _mean(needs.dc_kwh_d) if is_water else 0.0,
        "listed_kwh_d": sum(map(load_kwh_d, study.loads), 0.0),
        "listed_m3_d": sum(map(water_m3_d, study.water_uses), 0.0),
        "monthly": {"load_kwh_d": needs.load_kwh_d, "water_m3_d": needs.water_m3_d},
        "loads": [{"kwh_d": load_kwh_d(load)} for load in study.loads],
        "water_uses": [{"m3_d": water_m3_d(use)} for use in study.water_uses],
    }


def _energy(model: Model) -> dict[str, Any]:
    study, year, plane = model.study, model.account.year(), model.days.plane_kwh_m2_d
    of_demand = {
        "solar_share": ratio(year["delivered_kwh"], year["load_kwh"], np.nan),
        "served_share": ratio(year["load_kwh"] - year["unmet_kwh"], year["load_kwh"], np.nan),
    }
    of_array = {"yield_kwh_kwp": ratio(year["array_kwh"], model.sizes.array_kwp, np.nan)}
    return {
        "monthly": vars(model.account)
        | {
            "plane_kwh_m2_d": plane,
            "cell_temp_c": cell_temp_c(study, model.days),
            "water_needed_m3": model.needs.water_m3_d * days_used(study),
        },
        "year": year
        | {"plane_kwh_m2_d": _mean(plane), "water_needed_m3": model.needs.water_m3_d @ days_used(study)}
        | _with_notes(of_demand, "no demand")
        | _with_notes(of_array, "no array"),
    }
