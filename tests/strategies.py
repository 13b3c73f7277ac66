"""Hypothesis strategies for studies of every kind, with every size stated and every part priced."""

import os

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

from engine import Study
from engine.solar.sun import MEAN_DAYS, extraterrestrial_kwh_m2_d
from tests.studies import merged

KINDS = ["on_grid", "tariff", "cuts", "farm", "stand_alone", "hybrid", "mini_grid", "pumping"]


def examples(count):
    """The same ones on every run. Set EXAMPLES_TIMES for that many times more."""
    return settings(
        max_examples=count * int(os.environ.get("EXAMPLES_TIMES", 1)),
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.explicit, Phase.generate],  # shrinking a study takes minutes
        suppress_health_check=list(HealthCheck),
    )


def between(low, high):
    """In a hundred steps, which keeps clear of values such as 1e-300 that nobody types."""
    return st.integers(0, 100).map(lambda step: float(f"{low + (high - low) * step / 100:.4g}"))


def one_of(*values):
    return st.sampled_from(values)


def maybe(strategy, otherwise=None):
    return st.one_of(st.just(otherwise), strategy)


def section(**keys):
    return st.fixed_dictionaries(
        {key: value if isinstance(value, st.SearchStrategy) else st.just(value) for key, value in keys.items()}
    )


@st.composite
def sites(draw):
    latitude_deg, clearness, mean_c = draw(between(-50, 55)), draw(between(0.38, 0.68)), draw(between(12, 28))
    ghi = [round(clearness * float(top), 2) for top in extraterrestrial_kwh_m2_d(latitude_deg, MEAN_DAYS)]
    return {"latitude_deg": latitude_deg, "ghi_kwh_m2_d": ghi, "air_temp_c": [mean_c] * 12}


FINANCE = section(
    life_years=st.integers(8, 16),
    discount_rate=between(0.03, 0.14),
    inflation=between(0, 0.05),
    energy_escalation=between(0.005, 0.06),
    energy_price_per_kwh=between(0.08, 0.5),
    debt_ratio=one_of(0, 0.5),
    debt_rate=between(0.03, 0.14),
    debt_term_years=5,
    tax_rate=one_of(0, 0.3),
    tax_losses=one_of("dropped", "carried_forward", "flowed_through"),
    depreciation=one_of("straight_line", "declining_balance"),
)
TARIFF = section(
    metering=one_of("net_billing", "net_metering", "sell_all"),
    energy_rates=one_of([], [], [{"hours": "17-21", "price": 0.55}], [{"price": 0.1}, {"price": 0.3, "above": 400}]),
    demand_rates=one_of([], [{"price": 12}]),
    surcharge_per_kwh=one_of(0, 0.02),
    minimum_charge=one_of(0, 0, 0, 150),
    minimum_kwh=one_of(0, 0, 200),
    tax_rate=one_of(0, 0.2),
    export_escalation=one_of(None, 0),
    export_years=one_of(None, 5),
    export_price_after=0.02,
)
APPLIANCES = [{"power_w": 900}, {"power_w": 2500, "hours_per_day": 6, "start_hour": 15}]
COSTS = {
    "initial": [
        {"name": "Design", "unit_cost": 900},
        {"name": "Array", "unit_cost": 900, "per": "array_kwp"},
        {"name": "Battery", "unit_cost": 300, "per": "battery_kwh"},
        {"name": "Genset", "unit_cost": 500, "per": "genset_kw"},
        {"name": "Pump", "unit_cost": 400, "per": "pump_kw"},
        {"name": "Tank", "unit_cost": 60, "per": "tank_m3"},
    ],
    "annual": [
        {"name": "Upkeep", "unit_cost": 15, "per": "array_kwp"},
        {"name": "Servicing", "unit_cost": 0.3, "per": "genset_hours"},
    ],
    "periodic": [
        {"name": "New inverter", "unit_cost": 150, "per": "array_kwp", "every_years": 7},
        {"name": "New battery", "unit_cost": 250, "per": "battery_kwh", "every_years": None},
        {"name": "New genset", "unit_cost": 500, "per": "genset_kw", "every_years": None},
    ],
}


def batteries(enabled):
    return section(
        enabled=enabled,
        capacity_kwh=between(5, 60),
        chemistry=one_of("lifepo4", "lead_acid"),
        fade=one_of(0, 0.2),
        cycle_life=2500,
        calendar_life_years=9,
    )


