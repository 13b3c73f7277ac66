"""Seeded random studies of every kind, for holding the workbook to the engine.

A study's figures are drawn at random. Its features are dealt in turn, so that each is sure to come up, in other
company for each seed. Set WORKBOOK_SEEDS for more studies of each kind.
"""

import os
import zlib

from tests.studies import Dice, example, merged, random_money, random_study
from tests.tariffs import BRAZIL, EVERYTHING, KENYA, MEGAFLEX, billed

SEEDS = int(os.environ.get("WORKBOOK_SEEDS", 6))
SOME_BILLS = {
    "energy_kwh": [900, 800, 850, None, 0, 700, 720, None, 810, 830, 860, 950],
    "peak_kw": [1, 1.6, 3.5, 6, 2, 40, 9000, None, None, None, None, 3],
    "peak_kva": [None] * 8 + [4, 5, None, 9],
    "amount": [200] * 12,
}
SPLIT_BILLS = SOME_BILLS | {"on_peak_kwh": [100] * 12, "off_peak_kwh": [600] * 6 + [None] * 6}
ADDED = {"added_loads": [{"kind": "heat_pump", "heat_kwh": 900}, {"kind": "car", "distance_km": 2000}]}
DEMANDS = [
    {},  # appliances
    {"demand": {"source": "shape", "daily_kwh": 30}},
    {"demand": {"source": "bills"}, "bills": SOME_BILLS | {"annual_kwh": 11_000}},
    {"demand": {"source": "series"}, "series": {"load": {"power_kw": [0.1, 0.3, 0.2] * 2920}}},
    {"demand": {"source": "bills"}, "bills": {"annual_kwh": 2000, "building": "clinic"}},
    {"demand": {"source": "shape", "daily_kwh": 30, "days_per_week": 5}} | ADDED,
    {"demand": {"source": "bills"}, "bills": SOME_BILLS | {"building": "level"}},
    {"demand": {"source": "bills"}, "bills": SPLIT_BILLS},
]
ON_A_ROOF = {"power_kwp": None, "tracking": "fixed", "slope_deg": 15, "roof_area_m2": 900}
ARRAYS = [
    {},
    {"array": {"power_kwp": None}, "battery": {"capacity_ah": None}, "genset": {"power_kw": None}},
    {
        "site": {"horizon_deg": [5, 12.5, 18, 25] * 15},
        "array": ON_A_ROOF | {"azimuth_deg": 90, "row_shading": True, "bifaciality": 0.7},
        "more_arrays": [{"name": "West", "power_kwp": 2, "azimuth_deg": 270}],
    },
    {
        "array": ON_A_ROOF | {"monthly_soiling": [0.3] + [0.02] * 11},
        "more_arrays": [
            {"power_kwp": 0.4, "slope_deg": 40, "azimuth_deg": 270, "extra_cost_per_kwp": 40},
            {"name": "Carport", "power_kwp": 4, "slope_deg": 7, "keeps_size": True, "extra_cost_per_kwp": 250},
        ],
    },
    {"series": {"array": {"kw_per_kwp": ([0] * 8 + [0.5] * 8 + [0] * 8) * 365}}},
]
TARIFFS = [  # each with a load and an array, in kW
    (EVERYTHING, 100, 250),
    (
        BRAZIL
        | MEGAFLEX
        | {"settlement_month": 3, "surplus_price_per_kwh": 0.3, "export_years": 5, "credit_share": 0.9}
        | {"minimum_charge": 91_500, "minimum_per": "year"},
        1,
        3,
    ),
    (KENYA | {"metering": "sell_all", "tier_unit": "kwh_per_kw", "minimum_charge": 9, "minimum_per": "day"}, 0.16, 1),
    (EVERYTHING | {"tier_unit": "kwh_per_kw", "energy_rates": [{"price": 1}, {"above": 300, "price": 0.4}]}, 100, 250),
    ({"tax_rate": 0.1, "export_escalation": 0.01}, 2, 5),
    ({"metering": "net_metering"}, 2, 12),
]
PUMP_TABLE = [(20, 0.5, 4), (20, 1, 7), (20, 2, 10), (60, 1, 2.5), (60, 2, 5.5), (60, 3, 7.5)]
PUMPS = [
    {},
    {"crops": example("irrigation")["crops"], "pump": {"kind": "centrifugal", "power_kw": None, "tank_m3": None}},
    {
        "crops": [{"kind": "maize"}],
        "pump": {
            "kind": "centrifugal",
            "curve": [{"head_m": head, "power_kw": power, "flow_m3_h": flow} for head, power, flow in PUMP_TABLE],
            "discharge_head_m": 30,
            "pipe_length_m": 60,
        },
    },
    {"crops": example("irrigation")["crops"], "pump": example("irrigation")["pump"]},
]


