"""Calculations, energy over other periods, and what follows from an entry. Expected values are worked by hand."""

import pytest

from engine.readers import read_loads
from tests.studies import example, run
from tests.web.conftest import stored, undo_of

HOME = {"method": "hourly", "demand": {"source": "bills"}, "bills": {"building": "home", "annual_kwh": 4000}}
LAMP = {"id": "a", "name": "Lamp", "power_w": 100, "hours_per_day": 4}


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("battery.capacity_ah", "=8000/50", 160),
        ("battery.capacity_ah", "2 x 200 Ah", 400),
        ("finance.discount_rate", "5+2", 0.07),
        ("finance.discount_rate", "5%+2%", 0.07),
        ("finance.life_years", "=1.1*20", 22),
        ("site.latitude_deg", "=-(38+30/60)", -38.5),
        ("array.slope_deg", "7/12", 30.3),
        ("array.slope_deg", "12:12", 45),
        ("array.azimuth_deg", "SW", 225),
        ("array.azimuth_deg", "north-east", 45),
        ("demand.daily_kwh", "3650/365", 10),
        ("demand.daily_kwh", "3650/yr", 10),
        ("demand.daily_kwh", "3,65 MWh p.a.", 10),
        ("demand.daily_kwh", "365 kWh per month", 12),
        ("demand.daily_kwh", "800 Wh/day", 0.8),
        ("demand.daily_kwh", "=2*35 a week", 10),
        ("bills.annual_kwh", "375 kWh/month", 4500),
        ("bills.annual_kwh", "10 kWh pro Tag", 3650),
        ("bills.annual_kwh", "4500 kWh", 4500),
        ("bills.energy_kwh.1", "10/d", 280),
        ("site.ghi_kwh_m2_d.0", "186 kWh/m²/month", 6),
        ("site.ghi_kwh_m2_d.0", "18 MJ/m²/d", 5),
        ("array.power_kwp", "10 MW", 10_000),
        ("array.power_kwp", "550 Wp", 0.55),
        ("inverter.power_kw", "15 kVA", 15),
        ("inverter.power_kw", "3 kWp", 3),
        ("genset.power_kw", "15 kVA", 12),
        ("grid.connection_kva", "19 kW", 20),
        ("loads.r1.power_w", "2.4 kW", 2400),
        ("loads.r1.power_w", "2 x 1,5kw", 3000),
        ("loads.r1.power_w", "500 mW", 0.5),
        ("pump.power_kw", "10 hp", 7.456999),
        ("battery.capacity_kwh", "1.2 MWh", 1200),
        ("loads.r1.hours_per_day", "45 min", 0.75),
        ("battery.autonomy_days", "36 h", 1.5),
        ("battery.calendar_life_years", "30 months", 2.5),
        ("battery.temperature_c", "68 °F", 20),
        ("pump.discharge_head_m", "100 ft", 30.48),
        ("pump.pressure_head_m", "2 bar", 20.394),
        ("pump.pressure_head_m", "3.5 kgf/cm²", 35),
        ("pump.pressure_head_m", "35 mca", 35),
        ("pump.pipe_bore_mm", '2"', 50.8),
        ("pump.well_yield_m3_h", "2 L/s", 7.2),
        ("pump.well_yield_m3_h", "50 lpm", 3),
        ("pump.tank_m3", "5 000 litres", 5),
        ("array.roof_area_m2", "0.5 ha", 5000),
        ("irrigation.wind_m_s", "18 km/h", 5),
        ("emissions.stated_t_mwh", "450 g/kWh", 0.45),
        ("finance.energy_price_per_kwh", "$90/MWh", 0.09),
        ("finance.energy_price_per_kwh", "12 c/kWh", 0.12),
        ("base_case.annual_cost", "100 USD a month", 1200),
        ("base_case.fuel_price", "3.785411784/gal", 1),
    ],
)
def test_a_cell_works_out_what_is_typed(ana, project, key, text, value):
    ana.type(project, key, text)
    assert (stored(project, key), project.drafts) == (value, {})


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("demand.daily_kwh", "5 kW"),
        ("demand.daily_kwh", "a year"),
        ("array.power_kwp", "5 a year"),
        ("array.power_kwp", "5 kWh"),
        ("array.power_kwp", "MW"),
        ("battery.capacity_kwh", "5 kW"),
        ("finance.inflation", "2% a month"),
        ("bills.annual_kwh", "="),
    ],
)
def test_what_cannot_be_worked_out_stays_in_its_cell(ana, project, key, text):
    ana.type(project, key, text)
    assert project.drafts[key]["text"] == text


