"""The words and unit of the indicator and the inputs that the risk analysis varies."""

from django.utils.translation import gettext_lazy as _

from engine import Study
from pvproject.sheets.declaring.layout import Output, Text, When

INDICATORS = {
    "npv": _("Net present value"),
    "irr_after_tax": _("Equity IRR after tax"),
    "equity_payback_years": _("Equity payback"),
    "lcoe": _("Cost of energy or water"),
    "lcoe_real": _("Cost of energy or water, today's money"),
}
INPUTS = {
    "sunshine": _("Sunshine"),
    "initial_cost": _("Initial cost"),
    "annual_cost": _("Running costs"),
    "energy_price": _("Electricity price"),
    "export_price": _("Export price"),
    "fuel_price": _("Fuel price"),
    "energy_escalation": _("Energy and fuel escalation"),
    "debt_ratio": _("Debt ratio"),
    "debt_rate": _("Interest rate"),
    "debt_term": _("Debt term"),
    "demand": _("Demand"),
    "demand_growth": _("Demand growth"),
    "battery_life": _("Battery life"),
    "base_fixed_cost": _("Base case's fixed costs"),
    "devaluation": _("Rise of the foreign currency"),
}
WATER_PRICE = _("Water price")
SALE_PRICE = _("Sale price")
UNIT_COSTS = ("lcoe", "lcoe_real")
_UNITS = {"npv": "{currency}", "irr_after_tax": "%", "equity_payback_years": "years"}
MORE_IS_BETTER, LESS_IS_BETTER = ["{currency}", "%"], ["years", "{currency}/kWh", "{currency}/m³"]
UNITS = MORE_IS_BETTER + LESS_IS_BETTER


def input_name(name: str, study: Study) -> Text:
    if name == "export_price" and study.is_solar_farm:
        return SALE_PRICE
    return WATER_PRICE if name == "energy_price" and study.base_case_kind == "water_price" else INPUTS[name]


def unit_of(study: Study) -> str:
    return _UNITS.get(study.risk_indicator, "{currency}/m³" if study.has_pump else "{currency}/kWh")


def is_in(unit: str) -> When:
    return lambda study: unit_of(study) == unit


def in_each_unit(key: str, how: Text, label: Text, if_less_is_better: Text = "") -> list[Output]:
    """A result in the indicator's unit, whichever that is."""
    return [
        Output(
            key,
            if_less_is_better if if_less_is_better and unit in LESS_IS_BETTER else label,
            unit,
            how,
            when=is_in(unit),
        )
        for unit in UNITS
    ]