def dealt(options, turn):
    return options[turn % len(options)]


def with_money(document, dice, kind):
    """With every kind of cost row, and a price for all that a changed input could bring into use."""
    money = random_money(dice, kind)
    costs, life_years = money["costs"], dice.whole(4, 20)
    costs["initial"] += [
        {"name": "Genset", "unit_cost": 500, "per": "genset_kw"},
        {"name": "Meter", "unit_cost": 150, "per": "connections"},
    ]
    costs["annual"] += [{"unit_cost": 0.3, "per": dice.pick("genset_hours", "genset_kw", "connections")}]
    costs["periodic"] += [
        {"unit_cost": dice.pick(None, 200), "price_share": 0.8, "per": "battery_kwh", "every_years": None},
        {"unit_cost": dice.pick(None, 400), "per": "genset_kw", "every_years": dice.pick(None, None, 4)},
        {"unit_cost": None, "price_of": dice.pick("Meter", "Array"), "every_years": dice.whole(3, 12)},
    ]
    costs |= {"salvage": dice.pick(True, False), "end_of_life_value": dice.pick(0, 400, -3e4)}
    money["base_case"] |= {"power_kw": dice.pick(None, 3), "life_hours": dice.pick(None, 9000), "upkeep_per_hour": 0.1}
    money["finance"] |= {
        "life_years": life_years,
        "debt_term_years": dice.whole(1, life_years),
        "debt_basis": dice.pick("cost", "cost_less_grants"),
        **dice.pick({}, {}, {}, {"inflation": 0.2, "discount_rate": 0.28, "energy_escalation": 0.21}),
    }
    return merged(document, **money)


def system(dice, seed, kind, turn):
    """By the monthly method for two turns in three."""
    document = with_money(random_study(seed, kind, extreme=dice.pick(True, False, False, False)), dice, kind)
    genset = {
        "dispatch": dice.pick("cycle_charging", "load_following"),
        "bus": dice.pick("ac", "dc"),
        "min_load": dice.pick(0, 0.3),
        "no_load_fuel": dice.pick(0, 0.25),
        "life_hours": dice.pick(None, 2000, 15_000),
    }
    document = merged(
        document,
        method=dealt(["monthly", "monthly", "hourly"], turn),
        genset=genset,
        loads=random_study(seed, "hybrid")["loads"],
        inverter={"standby": dice.pick(0, 0.005)},
        battery={"fade": dice.pick(0, 0.2)},
        demand={"growth": dice.pick(0, 0, 0.03), "variation": dice.pick(0, 1)},
    )
    return merged(document, **dealt(ARRAYS, seed))


def on_grid(dice, seed, turn):
    document = merged(system(dice, seed, "on_grid", turn), **dealt(DEMANDS, turn + 4))
    has_export_price = turn % 2 or document["method"] == "hourly"
    return merged(document, finance={"export_price_per_kwh": 0.05 if has_export_price else None})


def tariff(dice, seed, turn):
    rates, load_kw, array_kwp = dealt(TARIFFS, turn)
    document = billed(rates, load_kw, array_kwp, 1.0, dice.pick(None, 0.5), {1442: 2 * load_kw})
    return merged(
        with_money(document, dice, "on_grid"),
        site=dealt([{}, {}, {}, {"time_zone": "Europe/Madrid"}], turn),
        grid=dealt([{}, {}, {"outages": [{"start_hour": 18, "hours": 4}]}], turn),
        array={"degradation": 0.005},
        demand={"growth": dice.pick(0, 0.01)},
        bills={"amount": dice.pick([None] * 12, [900 * load_kw, None] * 6)},
    )


