"""The first page's questions, the currency, and what the sheets say once a design has been sized."""

import json
from urllib.parse import urlencode

import pytest
from django.core.management import CommandError, call_command
from django.http import QueryDict

from engine import Study, evaluate, optimise
from engine.study import converted
from pvproject.finance.samples import sample_prices
from pvproject.number_format import NumberFormat
from pvproject.projects import last_search
from pvproject.projects.models import Project
from pvproject.projects.storage import series, store
from pvproject.sheets.declaring.registry import state_of
from pvproject.starting.form import StartForm
from pvproject.starting.jobs import JOBS
from tests.studies import example
from tests.web.conftest import stored
from tests.web.dialogs import ops_of

STALE = "may no longer be the best"


def start(person, kind="house", town="Seville", answers=None, **more):
    typed = {f"{kind}-{name}": text for name, text in (answers or {}).items()}
    return person.client.post("/new/", {"kind": kind, "town": town} | typed | more)


@pytest.fixture
def house(ana):
    start(ana)
    return Project.objects.get()


def resized(person, project):
    return person.post(project, "resize/").text


@pytest.mark.parametrize(
    "kind, name, text, figure",
    [
        ("resort", "first", "250 kVA", 200),
        ("hybrid", "peak", "20 kVA", 19),
        ("hybrid", "peak", "20 kWp", 20),
        ("hybrid", "diesel", "4.10/gal", 4.1 / 3.785412),
    ],
)
def test_an_answer_may_be_in_kva_or_by_the_gallon(kind, name, text, figure):
    form = StartForm(JOBS[kind], QueryDict(urlencode({"town": "Quito", f"{kind}-{name}": text})), NumberFormat())
    assert form.is_valid() and form.answers[name] == pytest.approx(figure)


@pytest.mark.parametrize(
    ("text", "pesos"),
    [("0.062 USD", 1.147), ("62 USD/MWh", 1.147), ("US$0.062", 1.147), ("$1.2", 1.2), ("1.2 MXN", 1.2), ("€1.2", None)],
)
def test_a_price_is_never_taken_in_another_currency_than_it_names(text, pesos):
    typed = {"town": "Los Mochis", "currency": "MXN", "rate": "18.5", "inflation": "4", "solar-farm-price": text}
    form = StartForm(JOBS["solar-farm"], QueryDict(urlencode(typed)), NumberFormat())
    assert form.is_valid() == bool(pesos) and form.answers.get("price") == pesos


def test_the_command_prints_what_the_page_starts(house, capsys):
    call_command("new", "house", "Seville")
    printed = Study.from_dict(json.loads(capsys.readouterr().out))
    assert state_of(printed, series.digests(printed)).document == house.document


def test_a_house_counts_its_load_and_bears_no_tax_or_loan(house):
    study = store.study_of(house)
    finance, results = study.finance, evaluate(study).to_dict()
    assert (study.method, finance.tax_rate, finance.debt_ratio) == ("hourly", 0, 0)
    assert results["energy"]["year"]["load_kwh"] == pytest.approx(4000)
    assert finance.export_price_per_kwh < finance.energy_price_per_kwh / 2
    assert {row.group for row in study.costs.initial} == {"equipment", "balance_of_system"}


@pytest.mark.parametrize("job", JOBS)
def test_the_samples_on_the_page_are_within_their_ranges(job):
    asked = JOBS[job].asked()
    assert all(question.low <= question.sample <= question.high for question in asked)


def test_the_first_page_takes_other_units_as_a_cell_does(ana):
    answers = {"array": "6400 Wp", "price": "27p", "export": "15 p/kWh"}
    start(ana, "battery", "Leeds", answers, currency="GBP", rate="0.8", inflation="2.5")
    study = store.study_of(Project.objects.get())
    assert study.array.power_kwp == 6.4
    assert (study.finance.energy_price_per_kwh, study.finance.export_price_per_kwh) == (0.27, 0.15)


