"""Many sites under one budget."""

import pytest

from engine import Study, StudyError, evaluate, optimise, run_programme
from engine.model import Model
from engine.programme import running
from engine.programme.site_study import daily_demand, with_demand, with_design
from engine.search.progress import finish
from engine.world import climate_at, locate_all, places, search
from engine.world.globe import nearest
from tests.programmes import LARGE, SMALL, programme, site
from tests.studies import example, run

SHAPED = {"source": "shape", "shape": "office", "daily_kwh": 5}
SHORT = {"finance": {"life_years": 6}, "optimiser": {"horizon_years": 2}}  # keeps the searches quick


def results(*args, **options):
    return run_programme(Study.from_dict(programme(*args, **options)))


def alone(town, name="clinic", **sections):
    """The study as someone would set it up by hand in that town."""
    place = search(town)[0]
    climate = climate_at(place.latitude_deg, place.longitude_deg)
    where = {key: getattr(place, key) for key in ("latitude_deg", "longitude_deg", "utc_offset_h")}
    where |= {"ghi_kwh_m2_d": climate.ghi_kwh_m2_d, "air_temp_c": climate.air_temp_c}
    return example(name, method="hourly", **sections) | {"site": where}


@pytest.mark.parametrize("town", ["Mzuzu, Malawi", "Kashgar, China"])  # the second keeps a clock 3 hours from the sun's
def test_a_site_is_the_study_made_by_hand_in_that_town(town):
    array = {"azimuth_deg": 180}  # the equator, as seen from the study's own site
    place = search(town)[0].label
    [found] = results([site(place, "small")], demand=SHAPED, array=array)["sites"]
    sizes = {"array": {"power_kwp": 1}, "battery": {"capacity_kwh": 5}, "inverter": {"power_kw": 1}}
    whole = run(alone(town, demand=SHAPED | {"daily_kwh": 2}, **sizes))
    expected = {
        "served_share": min(whole["years"]["served_share"][:10]),
        "days_without": max(whole["years"]["days_without"][:10]),
        "array_kwh": whole["energy"]["year"]["array_kwh"],
        "life_cycle_cost": whole["finance"]["life_cycle_cost"],
    }
    assert {key: found["outcome"][key] for key in expected} == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("horizon", [1, 10])
@pytest.mark.parametrize("battery_kwh", [1.5, 3, 6])
@pytest.mark.parametrize("sections, most", [({}, 0.02), ({"demand": SHAPED | {"growth": 0.03}}, 1e-9)])
def test_the_life_cycle_cost_is_near_that_of_every_year_simulated(horizon, battery_kwh, sections, most):
    # A battery that fades and is worn out by its cycles, so that the years after the horizon do matter.
    battery = {"chemistry": "lead_acid", "fade": 0.2, "cycle_life": 1200, "calendar_life_years": 15}
    sections = {"demand": SHAPED, "optimiser": {"horizon_years": horizon}} | sections
    design = SMALL | {"daily_kwh": 5, "array_kwp": 1.5, "battery_kwh": battery_kwh}
    [found] = results([site("Mzuzu", "Small")], [design], battery=battery, **sections)["sites"]
    sizes = {"array": {"power_kwp": 1.5}, "battery": battery | {"capacity_kwh": battery_kwh}}
    whole = run(alone("Mzuzu", inverter={"power_kw": 1}, **sizes, **sections))
    assert found["outcome"]["life_cycle_cost"] == pytest.approx(whole["finance"]["life_cycle_cost"], rel=most)


def test_costs_quantities_and_the_budget_by_hand():
    # The clinic's prices: 900 a site, 1,400 a kWp, 300 a kWh and 400 a kW, and 10% on top.
    # Small: 1.1 × (900 + 1,400 + 1,500 + 400) = 4,620. Large: 1.1 × (900 + 5,600 + 4,500 + 1,200) = 13,420.
    sites = [site("Zomba", "Small", count=3), site("Dedza", "Large", count=2), site("Rumphi", "Large", count=0)]
    found = results(sites, budget=30_000, shared_cost=1000)
    totals, items = found["totals"], {item["name"]: item for item in found["quantities"]}
    assert [each["outcome"]["initial_cost"] for each in found["sites"][:2]] == pytest.approx([4620, 13_420])
    assert (totals["initial_cost"], totals["budget_left"]) == pytest.approx((41_700, -11_700))
    assert (totals["systems"], totals["systems_left_out"], totals["systems_within_budget"]) == (5, 0, 4)
    assert [items[name]["units"] for name in ("Site survey", "PV modules", "Battery bank")] == [5, 11, 45]
    assert sum(item["amount"] for item in items.values()) == pytest.approx(37_000)
    assert (totals["contingency"], totals["annual_cost"]) == pytest.approx((3700, 1000))


