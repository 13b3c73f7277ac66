"""What must hold of the money in a study of any kind. Each shortcut is held to the full calculation."""

from functools import reduce
from math import copysign

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Study, analyse_risk, evaluate, optimise
from engine.model import Model
from engine.search.space import Space
from engine.study import SIZE_KEYS
from tests.strategies import KINDS, examples, one_of, section, studies
from tests.studies import merged

every_kind = pytest.mark.parametrize("kind", KINDS)


def npv(study, inputs=None):
    return evaluate(study.with_inputs(inputs or {})).finance.npv


def rounding(study):
    return 1e-6 * evaluate(study).costs.initial_total


OWN_COSTS = section(unit_cost=one_of(5, 700), per=one_of("item", "array_kwp", "battery_kwh", "inverter_kw", "tank_m3"))


@every_kind
@examples(4)
@given(data=st.data(), row=OWN_COSTS, every_years=one_of(None, 1, 6, 12, 40))
def test_a_cost_that_only_the_project_bears_never_raises_the_npv(kind, data, row, every_years):
    study = data.draw(studies(kind))
    document, most = study.to_dict(), npv(study) + rounding(study)
    for listed, added in {"initial": row, "annual": row, "periodic": row | {"every_years": every_years}}.items():
        dearer = merged(document, costs={listed: [*document["costs"][listed], added]})
        assert npv(Study.from_dict(dearer)) <= most, listed
    assert npv(study, {"costs.contingency": 0.2}) <= most


@every_kind
@examples(4)
@given(data=st.data())
def test_as_a_size_tends_to_zero_so_does_its_benefit(kind, data):
    study = data.draw(studies(kind))
    sizes = evaluate(study).sizes
    for name, key in SIZE_KEYS.items():
        if getattr(sizes, name) and not (name == "genset_kw" and study.owns_genset):
            assert npv(study, {key: 1e-7}) <= npv(study, {key: 0.0}) + 100 * rounding(study), name


def rank(study, served_share, life_cycle_cost, npv, initial_cost):
    """The lower the better. On grid, extra investment must add 2% of itself."""
    if study.has_grid:
        return 0.02 * initial_cost - npv
    return life_cycle_cost if served_share >= study.optimiser.reliability - 1e-9 else float("inf")


@pytest.mark.slow
@every_kind
@examples(2)
@given(data=st.data())
def test_the_best_design_is_no_worse_than_its_table_or_its_neighbours(kind, data):
    study = data.draw(studies(kind, methods=["hourly"]))
    answer = optimise(study)
    best = answer["best"]

    def rank_of(inputs):
        results = evaluate(study.with_inputs(inputs))
        served, money = results.years.served_share[: study.optimiser.horizon_years].min(), results.finance
        return rank(study, served, money.life_cycle_cost, money.npv, money.initial_cost)

    least = rank_of(best["inputs"])
    assert all(size == 0 or size >= 0.01 for size in best["sizes"].values())
    assert all(least <= rank_of(row["inputs"]) for row in answer["designs"])
    space = Space(Model(study))
    chosen = tuple(best["sizes"][next(name for name in SIZE_KEYS if name.startswith(part))] for part in space.axes)
    for part, size in zip(space.axes, chosen, strict=True):
        for other in (0, 0.75 * size, 0.9 * size, 1.1 * size, 1.3 * size):
            neighbour = space.inputs(space.with_size(chosen, part, other))
            assert least <= rank_of(neighbour) + 0.005 * best["initial_cost"], neighbour


def cells_of(study, name):
    """The keys that a user would type in, to make the change that a bar names."""

    def each(path, column):
        return [f"{path}.{index}.{column}" for index in range(len(reduce(getattr, path.split("."), study)))]

    quotes = dict(zip(each("costs.initial", "unit_cost"), study.costs.initial, strict=True))
    todays_genset = [key for key, row in quotes.items() if study.has_genset_today and row.per == "genset_kw"]
    prices = {"water_price": ["base_case.price_per_m3"], "grid_extension": ["base_case.grid_price_per_kwh"]}
    prices["sales"] = each("customers", "tariff_per_kwh")
    on_the_bill = [*each("tariff.energy_rates", "price"), *each("tariff.demand_rates", "price")]
    demand = ["demand.daily_kwh", "bills.annual_kwh", *each("loads", "power_w")]
    demand += [*each("water_uses", "quantity"), *each("crops", "area_ha")]
    fixed_costs = ["initial_cost", "annual_cost", "replacement_cost", "upkeep_per_hour", "line_cost_per_km"]
    return {
        "initial_cost": [key for key in quotes if key not in todays_genset],
        "annual_cost": each("costs.annual", "unit_cost") + each("costs.periodic", "unit_cost"),
        "energy_price": prices.get(
            study.base_case_kind, ["finance.energy_price_per_kwh", "tariff.surcharge_per_kwh", *on_the_bill]
        ),
        "export_price": ["finance.export_price_per_kwh", "tariff.export_price_after", "tariff.surplus_price_per_kwh"],
        "fuel_price": ["genset.fuel_price", "base_case.fuel_price"],
        "energy_escalation": ["finance.energy_escalation", "finance.tariff_escalation"],
        "debt_ratio": ["finance.debt_ratio"],
        "debt_rate": ["finance.debt_rate"],
        "debt_term": ["finance.debt_term_years"],
        "demand": each("customers", "daily_kwh") if study.has_customers else demand,
        "demand_growth": ["demand.growth"],
        "battery_life": ["battery.cycle_life", "battery.calendar_life_years"],
        "base_fixed_cost": [f"base_case.{key}" for key in fixed_costs] + todays_genset,
    }[name]


