"""A price that is left out gives the energy, and no money that rests on it."""

import pytest

from engine import Study, StudyError, analyse_risk, evaluate, optimise
from engine.study import converted
from tests.studies import UNPRICED, example, run, unpriced


def leaves(node, key=""):
    if not isinstance(node, dict) or key.endswith("_reason"):
        return {key: node}
    return {at: value for name, each in node.items() for at, value in leaves(each, f"{key}.{name}".lstrip(".")).items()}


@pytest.mark.parametrize("name", UNPRICED)
def test_every_figure_that_the_price_would_move_is_null_and_names_it(name):
    document, key = unpriced(name)
    study = Study.from_dict(document)
    without = leaves(evaluate(study).to_dict())
    low, high = (leaves(evaluate(study.with_inputs({key: price})).to_dict()) for price in (0.0, 0.37))
    assert without["missing_prices"] == [key] and low["finance.npv"] is not None and not low["missing_prices"]
    assert without["energy.year.array_kwh"] == low["energy.year.array_kwh"] > 0
    aside = ("_note", "_reason", "warnings", "threshold_used", "real_rates.debt_rate")
    moved = [at for at in low if low[at] != high.get(at) and not at.endswith(aside) and ".inputs." not in at]
    assert ("contract.developer.npv" if key.startswith("contract.") else "finance.npv") in moved
    for at in without.keys() & moved:
        assert without[at] is None and without[f"{at}_reason"]["values"] == {"keys": [key]}, at
        assert key in without[f"{at}_note"]


@pytest.mark.parametrize("name", UNPRICED)
def test_it_stays_out(name):
    document, key = unpriced(name)
    study = Study.from_dict(document)
    for again in (Study.from_dict(study.to_dict()), study.with_inputs({"name": "B"}), converted(study, "GHS", 15, 1.2)):
        assert again.leaves_out(key)


@pytest.mark.parametrize(
    "sections",
    [
        {"finance": {"export_price_per_kwh": None}},
        {"grid": {"export_limit_kw": 0}},
        {"array": {"power_kwp": 0.01}},
        {"tariff": {"enabled": True, "metering": "net_metering"}},
        {"demand": {"source": "appliances", "daily_kwh": 0}},
    ],
    ids=["stated null", "no exports allowed", "none made", "net metering", "no load"],
)
def test_exports_need_no_price_of_their_own(sections):
    document, _key = unpriced("exports")
    document |= {name: document.get(name, {}) | values for name, values in sections.items()}
    assert run(document)["finance"]["npv"] is not None


def test_a_stated_null_export_price_is_the_full_price():
    study, key = Study.from_dict(unpriced("exports")[0]), "finance.export_price_per_kwh"
    full = study.finance.energy_price_per_kwh
    assert evaluate(study.with_inputs({key: None})).finance.npv == pytest.approx(
        evaluate(study.with_inputs({key: full})).finance.npv
    )


def test_a_genset_with_no_price_of_its_own_takes_the_base_cases():
    document = example("neuquen")
    del document["genset"]["fuel_price"]
    assert run(document)["costs"]["fuel_price"] == document["base_case"]["fuel_price"]


def test_risk_is_undefined_and_a_search_runs_only_if_it_needs_no_price():
    document, key = unpriced("electricity")
    trials = analyse_risk(Study.from_dict(document))["monte_carlo"]
    assert trials["median"] is None and key in trials["median_note"]
    with pytest.raises(StudyError, match=key):
        optimise(Study.from_dict(document))
    document, key = unpriced("the base case's fuel")
    best = optimise(Study.from_dict(document))["best"]
    assert best["npv"] is None and best["life_cycle_cost"] > 0


@pytest.mark.parametrize(
    ("name", "source"),
    [("house", "appliances"), ("house", "shape"), ("house", "series"), ("clinic", "bills"), ("clinic", "customers")],
)
def test_an_empty_source_of_load_gives_no_return(name, source):
    results = run(example(name, demand={"source": source}, finance={"life_years": 2}))
    assert results["missing_prices"] == ["demand.source"] and results["finance"]["npv"] is None
    assert results["finance"]["npv_reason"]["code"] == "no_load_yet"


@pytest.mark.parametrize(
    ("name", "zero", "key"),
    [
        ("pump", {"water_uses": []}, "water_uses"),
        ("pump", {"water_uses": [{"quantity": 0, "litres_per_day": 40}]}, "water_uses"),
        ("irrigation", {"crops": [{"area_ha": 0}]}, "crops"),
        ("house", {"bills": {"annual_kwh": 0}}, "demand.source"),
        ("house", {"demand": {"source": "series"}, "series": {"load": {"power_kw": [0] * 8760}}}, "demand.source"),
        ("clinic", {"loads": [{"power_w": 0}]}, "demand.source"),
        ("clinic", {"demand": {"month_factors": [0] * 12}}, "demand.source"),
        ("mini-grid", {"customers": [{"count": 0, "daily_kwh": 1}]}, "demand.source"),
    ],
)
def test_a_stated_demand_of_nothing_gives_no_return(name, zero, key):
    results = run(example(name, **zero, finance={"life_years": 2}))
    assert results["missing_prices"] == [key] and results["finance"]["npv_reason"]["code"] == "no_load_yet"


def test_a_plant_that_sells_all_awaits_no_load():
    own_meter = example("house", demand={"source": "series"}, tariff={"enabled": True, "metering": "sell_all"})
    for document in (example("solar-farm"), example("roof", method="hourly"), own_meter):
        assert not Study.from_dict(document).awaits_load
