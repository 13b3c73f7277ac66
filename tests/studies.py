"""Studies for the tests: the published cases, the examples, and seeded random ones."""

import json
from pathlib import Path

import numpy as np
import pytest

from engine import Study, evaluate
from engine.solar.sun import MEAN_DAYS, extraterrestrial_kwh_m2_d

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests/data"
SHARED = ROOT.parent / "shared"
KINDS = ["on_grid", "stand_alone", "hybrid", "pumping"]
EXAMPLES = ["roof", "clinic", "neuquen", "pump"]
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="needs ../shared, whose files are not ours to ship")
# The textbook's assumptions: nothing ages or idles, and prices stand still.
PLAIN = {
    "array": {
        "array_losses": 0.1,
        "degradation": 0.0,
        "min_slope_deg": 0.0,
        "snow": False,
        "row_shading": False,
        "max_angle_deg": None,
    },
    "inverter": {"standby": 0.0},
    "demand": {"variation": 0.0},
    "battery": {
        "chemistry": "lead_acid",
        "efficiency": 0.85,
        "controller_efficiency": 0.95,
        "max_depth_of_discharge": 0.6,
        "fade": 0.0,
    },
    "genset": {
        "bus": "dc",
        "dispatch": "cycle_charging",
        "fuel_per_kwh": 0.46,
        "fuel_price": 0.0,
        "min_load": 0.0,
        "no_load_fuel": 0.0,
        "life_hours": None,
        "load_reserve": 0.0,
        "pv_reserve": 0.0,
    },
    "pump": {"kind": "one_efficiency", "efficiency": 0.35, "friction": 0.0},
    "costs": {"salvage": False},
    "base_case": {"fuel_per_kwh": 0.46, "min_load": 0.0, "no_load_fuel": 0.0, "life_hours": None}
    | dict.fromkeys(
        ("fuel_price", "price_per_m3", "battery_cost_per_kwh", "line_cost_per_km", "grid_price_per_kwh"), 0.0
    ),
    "finance": {"inflation": 0.0, "energy_escalation": 0.0}
    | {"energy_price_per_kwh": 0.0, "export_price_per_kwh": None, "debt_rate": 0.0},
    "optimiser": {"horizon_years": 1},
}


def merged(document, **sections):
    """The document with these keys of its sections, or these whole values, replaced."""
    return document | {
        name: document.get(name, {}) | value if isinstance(value, dict) else value for name, value in sections.items()
    }


def plain(document):
    """With the simple assumptions of a hand calculation, wherever the document is silent."""
    stated = {"method": "monthly"} | document
    for name, values in PLAIN.items():
        if document.get(name) is not None:
            stated[name] = values | document[name]
        else:  # a battery or a genset that is left out is switched off
            stated[name] = values | ({"enabled": False} if name in ("battery", "genset") else {})
    return stated


def case(name, /, **sections):
    return plain(merged(json.loads((DATA / f"cases/{name}.json").read_text("utf-8"))["study"], **sections))


def example(name, /, **sections):
    return merged(json.loads((ROOT / f"fixtures/examples/{name}.json").read_text("utf-8")), **sections)


_SHOP = {"method": "hourly", "demand": {"source": "shape", "shape": "office", "daily_kwh": 300}}
_CUTS = {"grid": {"outages": [{"hours": 4}]}, "genset": {"power_kw": 30, "is_owned": True, "fuel_price": 1}}
_SOLD = {"finance": {"export_price_per_kwh": 0.04, "life_years": 15}}
_LINE = {"kind": "grid_extension", "distance_km": 3, "line_cost_per_km": 9000, "grid_price_per_kwh": 0.2}
_ROWS = {"tariff": {"energy_rates": [{"name": "Peak", "hours": "10-14", "price": 0.3}]}}
_DEVELOPER = {"debt_ratio": 0.5, "debt_rate": 0.08, "tax_rate": 0.2}
_OFFERS = {"contract": {"price_per_kwh": 0.08, "payment_per_month": 1100, "years": 15, "developer": _DEVELOPER}}
# The key to leave out, an example, and what to change in it.
UNPRICED = {
    "electricity": ("finance.energy_price_per_kwh", "roof", _SHOP | _SOLD),
    "electricity, by month": ("finance.energy_price_per_kwh", "roof", {"method": "monthly"}),
    "exports": ("finance.export_price_per_kwh", "roof", _SHOP | _SOLD),
    "a tariff's row": ("tariff.energy_rates.0.price", "roof", _SHOP | _SOLD | _ROWS),
    "a PPA": ("contract.price_per_kwh", "roof", _OFFERS),
    "a developer's loan": ("contract.developer.debt_rate", "roof", _OFFERS),
    "electricity, with a PPA": ("finance.energy_price_per_kwh", "roof", _OFFERS),
    "a loan": ("finance.debt_rate", "roof", {}),
    "a genset's fuel": ("genset.fuel_price", "mini-grid", {"finance": {"life_years": 10}}),
    "a back-up genset's fuel": ("genset.fuel_price", "roof", _SHOP | _SOLD | _CUTS),
    "the base case's fuel": ("base_case.fuel_price", "clinic", {"finance": {"life_years": 10}}),
    "the fuel of both": ("base_case.fuel_price", "neuquen", {}),
    "a customer's tariff": ("customers.1.tariff_per_kwh", "mini-grid", {"finance": {"life_years": 10}}),
    "water": ("base_case.price_per_m3", "pump", {"base_case": {"kind": "water_price", "price_per_m3": 1}}),
    "a line": (
        "base_case.line_cost_per_km",
        "clinic",
        {"base_case": _LINE, "finance": {"debt_ratio": 0.5, "debt_rate": 0.1}},
    ),
}