def test_the_address_of_a_form_that_was_shown_again_leads_to_the_first_page(ana):
    assert ana.client.get("/new/")["Location"] == "/"


def test_typed_prices_stay_as_typed_and_samples_are_converted(ana):
    answers = {"use": "400 kWh/month", "price": "3.2"}
    start(ana, town="Cape Town", answers=answers, currency="ZAR", rate="18", inflation="2.5")
    study = store.study_of(Project.objects.get())
    assert (study.finance.currency, study.finance.energy_price_per_kwh, study.bills.annual_kwh) == ("ZAR", 3.2, 4800)
    assert study.finance.export_price_per_kwh == 0.8  # a quarter of the price, which is under 0.05 × 18
    assert study.costs.initial[0].unit_cost == 1400 * 18  # 1,200 × (4,800 ÷ 4,000)^0.7, to two figures


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"answers": {"price": "3.2"}}, "Type how many ZAR one buys"),
        ({"answers": {"price": "3.2"}, "currency": "USD"}, "Check that it is in USD"),
        ({"answers": {"price": "3.2"}, "currency": "EUR", "rate": "0.9"}, "This place uses ZAR"),
        ({"answers": {"price": "320"}, "currency": "ZAR", "rate": "18"}, "Must be 0.018 to 27"),
        ({"answers": {"use": "4.500"}}, "Must be 300 to 100,000"),
        ({"answers": {"price": "€0.2"}, "currency": "USD"}, "in EUR cannot be used"),
        ({"currency": "ZAR", "rate": "0.055 USD"}, "in USD cannot be used"),
        ({"currency": "ZAR", "rate": "0"}, "Must be 0.01 to"),
    ],
)
def test_a_doubtful_answer_is_asked_again_with_nothing_lost(ana, fields, words):
    reply = start(ana, town="Cape Town", **fields)
    assert reply.status_code == 400 and words in reply.text and not Project.objects.exists()
    assert all(f'value="{text}"' in reply.text for text in ("Cape Town", *fields.get("answers", {}).values()))


def test_a_price_typed_on_a_sheet_is_said_to_be_in_dollars(ana, house):
    assert "To type EUR" in ana.type(house, "finance.energy_price_per_kwh", "0.2", sheet="tariff").text


def test_where_no_array_pays_a_modest_one_is_shown(ana):
    reply = start(ana, answers={"price": "0.02"}, currency="USD")
    assert "No size of array pays" in ana.client.get(reply.url).text
    assert 0.4 < Project.objects.get().array_kwp < 0.9  # a quarter of 4,000 kWh at about 1,600 kWh/kWp
    page = ana.get(Project.objects.get(), "sheet/energy/").text
    assert "Best size found" not in page and STALE not in page


@pytest.mark.parametrize("was_stale", [False, True])
def test_adopting_whole_units_raises_no_doubt_of_the_design_and_hides_none(ana, was_stale):
    start(ana, "stand-alone", answers={"use": "20"})
    project = Project.objects.get()
    cells = {"bill_of_materials.enabled": "Yes", "bill_of_materials.battery_unit_v": "51.2"}
    cells |= {"finance.discount_rate": "3"} if was_stale else {}
    page = ana.send(project, *({"op": "type", "key": key, "text": text} for key, text in cells.items())).text
    assert (STALE in ana.send(project, *ops_of(page, "Adopt the whole-unit sizes")).text) == was_stale
    assert stored(project, "battery.voltage_v") == 51.2


def test_the_polar_night_is_offered_a_hybrid(ana):
    asked = {"kind": "stand-alone", "town": "Tromso", "answers": {"use": "8"}}
    assert "Start a hybrid instead" in start(ana, **asked).text and not Project.objects.exists()
    start(ana, **asked, as_hybrid="")
    study = store.study_of(Project.objects.get())
    assert study.is_hybrid and study.demand.daily_kwh == 8 and evaluate(study).years.served_share[0] >= 0.999
    assert start(ana, **asked, anyway="").status_code == 302
    with pytest.raises(CommandError, match="Try a hybrid"):
        call_command("new", "stand-alone", "Tromso")