def power_cuts(dice, seed, turn):
    genset = dealt([{"enabled": False}, {"enabled": True, "is_owned": True}, {"enabled": True}], turn)
    grid = {"random_outages": dice.whole(50, 300), "lost_load_per_kwh": dice.pick(0, 2)}
    return merged(
        system(dice, seed, "on_grid", turn),
        method="hourly",
        grid=grid | {"outage_years": dealt([3, None], turn)},
        genset=genset,
        battery={
            "enabled": dice.pick(True, False),
            "dispatch": dealt(["self_consumption"] * 3 + ["lowest_bill"], turn),
        },
        finance={"export_price_per_kwh": dice.pick(None, 0.05)},
    )


def stand_alone(dice, seed, turn):
    return merged(system(dice, seed, "stand_alone", turn), **dealt(DEMANDS, turn))


def hybrid(dice, seed, turn):
    document = merged(system(dice, seed, "hybrid", turn), **dealt(DEMANDS, turn + 6))
    spares_a_genset = {"base_case": {"kind": "genset", "fuel": "diesel"}}
    variants = [
        spares_a_genset | {"genset": {"fuel_price": None}},
        spares_a_genset | {"genset": {"is_owned": True}},
        spares_a_genset | {"genset": {"is_owned": True}},
        {"battery": {"capacity_ah": 0}},
        {},
    ]
    return merged(document, **dealt(variants, turn))


def gensets(dice, seed, turn):
    """The site's own, new ones against a base case with several, and those for power cuts."""
    more = [{"power_kw": 0.6}, {"name": "Spare", "power_kw": 0.6}, {"power_kw": 1.5, "fuel_per_kwh": 0.3}]
    kind, its_turn = dealt([(hybrid, 2), (hybrid, 5), (power_cuts, 1), (hybrid, 0), (hybrid, 1), (hybrid, 8)], turn)
    document = kind(dice, seed, its_turn)
    genset = {"power_kw": dice.pick(None, 0.4), "life_hours": 2000, "load_reserve": 0.1, "pv_reserve": 0.25}
    worn_out = [{"unit_cost": 400, "per": "genset_kw", "every_years": None}]
    return merged(
        document,
        genset=genset | {"dispatch": dealt(["until_sun", "load_following"], turn)},
        more_gensets=more,
        base_case={"power_kw": 0.5, "more_gensets": more[1:], "life_hours": 9000},
        costs={"periodic": document["costs"]["periodic"] + worn_out},
    )


def mini_grid(dice, seed, turn):
    document = with_money(example("mini-grid"), dice, "hybrid")
    # Several for each part that is added, so that one still prices it when others have been changed.
    bases = ("array_kwp", "battery_kwh", "inverter_kw") * 4
    document["costs"]["initial"] += [{"unit_cost": 30, "per": per} for per in bases]
    return merged(
        document,
        method=dealt(["hourly", "monthly"], turn),
        finance={"income": dealt(["sales", "sales", "savings", "none", "sales"], turn), "grants": dice.pick(0, 1e5)}
        | {"tariff_escalation": dice.pick(None, 0.04)},
        expansion={
            "year": dice.whole(2, 12),
            "array_kwp": dice.pick(50, 200),
            "price": dealt([None, None, 9e4, None, 9e4], turn),
        },
    )


def pumping(dice, seed, turn):
    return merged(system(dice, seed, "pumping", turn), **dealt(PUMPS, turn))


def loans(dice, seed, turn):
    systems = [(on_grid, 3), (mini_grid, 1), (hybrid, 0), (on_grid, 0), (power_cuts, 1), (mini_grid, 0)]
    kind, its_turn = dealt(systems, turn)
    document = kind(dice, seed, its_turn)
    life_years = document["finance"]["life_years"]

    def term_and_grace():
        term = dice.whole(3, life_years)
        return term, dice.pick(0, dice.whole(1, term - 1))

    further = [
        dict(zip(("term_years", "grace_years"), term_and_grace(), strict=True))
        | {"share": dice.between(0.02, 0.1), "rate": dice.pick(0, 0.04), "is_foreign": dice.pick(True, False)}
        for _ in range(dealt([1, 2, 0], turn))
    ]
    finance = dict(zip(("debt_term_years", "debt_grace_years"), term_and_grace(), strict=True)) | {
        "debt_ratio": dice.between(0.4, 0.8),
        "debt_repayment": dealt(["sculpted"] * 2 + ["annuity", "equal_principal"] * 2 + ["annuity"], turn),
        "debt_sized_on": dice.pick("p50", "p90"),
        "debt_is_foreign": dice.pick(True, False),
        "devaluation": dice.pick(None, 0.08),
        "debt_fee": dice.pick(0, 0.02),
        "construction_months": dice.pick(0, 14),
        "replacement_reserve": dice.pick(True, False),
        "more_loans": further,
        "tax_rate": 0.3,
        "tax_losses": dealt(["carried_forward", "flowed_through", "dropped"], turn),
    }
    costs = {
        kind: [row | {"is_foreign": dice.pick(True, False)} for row in document["costs"][kind]]
        for kind in ("initial", "annual", "periodic")
    }
    return merged(document, finance=finance, costs=costs)