def test_a_site_with_a_demand_gets_what_the_optimiser_would_give_it():
    [found] = results([site("Mzuzu", daily_kwh=3)], demand=SHAPED, **SHORT)["sites"]
    best = optimise(Study.from_dict(alone("Mzuzu", demand=SHAPED | {"daily_kwh": 3}, **SHORT)))["best"]
    assert found["origin"] == "sized" and found["outcome"]["meets_target"]
    assert found["outcome"]["life_cycle_cost"] == pytest.approx(best["life_cycle_cost"], rel=1e-3)


def test_a_design_without_sizes_serves_all_its_sites_alike():
    sites = [site("Karonga", "Kit"), site("Mulanje", "Kit"), site("Nsanje", "Kit", daily_kwh=2.2)]
    found = results(sites, [{"name": "Kit", "daily_kwh": 2}], **SHORT)
    outcomes = [each["outcome"] for each in found["sites"]]
    assert all(each["sizes"] == outcomes[0]["sizes"] and each["served_share"] >= 0.99 for each in outcomes)
    assert min(each["served_share"] for each in outcomes) < 0.994  # and is no larger than it need be
    assert found["designs"][0]["found"] == ["array_kwp", "battery_kwh", "inverter_kw"]


def test_several_arrays_share_a_designs_power():
    sections = {"more_arrays": [{"power_kwp": 2.5, "azimuth_deg": 90}]} | SHORT
    found = results([site("Mzuzu", "Large"), site("Mzuzu", daily_kwh=3)], **sections)
    standard, sized = (each["outcome"] for each in found["sites"])
    assert standard["sizes"]["array_kwp"] == pytest.approx(4) and 0.99 <= sized["served_share"] < 0.992


def test_a_village_with_twice_the_demand_has_twice_the_customers_and_their_whole_life():
    homes = {"count": 20, "daily_kwh": 0.2, "first_year_share": 0.5, "years_to_connect": 6}
    sections = {"demand": {"source": "customers"}, "optimiser": {"horizon_years": 1}}
    sizes = {"array": {"power_kwp": 4}, "battery": {"capacity_kwh": 15}, "inverter": {"power_kw": 3}}
    whole = run(alone("Mzuzu", customers=[homes | {"count": 40}], **sizes, **sections))
    sites, expansion = [site("Mzuzu", "Large", daily_kwh=whole["demand"]["load_kwh_d"])], {"array_kwp": 50}
    [found] = results(sites, customers=[homes], expansion=expansion, **sections)["sites"]
    assert found["outcome"]["sizes"]["connections"] == whole["sizes"]["connections"]
    assert found["outcome"]["life_cycle_cost"] == pytest.approx(whole["finance"]["life_cycle_cost"])


def test_a_design_too_small_for_its_site_is_counted_as_short():
    found = results([site("Zomba", "Small", daily_kwh=8, count=2), site("Dedza", "Large")])
    assert [each["outcome"]["meets_target"] for each in found["sites"]] == [False, True]
    assert found["totals"]["systems_short"] == 2


@pytest.mark.parametrize("name", ["roof", "hybrid", "pump"])
def test_a_site_with_neither_design_nor_demand_has_the_studys_own(name):
    [found] = results([site("Mzuzu")], [], name)["sites"]
    own = run(example(name, method="hourly"))
    assert found["outcome"]["initial_cost"] == pytest.approx(own["costs"]["initial_total"])


@pytest.mark.parametrize(
    "document",
    [
        example("clinic"),
        example("clinic", demand=SHAPED | {"days_per_week": 5}),
        example("clinic", demand={"source": "series"}, series={"load": {"power_kw": [1.0, 3.0] * 4380}}),
        example("clinic", demand={"source": "bills"}, bills={"annual_kwh": 4500}),
        example("pump"),
        example("pump", crops=[{"area_ha": 3}]),
    ],
)
def test_any_demand_is_scaled_with_its_peak(document):
    """With no scatter, which shrinks as a load grows."""
    study = Study.from_dict(document).with_inputs({"demand.variation": 0.0})
    before, after = evaluate(study).demand, evaluate(with_demand(study, 7)).demand
    assert after.load_kwh_d + after.water_m3_d == pytest.approx(7)
    assert after.peak_ac_kw == pytest.approx(before.peak_ac_kw * 7 / daily_demand(Model(study)))