@pytest.mark.parametrize(
    ("inputs", "changed"),
    [
        ({"bills.annual_kwh": 9000}, ["demand"]),
        ({"site.latitude_deg": 40}, ["site"]),
        ({"costs.initial.1.unit_cost": 500, "array.slope_deg": 5}, ["equipment", "prices"]),
        ({"array.power_kwp": 9, "name": "Mine", "costs.initial.1.name": "Panels", "risk.seed": 5}, []),
    ],
)
def test_only_what_can_move_the_best_design_makes_it_doubtful(house, inputs, changed):
    study = store.study_of(house).with_inputs(inputs)
    assert last_search.changed_since(study, {}) == changed
    assert last_search.changed_since(converted(study, "NGN", 1537.3), {}) == changed


def test_one_click_resizes_after_the_load_has_changed(ana, house):
    assert STALE not in ana.get(house, "sheet/energy/").text
    assert f"the prices, this design {STALE}" in ana.type(house, "bills.annual_kwh", "8000").text
    answer = resized(ana, house)
    assert "data-at-once" in answer and STALE not in ana.send(house, *ops_of(answer, "Use this design")).text
    start(ana, answers={"use": "8000"})
    started_there = stored(Project.objects.exclude(pk=house.pk).get(), "array.power_kwp")
    assert stored(house, "array.power_kwp") == pytest.approx(started_there, rel=0.05)


def test_the_sizes_can_be_kept_until_the_next_change(ana, house):
    page = ana.type(house, "bills.annual_kwh", "8000").text
    assert STALE not in ana.send(house, *ops_of(page, "Keep these sizes")).text
    assert STALE in ana.type(house, "bills.annual_kwh", "9000").text


def test_a_size_has_one_suggestion(ana, house):
    best, page = stored(house, "array.power_kwp"), ana.type(house, "array.power_kwp", "9").text
    assert f"Best size found: {best:g} " in page and "Suggested" not in page
    assert "Best size found" not in ana.type(house, "method", "monthly").text


def test_a_battery_and_a_genset_come_with_their_costs(ana):
    start(ana, "business", currency="EUR", rate="0.9", inflation="2.5")
    project = Project.objects.get()
    for words in ("Add a battery", "Add a genset for power cuts"):
        ana.send(project, *ops_of(ana.get(project, "sheet/energy/").text, words))
    results = evaluate(store.study_of(project))
    # At 274 kWh a day, a battery costs 400 × (274 ÷ 40)^-0.08 = 340 dollars for each kWh.
    assert stored(project, "costs.initial.battery.unit_cost") == 306 and results.sizes.battery_kwh > 0
    assert stored(project, "genset.fuel_price") == 1.17 and results.energy.year.fuel > 0
    ana.type(project, "costs.initial.genset.unit_cost", "700")
    bought = evaluate(store.study_of(project))
    ana.type(project, "genset.is_owned", "Yes")
    spared = 700 * bought.sizes.genset_kw * 1.05  # with the contingency
    assert evaluate(store.study_of(project)).costs.initial_total == pytest.approx(bought.costs.initial_total - spared)


@pytest.mark.parametrize(("own_kw", "kept_kw"), [(None, 16), (12.0, 12)])
def test_the_genset_that_a_site_has_is_the_base_cases_unless_another_is_typed(ana, own_kw, kept_kw):
    base_case = {"kind": "genset", "power_kw": 16}
    project = ana.create(example("hybrid", genset={"power_kw": own_kw}, base_case=base_case, finance={"life_years": 4}))
    ana.type(project, "genset.is_owned", "Yes")
    assert stored(project, "genset.power_kw") == kept_kw


