"""Small cases worked by hand from the manual's equations. Those that it prints are given here as it prints them."""

from types import SimpleNamespace

import numpy as np
import pytest

from engine import Study, evaluate
from engine.economics.emissions import FuelFactors
from engine.monthly.array import cell_temp_c
from engine.monthly.battery_table import battery_share
from engine.number_book import NUMBERS, NumberBook
from engine.plant.gensets import Generator
from engine.plant.loads.demand import Needs
from engine.plant.module import fixed_factor, temperature_factor
from engine.sizing.bill_of_materials import bill_of_materials
from engine.sizing.scoping import scoping
from engine.study.sections.sizing import Scoping
from engine.study.sections.system import PvArray
from tests.studies import merged, plain, run

SITE = {"latitude_deg": 0, "ghi_kwh_m2_d": [5.5] * 12, "air_temp_c": [10] * 12}
OFF_GRID = plain({"format": 1, "application": "off_grid", "site": SITE})
DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def printed(figure, decimals):
    return pytest.approx(figure, abs=0.5 * 10**-decimals)


def night_load(kwh):
    return [{"current": "dc", "power_w": 100 * kwh, "hours_per_day": 10, "start_hour": 19}]


def roof(**finance):
    """It costs 10,000 and 100 a year, and saves 1,500 a year."""
    costs = {"initial": [{"unit_cost": 10_000}], "annual": [{"unit_cost": 100}]}
    study = plain({"application": "on_grid", "site": SITE, "array": {"power_kwp": 5}, "costs": costs})
    price = 1500 / run(study)["energy"]["year"]["delivered_kwh"]
    rates = {"life_years": 20, "discount_rate": 0.08, "inflation": 0.02, "energy_escalation": 0.03}
    return merged(study, finance=rates | {"energy_price_per_kwh": price} | finance)


def test_a_mean_days_yield():
    days = SimpleNamespace(clearness=np.full(12, 0.6), slope_error_deg=np.zeros(12), plane_kwh_m2_d=np.full(12, 5.5))
    site = SITE | {"air_temp_c": [25] * 12}
    book = NumberBook(Study(application="on_grid", site=site, array=PvArray(array_losses=0.1)))
    kept = temperature_factor(book, cell_temp_c(book, days), None) * fixed_factor(book)
    assert 5.5 * kept[0] == printed(4.56, 2)


def test_the_suggested_battery():
    assert run(merged(OFF_GRID, loads=night_load(2)))["suggested"]["battery_kwh"] == printed(12.9, 1)


def test_fuel_by_the_month_and_at_part_load():
    hybrid = merged(OFF_GRID, loads=night_load(10), array={"power_kwp": 0}, genset={"enabled": True, "power_kw": 3})
    assert run(hybrid)["energy"]["year"]["fuel"] / 365 == printed(5.7, 1)
    genset = Generator(10, True, fuel_per_kwh=0.3, no_load_fuel=0.25, min_load=0, charger_efficiency=1)
    assert genset.as_one.fuel(2, 1) == printed(1.2, 1)


def test_a_batterys_loss_and_life():
    battery = {"chemistry": "lifepo4", "capacity_kwh": 10, "max_depth_of_discharge": 0.8, "temperature_c": 25}
    results = run(merged(OFF_GRID, method="hourly", loads=night_load(7.9999), battery=battery, array={"power_kwp": 50}))
    year = results["energy"]["year"]
    assert 10 * year["delivered_kwh"] / (year["array_kwh"] - year["spilled_kwh"]) == printed(8.1, 1)
    assert results["battery"]["cycles"] == printed(365, 0)
    assert results["battery"]["life_years"] == printed(12.3, 1)


def test_the_cash_flow_and_its_indicators():
    finance = run(roof())["finance"]
    assert finance["cash_flows"][:3] == printed([-10_000, 1443, 1487], 0)
    assert finance["npv"] == printed(7768, 0)
    assert finance["project_irr"] == printed(0.162, 3)  # by numpy-financial
    assert finance["simple_payback_years"] == printed(7.1, 1)
    assert finance["equity_payback_years"] == printed(6.4, 1)
    assert finance["annual_life_cycle_savings"] == printed(791, 0)
    assert finance["benefit_cost_ratio"] == printed(1.78, 2)
    assert finance["life_cycle_cost"] == printed(11_158, 0)