def test_what_cannot_be_run_is_left_out_with_its_reason(monkeypatch):
    monkeypatch.setattr("engine.programme.all_sites.MAX_SIZED_SITES", 1)
    sites = [site("Zomba", "Tiny"), site("Zomba", "Large"), site("Dedza", daily_kwh=0), site("Dowa", daily_kwh=1)]
    found = results([*sites, site("Xqzzy", "Small"), site("Zomba", "Small")], [SMALL, LARGE, LARGE | {"name": "large"}])
    assert [each.get("problem") for each in found["sites"][:4]] == [
        "no standard design is called “Tiny”",
        "several standard designs are called “Large”",
        "there is no demand to design for",
        "at most 1 sites are sized one by one: give it a standard design",
    ]
    assert (found["totals"]["systems"], found["totals"]["systems_left_out"]) == (1, 5)


def test_lump_sums_buy_no_design_larger_than_the_studys():
    study = programme([site("Lilongwe", "Small"), site("Lilongwe", "Large")])  # 1 and 4 kWp, against its own 2.5
    found = run_programme(Study.from_dict(study | {"costs": {"initial": [{"name": "Plant", "unit_cost": 9000}]}}))
    assert (found["totals"]["systems"], found["totals"]["systems_left_out"]) == (1, 1)


def test_too_many_designs_are_refused():
    with pytest.raises(StudyError, match="programme.designs: must have at most 20 rows"):
        Study.from_dict(programme([], [SMALL] * 21))


def test_only_what_an_edit_touches_is_run_again():
    def steps(sites, **options):
        return len(list(running(Study.from_dict(programme(sites, [SMALL], **options)), memory)))

    memory, sites = {}, [site("Zomba", "Small"), site("Dedza", "Small")]
    assert steps(sites) == 3  # the design, and two sites
    assert steps([sites[0] | {"count": 4, "name": "Other"}, sites[1]], budget=5) == 0
    assert steps([*sites, site("Dowa", "Small")]) == 1
    assert steps(sites, battery={"efficiency": 0.8}) == 3


def test_work_that_is_broken_off_goes_on_to_the_same_end():
    study, memory = Study.from_dict(programme([site("Zomba", "Small"), site("Dedza", "Large")])), {}
    for _turn in range(3):
        work = running(study, memory)
        next(work), next(work)
    assert len(memory) == 3 and finish(running(study, memory)) == finish(running(study, {}))


MALAWI = ["Zomba", "Mzuzu", "Dedza", "Rumphi"]


@pytest.mark.parametrize(
    "text, others, label",
    [
        ("Mwanza", MALAWI, "Mwanza, Southern Region, Malawi"),  # though Tanzania's is larger
        (" nkhata  BAY ", MALAWI, "Nkhata Bay, Northern Region, Malawi"),
        ("Mwanza, Tanzania", MALAWI, "Mwanza, Tanzania"),
        ("Salima Malawi", [], "Salima, Central Region, Malawi"),
        ("15°23'S 35°20'E", MALAWI, "Near Zomba, Southern Region, Malawi"),
        ("-13.63, 32.65", MALAWI, "Near Chipata, Eastern Province, Zambia"),  # just over the border
        ("Mzuzu", ["Kampala", "Kigali"], "Mzuzu, Northern Region, Malawi"),
    ],
)
def test_a_place_that_is_certain(text, others, label):
    assert locate_all([text, *others])[0].place.label == label


@pytest.mark.parametrize(
    "text, others, doubt, first",
    [
        ("Mwanza", [], "several", "Mwanza, Tanzania"),
        ("Kasunga", MALAWI, "similar", "Kasungu, Central Region, Malawi"),
        ("Kasunga, Malawi", MALAWI, "similar", "Kasungu, Central Region, Malawi"),
        ("Mzimba Boma", MALAWI, "similar", "Mzimba, Northern Region, Malawi"),
        ("Kampala", MALAWI, "abroad", "Kampala"),
        ("15.38, 35.33", MALAWI, "signs", "Near Zomba"),
        ("35.33, -15.38", MALAWI, "signs", "Near Zomba"),
        ("0, 0", MALAWI, "abroad", "0.00"),
        ("-1.538, 35.33", MALAWI, "abroad", ""),  # for -15.38
    ],
)
def test_a_doubtful_place_is_not_guessed_and_each_choice_settles_it(text, others, doubt, first):
    found = locate_all([text, *others])[0]
    assert (found.place, found.doubt) == (None, doubt) and found.choices[0].place.label.startswith(first)
    for choice in found.choices:
        settled = locate_all([choice.text, *others])[0].place
        assert (settled.latitude_deg, settled.longitude_deg) == (choice.place.latitude_deg, choice.place.longitude_deg)