def typed(study, name, factor):
    if name == "sunshine":  # it scales the array's output, as a loss does
        return {"array.array_losses": 1 - factor * (1 - study.array.array_losses)}
    document = study.to_dict()
    found = {
        key: reduce(lambda node, part: node[int(part) if part.isdigit() else part], key.split("."), document)
        for key in cells_of(study, name)
    }
    return {key: round(value * factor, 12) for key, value in found.items() if value not in (None, "")}


@every_kind
@examples(2)
@given(data=st.data())
def test_each_bar_of_the_tornado_equals_typing_that_change(kind, data):
    study = data.draw(studies(kind)).with_inputs({"risk.ranges.debt_ratio": 0.2, "risk.ranges.debt_term": 0.2})
    study = study.with_inputs({"risk.uncertainty": {"climate": 0.028, "model": 0.0, "year_to_year": 0.0}})
    study = study.with_inputs({"inverter.power_kw": evaluate(study).sizes.inverter_kw})
    cost = evaluate(study).costs.initial_total
    for bar in analyse_risk(study)["tornado"]:
        name, spread = bar["input"], bar["range"]
        ends = [npv(study, typed(study, name, 1 + change)) for change in (-spread, spread)]
        assert [bar["low"], bar["high"]] == pytest.approx(ends, abs=1e-6 * cost), name
        if "turns_at" in bar and name != "debt_term":  # whose cell takes whole years
            # Sunshine and demand are read off between lives, which is worth a point either way.
            before, after = (bar["turns_at"] + copysign(1, bar["turns_at"]) * points for points in (-0.02, 0.01))
            npvs = [npv(study, typed(study, name, 1 + change)) for change in (before, after)]
            assert (npvs[0] < 0) != (npvs[1] < 0), name


def price_cells(study):
    """For each solved price, the cells that take it."""
    one_price = {
        "water_price": ["base_case.price_per_m3"],
        "grid_extension": ["base_case.grid_price_per_kwh"],
        "sales": [f"customers.{index}.tariff_per_kwh" for index in range(len(study.customers))],
    }.get(study.base_case_kind, [])
    if study.base_case_kind == "energy_price" and not study.has_pump and study.has_one_price:
        one_price = ["finance.export_price_per_kwh"] if study.finance.export_price_per_kwh is not None else []
        one_price += [] if study.earns_export_price_alone else ["finance.energy_price_per_kwh"]
    return {
        "break_even_price": one_price,
        "break_even_import_price": ["finance.energy_price_per_kwh"],
        "break_even_fuel_price": ["genset.fuel_price" if study.shares_genset else "base_case.fuel_price"],
    }


@every_kind
@examples(8)
@given(data=st.data())
def test_a_solved_price_typed_back_gives_zero(kind, data):
    study = data.draw(studies(kind))
    results = evaluate(study).to_dict()
    # A battery that is run for the lowest bill is planned anew at the typed price.
    is_planned = study.has_grid and study.has_battery and study.battery.dispatch == "lowest_bill"
    zero = pytest.approx(0, abs=(0.02 if is_planned else 1e-6) * results["costs"]["initial_total"])
    for name, keys in price_cells(study).items():
        if is_planned and name == "break_even_price" and study.prices_exports_apart:
            continue  # no sheet shows it, and one price in place of two makes quite another plan
        price = results["finance"].get(name)
        if keys and price is not None and price >= 0:
            assert npv(study, dict.fromkeys(keys, price)) == zero, name
    if study.sells:  # the target return is the discount rate
        terms = results["viability"]
        if tariff := terms["by_tariff"]["tariff"]:
            assert npv(study, typed(study, "energy_price", tariff / terms["mean_tariff"])) == zero
        if grant := terms["by_grant"]["grant"]:
            assert npv(study, {"finance.grants": grant}) == zero