@pytest.mark.parametrize("row", [None, {"name": "Genset", "unit_cost": 450, "per": "genset_kw", "quantity": 0}])
def test_an_owned_genset_with_no_purchase_is_priced_once_it_is_not_owned(ana, row):
    start(ana, "business")
    project = Project.objects.get()
    ana.send(project, *ops_of(ana.get(project, "sheet/energy/").text, "Add a genset for power cuts"))
    ana.type(project, "genset.is_owned", "Yes")
    ana.type(project, "costs.periodic.genset.unit_cost", "450")
    ana.send(project, {"op": "put", "key": "costs.initial.genset", "value": None})
    if row:
        ana.send(project, {"op": "put", "key": "costs.initial.genset", "value": row})
    ana.type(project, "genset.is_owned", "No")
    assert [stored(project, f"costs.initial.genset.{name}") for name in ("quantity", "unit_cost")] == [1, 450]


@pytest.mark.parametrize("control", ["button", "cell"])
def test_a_gensets_sample_price_is_for_its_size_whatever_adds_it(ana, control):
    start(ana, "business")
    project = Project.objects.get()
    study = store.study_of(project).to_dict()
    study = Study.from_dict(study | {"demand": {"source": "series"}, "series": {"load": {"power_kw": [60.0] * 8760}}})
    project = ana.create(study.with_inputs({"grid.random_outages": 50}).to_dict())
    if control == "cell":
        ana.type(project, "genset.enabled", "Yes")
    else:
        ana.send(project, *ops_of(ana.get(project, "sheet/energy/").text, "Add a genset for power cuts"))
    assert stored(project, "costs.initial.genset.unit_cost") == 470  # 880 × (60 ÷ 7.5)^-0.3


def test_a_hybrid_keeps_the_genset_that_the_site_has(ana):
    start(ana, "hybrid", "Maun")
    project = Project.objects.get()
    ana.type(project, "genset.power_kw", "20")
    bought = evaluate(store.study_of(project)).costs.initial_total
    [row] = [row for row in store.study_of(project).costs.initial if row.per == "genset_kw"]
    ana.type(project, "genset.is_owned", "Yes")
    study = store.study_of(project)
    results = evaluate(study)
    assert results.costs.initial_total == pytest.approx(bought - 20 * row.unit_cost * (1 + study.costs.contingency))
    assert "genset.is_owned" not in {warning.key for warning in results.warnings}
    assert "genset.power_kw" not in optimise(study)["best"]["inputs"]
    assert "Genset, already owned" in ana.get(project, "report/").text
    ana.type(project, "genset.is_owned", "No")
    assert evaluate(store.study_of(project)).costs.initial_total == pytest.approx(bought)


def test_an_outgrown_inverter_is_resized_too(ana):
    start(ana, "stand-alone", "Kano")
    project = Project.objects.get()
    ana.type(project, "demand.daily_kwh", "50")
    ana.send(project, *ops_of(resized(ana, project), "Use this design"))
    assert evaluate(store.study_of(project)).years.served_share[0] >= 0.99


def test_a_village_has_water_in_hand(ana):
    start(ana, "water", "Nairobi", {"people": "800", "depth": "45 m"})
    pump = store.study_of(Project.objects.get()).pump
    assert pump.suction_head_m == 45 and pump.tank_m3 >= 48  # 800 × 40 L for a day and a half


@pytest.mark.parametrize(
    "supply, expected",
    [
        ("gasoline", {"base_case.fuel": "gasoline", "base_case.fuel_price": 0.4, "base_case.fuel_per_kwh": 0.6}),
        ("butane", {"base_case.fuel": "butane", "base_case.fuel_price": 0.4, "base_case.fuel_per_kwh": 0.43}),
        ("grid", {"base_case.kind": "electric_pump", "finance.energy_price_per_kwh": 0.4}),
    ],
)
def test_todays_pump_may_run_on_something_other_than_diesel(ana, supply, expected):
    answers = {"supply": supply, "diesel": "left from before"}
    refused = start(ana, "irrigation", "Agadir", answers, currency="USD")
    assert refused.status_code == 400 and "we have no sample for it" in refused.text
    start(ana, "irrigation", "Agadir", answers | {supply: "0.4"}, currency="USD", rain="0")
    project = Project.objects.get()
    assert {key: stored(project, key) for key in expected} == expected
    assert project.npv > 0 and ana.get(project, "report/").status_code == 200