def contract(dice, seed, turn):
    """With both offers and the client's loan."""
    document = dealt([on_grid, hybrid, power_cuts], turn)(dice, seed, turn)
    years = dice.whole(2, document["finance"]["life_years"])
    developer = {
        "discount_rate": dice.pick(None, 0.14),
        "debt_ratio": dice.pick(0, 0.6, 0.8),
        "debt_rate": 0.07,
        "debt_term_years": dice.whole(1, years),
        "debt_repayment": dealt(["annuity", "equal_principal", "annuity", "sculpted"], turn),
        "tax_rate": dice.pick(0, 0.25, 0.3),
        "tax_losses": dice.pick("dropped", "carried_forward", "flowed_through"),
    }
    terms = {
        "kind": dealt(["ppa", "lease"], turn),
        "price_per_kwh": dice.between(0.05, 0.4),
        "payment_per_month": dice.between(10, 300),
        "escalation": dice.pick(0, 0.03),
        "years": dice.pick(None, years),
        "transfer_price": dice.pick(0, 800),
        "is_foreign": dice.pick(True, False),
        "developer": developer,
    }
    return merged(document, contract=terms, finance={"debt_ratio": 0.5})


def ac_side(dice, seed, turn):
    systems = [(tariff, 4), (hybrid, 2), (on_grid, 5), (power_cuts, 1), (tariff, 5), (on_grid, 2)]
    kind, its_turn = dealt(systems, turn)
    document = kind(dice, seed, its_turn)
    document["costs"]["initial"] += [{"name": "Array's inverter", "unit_cost": 90, "per": "array_inverter_kw"}]
    array_kwp = document["array"].get("power_kwp") or 3
    array = {
        "power_kwp": array_kwp,
        "coupling": "ac",
        "inverter_kw": dice.pick(None, 0.7 * array_kwp),
        "is_owned": dealt([True, False, True, True, True, False], turn),
    }
    battery = {"enabled": True, "capacity_ah": None, "capacity_kwh": array_kwp}
    return merged(document, array=array, battery=battery)


def drawn(kind, turn):
    seed = zlib.crc32(kind.__name__.encode()) % 1000 + turn
    return kind(Dice(seed + 10_000), seed, turn)


KINDS = [on_grid, tariff, power_cuts, stand_alone, hybrid, gensets, mini_grid, pumping, loans, contract, ac_side]
STUDIES = {f"{kind.__name__} {turn}": drawn(kind, turn) for kind in KINDS for turn in range(SEEDS)}
_METERED = {"energy_kwh": [5e6, 4.5e6, None, 3e6, *[None] * 8], "ghi_kwh_m2_d": [7.5, *[None] * 11], "year": 2}
STUDIES["solar farm"] = example("solar-farm", measured=_METERED)
STUDIES["monthly farm"] = example("solar-farm", method="monthly", finance={"debt_repayment": "annuity"})
_LISTED = [0.08, 0.05, -0.03, 0.11, 0.3, 0.14] * 1460
_HOURLY = {"surcharge_per_kwh": 0.1, "tax_rate": 0.2, "buy_factor": 1.1, "sell_fee_per_kwh": 0.01, "export_years": 3}
for name, sides, rates in [
    ("both ways", ("buy", "sell"), _HOURLY | {"demand_rates": [{"hours": "16:30-19", "price": 4}]}),
    ("net metered", ("buy",), _HOURLY | {"metering": "net_metering", "minimum_kwh": 100}),
    ("for selling", ("sell",), {"energy_rates": [{"hours": "00:30-05:30", "price": 0.09}]}),
]:
    prices = {f"{side}_per_kwh": _LISTED for side in sides}
    STUDIES[f"hourly prices {name}"] = example(
        "house", tariff=rates, series={"prices": prices}, finance={"debt_rate": 0.06}
    )