def test_the_studys_own_country_decides_where_the_list_cannot():
    assert [each.place.country for each in locate_all(["Mwanza"], "Malawi")] == ["Malawi"]


@pytest.mark.parametrize("position", [(-13.3, 34.1), (23, 11), (-60, -120), (-16.8, 179.99), (69.6, 19.4)])
def test_the_nearest_town_is_the_nearest_of_them_all(position):
    towns = places._gazetteer()
    assert towns.nearest(*position) == pytest.approx(nearest(*position, towns.latitudes_deg, towns.longitudes_deg))


def test_a_stated_inverter_keeps_its_margin_over_a_sites_demand():
    # 2 kW for 5 kWh a day is 0.8 kW for 2.
    demand = {"source": "shape", "shape": "level", "daily_kwh": 5}
    study = Study.from_dict(example("clinic", demand=demand, inverter={"power_kw": 2}))
    assert with_design(with_demand(study, 2), {"array_kwp": 1}).inverter.power_kw == pytest.approx(0.8)
    assert with_design(with_demand(study, 2), {"inverter_kw": 3}).inverter.power_kw == 3


def test_each_site_says_how_many_of_its_systems_the_budget_pays_for():
    # 33,000 buys three small ones at 4,620 and one large at 13,420. The last would fit, but comes after.
    sites = [site("Zomba", "Small", count=3), site("Nowhereville", "Small"), site("Dedza", "Large", count=2)]
    found = results([*sites, site("Dowa", "Small")], budget=34_000, shared_cost=1000)
    assert [each["systems_within_budget"] for each in found["sites"]] == [3, 0, 1, 0]


def test_a_design_has_the_most_days_short_of_any_of_its_sites():
    towns = ["Nkhata Bay", "Chiradzulu", "Salima", "Blantyre", "Thyolo", "Karonga", "Likoma", "Mzuzu"]
    small = SMALL | {"array_kwp": 0.7, "battery_kwh": 1}
    found = results([site(town, "Small") for town in towns], [small], demand=SHAPED)
    [design], days = found["designs"], [each["outcome"]["days_without"] for each in found["sites"]]
    assert design["most_days_without"] == max(days) > design["hardest"]["days_without"]


def test_the_base_case_and_emissions_are_those_of_the_study_made_by_hand():
    design, sections = SMALL | {"array_kwp": 3}, {"demand": SHAPED | {"daily_kwh": 2}, **SHORT}
    totals = results([site("Mzuzu", "Small", count=3)], [design], **sections)["totals"]
    sizes = {"array": {"power_kwp": 3}, "battery": {"capacity_kwh": 5}, "inverter": {"power_kw": 1}}
    whole = run(alone("Mzuzu", **sizes, **sections))
    assert totals["base_life_cycle_cost"] == pytest.approx(3 * whole["finance"]["base_life_cycle_cost"])
    assert totals["avoided_life_t"] == pytest.approx(3 * whole["emissions"]["net_life_t"])
    # By hand: 3 × 2 kWh × 365 days at 0.5 L, and by the IPCC's factors 2.69 kg for each litre of diesel.
    unsized, litres = {"power_kw": None, "fuel_per_kwh": 0.5}, 2190 * 0.5
    totals = results([site("Mzuzu", "Small", count=3)], [design], base_case=unsized, **sections)["totals"]
    assert (totals["base_fuel"], totals["avoided_t"]) == pytest.approx((litres, litres * 0.00269), rel=0.005)


@pytest.mark.parametrize("daily_kwh, genset_kw", [(2.5, 3), (10, 6)])
def test_the_base_cases_genset_grows_with_the_demand_but_does_not_shrink(daily_kwh, genset_kw):
    study = Study.from_dict(example("clinic", demand=SHAPED, base_case={"power_kw": 3}))
    assert with_demand(study, daily_kwh).base_case.power_kw == pytest.approx(genset_kw)
