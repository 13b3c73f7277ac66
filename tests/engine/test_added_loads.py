"""A heat pump, a car, a water heater or an appliance, on top of the load."""

import numpy as np
import pytest
from pytest import approx

from engine import Study, evaluate
from engine.model import Model
from engine.plant.loads.added_loads import air_source_cop
from engine.programme.site_study import daily_demand, with_demand
from tests.studies import merged, plain, run

SITE = {"latitude_deg": 52, "ghi_kwh_m2_d": [1, 1.5, 2.5, 4, 5, 5, 5, 4, 3, 2, 1, 0.7], "air_temp_c": [10] * 12}
LEVEL = {"source": "shape", "shape": "level", "daily_kwh": 12}
CAR = {"kind": "car", "distance_km": 18_250, "kwh_per_100km": 20, "power_kw": 4, "start_hour": 22.5}  # 10 kWh a day


def house(*rows, **sections):
    document = {"method": "hourly", "site": SITE, "array": {"power_kwp": 4}, "demand": LEVEL, "added_loads": list(rows)}
    return plain(merged(document | {"finance": {"life_years": 2, "energy_price_per_kwh": 0.3}}, **sections))


def added_days(*rows, **sections):
    return Model(Study.from_dict(house(*rows, **sections))).demand.ac_kw.reshape(365, 24) - 0.5


def test_a_car_charges_from_its_start_and_on_past_midnight():
    assert added_days(CAR)[10, [21, 22, 23, 0, 1]] == approx([0, 2, 4, 4, 0])
    gently = added_days(CAR | {"start_hour": 0.5, "hours_per_day": 5})
    assert gently[10, :7] == approx([1, 2, 2, 2, 2, 1, 0])


def test_it_follows_summer_time_and_keeps_its_distance_on_fewer_days():
    days = added_days(CAR | {"start_hour": 12, "days_per_week": 5}, site={"time_zone": "Europe/London"})
    assert [np.flatnonzero(days[day] > 1e-9)[0] for day in (0, 182)] == [12, 11]
    assert days.sum() == approx(3650) and days[5:7].sum() == approx(0)


def test_scatter_keeps_each_months_energy():
    days = added_days(CAR | {"start_hour": 0}, demand={"variation": 1}).sum(axis=1)
    assert days[:31].sum() == approx(310) and days.std() / days.mean() == approx(0.6, abs=0.1)


def test_a_water_heater_and_an_appliance_by_hand():
    heater = {"kind": "water_heater", "litres_per_day": 100, "seasonal_cop": 2}
    pool = {"power_kw": 0.75, "hours_per_day": 6, "months": "Jun-Aug", "quantity": 2}
    lines = run(house(heater, pool))["demand"]["added_loads"]
    assert [line["year_kwh"] for line in lines] == approx([36_500 * 4.186 / 3600 * 40 * 1.15 / 2, 2 * 4.5 * 92])


def test_a_heat_pump_follows_each_hours_temperature():
    """When2Heat's curve by hand: lifts of 20, 40 and 60 K give 4.398, 3.116 and 2.234, before its factor of 0.85."""
    assert air_source_cop(np.array([10, 0, -10])) == approx(0.85 * np.array([4.398, 3.116, 2.234]), abs=1e-3)
    air_c = np.tile([10.0, 0, -10, 20], 2190)
    site = {"air_temp_c": [5] * 12}
    series = {"weather": {"ghi_w_m2": [100.0] * 8760, "air_temp_c": air_c.tolist()}}
    noon = added_days({"kind": "heat_pump"}, site=site, series=series)[0, 12:16]
    assert noon == approx(0.25 * np.array([5 / 4.398, 15 / 3.116, 25 / 2.234, 0]) / 0.85, abs=1e-3)
    stated = added_days({"kind": "heat_pump", "heat_kwh": 9000, "seasonal_cop": 3}, site=site, series=series)
    assert stated.sum() == approx(3000) and stated[0, 14] / stated[0, 12] == approx(noon[2] / noon[0])


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_sizes_growth_and_the_base_case_carry_them(method):
    sections = {"application": "off_grid", "method": method, "demand": {"growth": 0.1}}
    results = run(house(CAR, **sections, base_case={"kind": "genset", "power_kw": 10, "fuel_per_kwh": 0.5}))
    assert results["suggested"]["inverter_kw"] == approx(4.5)
    assert results["years"]["load_kwh"] == approx([22 * 365, 1.1 * 22 * 365])
    assert results["finance"]["base_fuel"] == approx(0.5 * results["energy"]["year"]["delivered_kwh"], rel=0.1)


def test_real_bills_are_compared_with_the_load_before_the_additions():
    bills = {"energy_kwh": [300] * 12, "amount": [90] * 12, "building": "home"}
    results = run(house(CAR, demand={"source": "bills"}, bills=bills))
    assert results["bill"]["year"]["without"] == approx(0.3 * (3600 + 3650))
    assert results["bill"]["real"]["year_difference"] == approx(0)
    assert results["demand"]["billed"]["year_kwh"] == approx(3600)


def test_a_meters_peak_within_the_hour_gains_the_full_power():
    load = {"power_kw": [1.0] * 8760, "peak_kw": [3.0] * 8760}
    short = {"power_kw": 6, "start_hour": 20, "hours_per_day": 0.5}
    study = Study.from_dict(house(short, demand={"source": "series"}, series={"load": load}))
    results = evaluate(study)
    assert results.demand.peak_ac_kw == approx(9) and results.bill.peak_without_kw == approx([9] * 12)


def test_a_programme_scales_them_with_the_rest():
    doubled = with_demand(Study.from_dict(house(CAR)), 44)
    assert daily_demand(Model(doubled)) == approx(44) and doubled.added_loads[0].quantity == approx(2)