def unpriced(name):
    """A study, and the key of the one price that it lacks."""
    key, source, sections = UNPRICED[name]
    document = json.loads(json.dumps(example(source, **sections)))
    *path, last = key.split(".")
    part = document
    for step in path:
        part = part[int(step) if step.isdigit() else step]
    del part[last]
    return document, key


def run(document):
    return evaluate(Study.from_dict(document)).to_dict()


def warned(results, key=None):
    """The values of each warning by its code: of all warnings, or of those on one input."""
    return said(warning for warning in results["warnings"] if key in (None, warning["key"]))


def said(messages):
    """The same of any messages as JSON. A message among the values is given by its code."""

    def brief(value):
        if isinstance(value, list):
            return [brief(item) for item in value]
        return value["code"] if isinstance(value, dict) else value

    return {each["code"]: {name: brief(value) for name, value in each["values"].items()} for each in messages}


class Dice:
    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def between(self, low, high):
        return round(float(self.rng.uniform(low, high)), 4)

    def whole(self, low, high):
        return int(self.rng.integers(low, high + 1))

    def size(self, low, high):
        return float(f"{10 ** self.rng.uniform(np.log10(low), np.log10(high)):.4g}")

    def pick(self, *options):
        return options[self.whole(0, len(options) - 1)]


def random_site(dice, latitude_deg):
    top = extraterrestrial_kwh_m2_d(latitude_deg, MEAN_DAYS)
    return {
        "latitude_deg": latitude_deg,
        "ghi_kwh_m2_d": [round(float(day) * dice.between(0.2, 0.8), 3) for day in top],
        "air_temp_c": [dice.between(-25, 35) for _ in range(12)],
        "month_used": [dice.pick(1, 1, 1, 0.5, 0) for _ in range(12)],
    }


def random_study(seed, kind=None, extreme=True):
    """Any latitude and mounting. When `extreme`, sizes run from nearly nothing to huge."""
    dice = Dice(seed)
    kind, reach = kind or KINDS[seed % 4], 1e5 if extreme else 4
    latitude_deg = dice.pick(90, -90, 0, 66.6, *(dice.between(-90, 90) for _ in range(12)))
    loads = [
        {
            "name": f"Load {number}",
            "current": dice.pick("ac", "dc"),
            "correlation": dice.pick("positive", "zero", "negative"),
            "quantity": dice.whole(1, 5),
            "power_w": dice.size(10, 500),
            "hours_per_day": dice.between(0.2, 24),
            "days_per_week": dice.whole(1, 7),
        }
        for number in range(dice.whole(1, 5))
    ]
    document = {
        "application": "off_grid" if kind in ("stand_alone", "hybrid") else kind,
        "site": random_site(dice, latitude_deg),
        "array": {
            "power_kwp": dice.size(2 / reach, 2 * reach),
            "tracking": dice.pick("fixed", "one_axis", "two_axis", "azimuth"),
            "slope_deg": dice.pick(0, 90, dice.between(0, 90), dice.between(0, 90)),
            "azimuth_deg": dice.between(0, 360),
            "module": dice.pick("mono_si", "cdte", "a_si_2005", "cis_2005"),
            "controller": dice.pick("mppt", "mppt", "clamped"),
            "array_losses": dice.between(0, 0.2),
            "conditioning_losses": dice.between(0, 0.05),
            "degradation": dice.pick(0, 0.005, 0.02),
        },
        "inverter": {"efficiency": dice.between(0.8, 1)},
        "grid": {"absorption": dice.between(0.8, 1)},
        "loads": loads if kind != "on_grid" else [],
        "demand": {"month_factors": [dice.pick(1, 1, dice.between(0, 2)) for _ in range(12)]},
        "battery": {
            "chemistry": dice.pick("lead_acid", "nicd", "lifepo4", "ideal"),
            "voltage_v": dice.pick(12, 24, 48),
            "capacity_ah": dice.size(400 / reach, 400 * reach),
            "efficiency": dice.between(0.7, 1),
            "controller_efficiency": dice.between(0.9, 1),
            "max_depth_of_discharge": dice.between(0.2, 1),
            "autonomy_days": dice.between(0.2, 6),
        },
        "genset": {"enabled": kind == "hybrid", "power_kw": dice.size(1 / reach, reach), "fuel_price": 1.2},
        "water_uses": [{"name": "Village", "quantity": dice.whole(1, 500), "litres_per_day": 40}],
        "pump": {"motor": dice.pick("ac", "dc"), "discharge_head_m": dice.between(2, 90), "friction": 0.1},
        **random_money(dice, kind),
        "bill_of_materials": {"enabled": dice.pick(True, False), "module_isc_a": dice.pick(None, 13.8)},
        "scoping": {
            "enabled": dice.pick(True, False),
            "cost_per_wp": 1,
            "fixed_cost_per_w": dice.pick(0, 1),
            "target_price_per_kwh": 0.2,
        },
    }
    return plain(document)