def test_the_cell_says_what_it_understood(ana, project):
    assert "Read as 8000 ÷ 48 = 166.667" in ana.type(project, "battery.capacity_ah", "=8,000/48").text
    assert "15 kVA, which makes 12 kW at a power factor of 0.8" in ana.type(project, "genset.power_kw", "15 kVA").text


@pytest.mark.parametrize(
    ("language", "shown"),
    [
        ("fr-FR", "6\xa0200,5"),
        ("de", "6.200,5"),
        ("en-GB", "6,200.5"),
        ("es-PE", "6,200.5"),
        ("../x", "6,200.5"),
        ("", "6,200.5"),
    ],
)
def test_thousands_are_parted_as_in_the_browsers_language(ana, project, language, shown):
    ana.client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    assert f'value="{shown}"' in ana.type(project, "battery.capacity_ah", shown).text
    ana.client.post("/number-format/", {"decimal": "space"})
    assert 'value="6\xa0200,5"' in ana.get(project, "sheet/energy/").text


def test_a_years_energy_is_kept_whatever_the_working_week(ana):
    demand = {"source": "shape", "shape": "office", "days_per_week": 5, "month_factors": [1] * 11 + [0.5]}
    project = ana.create(example("roof", method="hourly", demand=demand))
    ana.type(project, "demand.daily_kwh", "50,000 kWh a year")
    assert run(project.document | {"series": {}})["energy"]["year"]["load_kwh"] == pytest.approx(50_000)


def test_a_daytime_start_makes_a_daytime_load_and_undo_takes_both_back(ana):
    project = ana.create(example("clinic", loads=[LAMP]))
    reply = ana.type(project, "loads.a.start_hour", "9:00", sheet="resource")
    assert stored(project, "loads.a.correlation") == "positive" and "Taken as a daytime load" in reply.text
    ana.send(project, *undo_of(reply))
    assert (stored(project, "loads.a.correlation"), stored(project, "loads.a.start_hour")) == ("negative", None)
    for start, correlation in (("15", "positive"), ("16", "negative"), ("7", "positive"), ("7 pm", "negative")):
        ana.type(project, "loads.a.start_hour", start)
        assert stored(project, "loads.a.correlation") == correlation


@pytest.mark.parametrize("load", [{"start_hour": 9}, {"correlation": "zero"}])
def test_a_choice_against_the_hours_stays(ana, load):
    project = ana.create(example("clinic", loads=[LAMP | load]))
    chosen = stored(project, "loads.a.correlation")
    ana.type(project, "loads.a.start_hour", "10")
    assert stored(project, "loads.a.correlation") == chosen


def test_an_imported_list_follows_its_start_hours():
    loads = read_loads(b"Name,Power W,Hours a day,Start\nMill,900,4,9\nLamp,10,4,19\n")
    assert [row.get("correlation", "negative") for row in loads.rows] == ["positive", "negative"]


def test_a_batterys_typical_figures_follow_its_chemistry_and_typed_ones_stay(ana):
    project = ana.create(example("clinic") | {"battery": {"efficiency": 0.9}})
    ana.type(project, "battery.chemistry", "lead_acid")
    assert (stored(project, "battery.efficiency"), stored(project, "battery.max_depth_of_discharge")) == (0.9, 0.6)


def test_a_homes_battery_stands_indoors(ana):
    project = ana.create(example("roof", **HOME))
    assert "stand indoors" in ana.type(project, "battery.enabled", "Yes").text
    assert stored(project, "battery.temperature_c") == 20
    ana.type(project, "bills.building", "Warehouse")
    assert stored(project, "battery.temperature_c") is None


def test_a_stored_homes_battery_stays_where_it_was(ana):
    project = ana.create(example("roof", **HOME, battery={"enabled": True}))
    ana.type(project, "demand.source", "bills")
    ana.type(project, "battery.capacity_kwh", "8")
    assert stored(project, "battery.temperature_c") is None