def test_a_loan_and_tax():
    finance = run(roof(debt_ratio=0.6, debt_rate=0.07, debt_term_years=10, tax_rate=0.25))["finance"]
    assert finance["debt_payment"] == printed(854, 0)
    assert finance["table"]["taxable"][1] == printed(23, 0)
    assert finance["cash_flows"][:2] == printed([-4000, 583], 0)
    assert finance["debt_service_coverage"] == printed(1.69, 2)


def test_salvage():
    costs = {"periodic": [{"unit_cost": 4000, "every_years": 10}], "salvage": True}
    assert run(merged(roof(life_years=25), costs=costs))["costs"]["salvage_value"] == printed(2000, 0)


def test_a_price_in_todays_money_and_nominal():
    rates = {"life_years": 25, "discount_rate": 0.1, "inflation": 0.025, "energy_escalation": 0.025}
    finance = run(roof(**rates, energy_price_per_kwh=0.35))["finance"]
    assert (finance["base_unit_cost_real"], finance["base_unit_cost"]) == printed((0.35, 0.44), 2)


def test_a_litre_of_diesel():
    assert FuelFactors(NumberBook(Study.from_dict(OFF_GRID))).kg_per_unit("genset.fuel") == printed(2.69, 2)


def test_the_bill_of_materials():
    module = {"module_vmp_v": 17, "module_imp_a": 5, "bus_voltage_v": 24}
    study = Study.from_dict(merged(OFF_GRID, array={"controller": "clamped"}, bill_of_materials=module))
    psh = np.array([4, 5, 6, 5, 5, 5, 5, 5, 5, 5, 5, 5])
    found = bill_of_materials(NumberBook(study), Needs(np.full(12, 2.4), np.full(12, 2.4)), psh, hottest_cell_c=25)
    assert (found.modules_in_series, found.strings, found.batteries) == (2, 5, 6)
    assert found.needed_ah == printed(443, 0)


def test_a_firm_power_plant():
    found = scoping(Scoping(service_hours=6), np.array([4, 5, 6, 5, 5, 5, 5, 5, 5, 5, 5, 5]), DAYS, 0.2)
    assert (found.factor, found.capacity_factor) == printed((1.5, 0.31), 2)


def test_an_appliance_and_a_pump():
    loads = [{"power_w": 200, "hours_per_day": 8, "days_per_week": 5}]
    assert run(merged(OFF_GRID, loads=loads))["demand"]["load_kwh_d"] == printed(1.14, 2)
    pumping = merged(
        OFF_GRID,
        application="pumping",
        water_uses=[{"litres_per_day": 10_000}],
        pump={"suction_head_m": 20, "friction": 0},
    )
    demand = run(pumping)["demand"]
    assert (demand["hydraulic_kwh_d"], demand["pump_kwh_d"]) == (printed(0.545, 3), printed(1.56, 2))


def test_the_batterys_share_by_the_monthly_method():
    assert battery_share(NUMBERS, np.array([1, 1, 1.5]), np.array([1, 3, 1])) == printed([0.88, 0.98, 0.94], 2)


def test_a_demand_charge_in_kva():
    tariff = {"demand_rates": [{"price": 150}], "demand_unit": "kva", "power_factor": 0.9}
    demand = {"source": "shape", "shape": "level", "daily_kwh": 99 * 24}
    results = run(merged(roof(), method="hourly", tariff=tariff, demand=demand))
    assert results["bill"]["parts_without"]["demand"][0] == printed(16_500, 0)


def test_a_batterys_reserve():
    battery = {"chemistry": "ideal", "capacity_kwh": 100, "max_depth_of_discharge": 0.9, "reserve": 0.3}
    demand = {"source": "shape", "shape": "night", "daily_kwh": 200}
    study = merged(roof(), method="hourly", array={"power_kwp": 500}, demand=demand)
    study = merged(study, battery=battery | {"enabled": True})
    charge = evaluate(Study.from_dict(study)).hours().state_of_charge
    assert 100 * np.ptp(charge) == printed(63, 0)