def random_money(dice, kind):
    life = dice.whole(2, 40)
    bases = ["energy_price", "genset", "grid_extension", "primary_batteries", "thermoelectric"]
    return {
        "costs": {
            "initial": [
                {"name": "Array", "unit_cost": dice.between(500, 2500), "per": "array_kwp"},
                {"name": "Battery", "unit_cost": 250, "per": "battery_kwh", "group": "balance_of_system"},
                {"name": "Design", "unit_cost": dice.between(100, 900), "quantity": 2, "group": "engineering"},
                {"name": "Rebate", "unit_cost": -dice.between(0, 150)},
            ],
            "annual": [{"name": "Upkeep", "unit_cost": dice.between(0, 6), "per": "array_m2"}],
            "periodic": [
                {"name": "Inverter", "unit_cost": 200, "per": "inverter_kw", "every_years": dice.whole(2, 15)}
            ],
            "contingency": dice.between(0, 0.15),
            "end_of_life_value": dice.between(-300, 600),
        },
        "base_case": {
            "kind": dice.pick(*bases, *["water_price", "engine_pump"] * 2 * (kind == "pumping")),
            "initial_cost": dice.between(0, 900),
            "annual_cost": dice.between(0, 200),
            "replacement_cost": dice.between(0, 900),
            "replacement_years": dice.whole(3, 9),
            "price_per_m3": dice.between(0.1, 1),
            "fuel": dice.pick("diesel", "lpg", "natural_gas"),
            "fuel_price": dice.between(0.8, 2),
            "battery_cost_per_kwh": 5,
            "distance_km": dice.between(0, 1),
            "line_cost_per_km": 9000,
            "line_upkeep": 0.02,
            "connection_cost": 300,
            "grid_price_per_kwh": 0.15,
        },
        "finance": {
            "life_years": life,
            "discount_rate": dice.pick(0, dice.between(0.02, 0.15), dice.between(0.02, 0.15)),
            "inflation": dice.between(0, 0.05),
            "energy_escalation": dice.between(-0.01, 0.06),
            "energy_price_per_kwh": dice.between(0.05, 0.9),
            "grants": dice.pick(0, dice.between(0, 2000)),
            "debt_ratio": dice.pick(0, 1, dice.between(0, 0.9), dice.between(0, 0.9)),
            "debt_rate": dice.pick(0, dice.between(0.01, 0.15)),
            "debt_term_years": dice.whole(1, life),
            "production_credit_per_kwh": dice.pick(0, 0.02),
            "production_credit_years": dice.whole(0, 12),
            "ghg_credit_per_t": dice.pick(0, 25),
            "tax_rate": dice.pick(0, 0.2, 0.35),
            "tax_losses": dice.pick("dropped", "carried_forward", "flowed_through"),
            "tax_holiday_years": dice.pick(0, 0, 4),
            "depreciation": dice.pick("straight_line", "declining_balance", "none"),
            "depreciation_years": dice.whole(1, 30),
        },
        "emissions": {
            "basis": dice.pick("base_case", "base_case", "country", "stated", "fuel_mix", "displaced_fuel"),
            "country": dice.pick("KEN", "BRA", "IND"),
            "factor": dice.pick("average", "marginal"),
            "stated_t_mwh": 0.6,
            "fuel_mix": [{"fuel": "coal", "share": 0.6}, {"fuel": "no_fuel", "share": 0.4}],
            "grid_losses": dice.between(0, 0.2),
            "warming_potentials": dice.pick("ar4", "ar5", "ar6"),
            "pv_g_per_kwh": dice.pick(0, 40),
        },
    }