@pytest.mark.parametrize("fuel", ["diesel", "gasoline", "butane"])
def test_an_engine_pump_costs_about_as_much_to_replace_as_the_solar_one(ana, fuel):
    start(
        ana,
        "irrigation",
        "Agadir",
        {"supply": fuel, fuel: "4", "depth": "60"},
        rain="0",
        currency="MAD",
        rate="10",
        inflation="2.5",
    )
    project = Project.objects.get()
    solar = sum(line.amount for line in evaluate(store.study_of(project)).costs.periodic)
    assert solar / 1.5 < stored(project, "base_case.replacement_cost") < 1.5 * solar
    assert "base_case.replacement_cost" in samples_of(project)


@pytest.mark.parametrize("name", ["irrigation", "roof"])
def test_the_best_design_of_a_study_with_no_battery_is_not_out_of_date(name):
    study = Study.from_dict(example(name, method="hourly"))
    searched = study.with_inputs({"battery.capacity_kwh": 0.0})  # as Find the best design has it
    record = last_search.record(searched, {}, {"array.power_kwp": 9.0})
    assert last_search.changed_since(study.with_inputs({last_search.KEY: record}), {}) == []


def samples_of(project):
    project.refresh_from_db()
    return sample_prices(state_of(store.study_of(project)))


def test_a_price_typed_on_the_first_page_is_no_sample_though_it_equals_one(ana):
    start(ana, answers={"price": "0.25"}, currency="USD")
    samples = samples_of(Project.objects.get())
    assert "finance.energy_price_per_kwh" not in samples and "finance.export_price_per_kwh" in samples


def test_a_price_typed_in_a_cell_is_no_sample_though_it_equals_one(ana, house):
    row = house.document["costs"]["initial"][0]
    assert row["name"] in samples_of(house)["costs.initial"] and "finance.energy_price_per_kwh" in samples_of(house)
    ana.type(house, "finance.energy_price_per_kwh", "0.18")  # the business's sample
    key = f"costs.initial.{row['id']}.unit_cost"
    ana.type(house, key, str(row["unit_cost"]))
    samples = samples_of(house)
    assert "finance.energy_price_per_kwh" not in samples and row["name"] not in samples["costs.initial"]


@pytest.mark.parametrize(("typed", "is_told"), [("2.4", False), ("1", True)])
def test_a_typed_peak_stands_unless_it_cannot_supply_the_energy(ana, typed, is_told):
    page = ana.client.get(start(ana, "hybrid", "Maun", {"use": "57.6", "peak": typed}).url, follow=True).text
    results = evaluate(store.study_of(Project.objects.get()))
    assert (results.sizes.inverter_kw, results.demand.peak_ac_kw) == pytest.approx((2.4, 2.4))
    assert ("the load is taken as level, at 2.4 kW" in page) == is_told


def test_a_replacement_keeps_to_its_quote_through_a_new_name_and_keeps_its_price_without_it(ana):
    start(ana, "house")
    project = Project.objects.get()
    [quote] = [f"costs.initial.{row['id']}" for row in stored(project, "costs.initial") if row["name"] == "Inverter"]
    ana.type(project, f"{quote}.name", "String inverter", sheet="costs")
    ana.type(project, f"{quote}.unit_cost", "222", sheet="costs")
    assert evaluate(store.study_of(project)).costs.periodic[0].unit_cost_used == 222
    ana.send(project, {"op": "put", "key": quote, "value": None}, sheet="costs")
    assert stored(project, "costs.periodic")[0]["unit_cost"] == 222