GENSET = section(
    enabled=True,
    power_kw=between(6, 12),
    is_owned=st.booleans(),
    fuel_price=between(0.8, 1.8),
    dispatch=one_of("load_following", "cycle_charging"),
    life_hours=15_000,
)


def base_cases(*kinds):
    return section(
        kind=one_of(*kinds),
        fuel_price=between(0.8, 2),
        power_kw=one_of(None, 9),
        initial_cost=one_of(0, 2000),
        annual_cost=300,
        replacement_cost=2000,
        replacement_years=6,
        price_per_m3=between(0.2, 1.5),
        grid_price_per_kwh=0.2,
        distance_km=1,
        line_cost_per_km=8000,
    )


@st.composite
def on_grid(draw, kind):
    document = {
        "application": "on_grid",
        "finance": {"export_price_per_kwh": draw(maybe(between(0.01, 0.12)))},
        "inverter": {"power_kw": draw(between(8, 25))},
    }
    if kind in ("tariff", "farm") or (kind == "cuts" and draw(st.booleans())):
        document["tariff"] = draw(TARIFF)
    if kind == "farm":
        return document | {"demand": {}}
    document["battery"] = draw(batteries(st.booleans())) | draw(
        section(dispatch=one_of("self_consumption", "self_consumption", "lowest_bill"), grid_charging=st.booleans())
    )
    if kind == "cuts":
        document["grid"] = draw(section(random_outages=between(20, 120), lost_load_per_kwh=one_of(0, 2)))
        document["genset"] = draw(maybe(GENSET, {"enabled": False}))
    return document


@st.composite
def off_grid(draw, kind):
    document = {
        "application": "off_grid",
        "battery": draw(batteries(True)),
        "inverter": {"power_kw": 12},
        "genset": {"enabled": False} if kind == "stand_alone" else draw(GENSET),
        "base_case": draw(base_cases("genset", "energy_price", "grid_extension")),
    }
    if kind != "mini_grid":
        return document
    customers = [
        {"name": "Homes", "count": 60, "daily_kwh": 0.4, "tariff_per_kwh": draw(between(0.3, 1)), "connection_fee": 20},
        {"name": "Shops", "count": 5, "daily_kwh": 2, "shape": "office", "tariff_per_kwh": 0.5},
    ]
    finance = section(
        income=one_of("sales", "sales", "savings"), collection=one_of(1, 0.9), tariff_escalation=one_of(None, 0.01)
    )
    demand = {"source": "customers", "line_losses": 0.06, "growth": draw(one_of(0, 0.03))}
    return document | {"customers": customers, "demand": demand, "finance": draw(finance)}


@st.composite
def pumping(draw):
    pump = section(
        kind=one_of("one_efficiency", "centrifugal", "displacement"),
        motor=one_of("ac", "dc"),
        discharge_head_m=between(20, 90),
        power_kw=between(4, 9),
        tank_m3=between(20, 200),
        pipe_length_m=one_of(0, 100),
        pipe_bore_mm=80,
    )
    need = one_of(
        {"water_uses": [{"quantity": 1500, "litres_per_day": 40}]},
        {"crops": [{"kind": "tomato", "area_ha": 1.5, "planting_month": 3}]},
    )
    base_case = draw(base_cases("engine_pump", "electric_pump", "water_price", "energy_price"))
    return {"application": "pumping", "pump": draw(pump), "base_case": base_case, "demand": {}} | draw(need)


@st.composite
def studies(draw, kind, methods=("hourly", "hourly", "monthly")):
    if kind == "pumping":
        document = draw(pumping())
    else:
        document = draw(off_grid(kind) if kind in ("stand_alone", "hybrid", "mini_grid") else on_grid(kind))
    demand = section(
        source=one_of("shape", "bills", "appliances"),
        shape=one_of("household", "office", "level"),
        daily_kwh=between(20, 60),
        growth=one_of(0, 0.02),
    )
    common = {
        "method": draw(one_of(*methods)),
        "site": draw(sites()),
        "array": {"power_kwp": draw(between(4, 20))},
        "costs": COSTS | {"salvage": draw(st.booleans()), "contingency": 0.05},
        "finance": draw(FINANCE),
    }
    if kind != "farm":
        common |= {"bills": {"annual_kwh": 15_000, "building": draw(one_of("home", "shop"))}, "loads": APPLIANCES}
    return Study.from_dict(merged({"demand": draw(demand)} | document, **common))
