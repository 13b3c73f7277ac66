"""Templates, tariffs and price lists."""

import gzip
import io
import json
from datetime import UTC, datetime

import openpyxl
import pytest

from engine import Study
from engine.economics import price_of
from engine.study import converted, schema
from engine.world import search
from pvproject.projects import reuse
from pvproject.projects.document import get
from pvproject.projects.firms import study_in
from pvproject.projects.models import LibraryItem, Project
from pvproject.projects.storage import store
from pvproject.sheets.declaring.registry import declarations
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import starter
from tests.studies import DATA, example
from tests.web.conftest import stored

PRICE = "finance.energy_price_per_kwh"
# Nothing of these goes into a template, but the prices of a mini-grid's customers.
OF_THE_CLIENT = {
    "format", "name", "site", "more_arrays", "more_gensets", "grid", "loads", "demand", "customers", "bills",
    "added_loads", "expansion", "water_uses", "crops", "irrigation", "measured", "scoping", "emissions", "programme",
}  # fmt: skip


def saved(who, document, kind, **fields):
    who.post(who.create(document), "library/save/", kind=kind, name="Ours", **fields)
    return LibraryItem.objects.latest("saved")


def started(who, item, town, **answers):
    reply = who.client.post(f"/library/{item.id}/start/", {"town": town, "rain": "0", **answers})
    assert reply.status_code == 302, reply.context.get("objection") or reply.context["form"].errors
    return store.study_of(Project.objects.latest("updated"))


def applied(who, project, item, **data):
    spare = who.get(project, f"library/{item.id}/").context.get("spare", [])
    keep = [key for key, _list, _row, stays in spare if stays]
    return who.post(project, f"library/{item.id}/", **{"apply": "", "version": project.version, "keep": keep} | data)


def school(*lines):
    """2.5 kWp, 10 kWh and 2 kW, bought for these lump sums."""
    renewal = {"name": "New battery", "price_of": lines[0][0], "per": "battery_kwh", "every_years": None}
    costs = {"initial": [{"name": name, "unit_cost": price} for name, price in lines], "periodic": [renewal]}
    sizes = {"array.power_kwp": 2.5, "battery.capacity_ah": None, "battery.capacity_kwh": 10, "inverter.power_kw": 2}
    return Study.from_dict(example("clinic") | {"costs": costs}).with_inputs(sizes).to_dict()


def initial_prices(study):
    return [(row.unit_cost, row.per) for row in study.costs.initial]


def test_a_quotes_lump_sums_price_another_size_in_proportion(ana):
    source = school(("Batería de litio", 3000), ("Paneles", 1000), ("Inversor cargador", 800), ("Instalación", 500))
    expected = [(300, "battery_kwh"), (400, "array_kwp"), (400, "inverter_kw"), (200, "array_kwp")]
    larger = started(ana, saved(ana, source, "template"), "Riohacha", **{"stand-alone-use": "25"})
    assert initial_prices(larger) == expected and larger.array.power_kwp > 5
    assert price_of(larger, larger.costs.periodic[0]) == (300, 1, "battery_kwh")

    project = ana.create(starter(JOBS["stand-alone"], search("Lusaka", 1)[0]).study.to_dict())
    applied(ana, project, saved(ana, source, "price_list"))
    project.refresh_from_db()
    assert initial_prices(store.study_of(project)) == expected


def test_one_sum_for_a_plant_and_its_battery_gives_way_to_our_samples(ana):
    source = school(("Sistema solar llave en mano", 5300))
    ours = starter(JOBS["stand-alone"], search("Lusaka", 1)[0]).study
    new = started(ana, saved(ana, source, "template"), "Lusaka")
    assert initial_prices(new) == initial_prices(ours)
    assert [price_of(new, row) for row in new.costs.periodic] == [price_of(ours, row) for row in ours.costs.periodic]
    assert not study_in(saved(ana, source, "price_list")).costs.initial


def test_every_section_is_on_one_side_or_the_other():
    """A new section goes in `reuse.TEMPLATE`, or else above."""
    assert {*reuse.TEMPLATE, *reuse.OF_ONE_PROJECT} <= schema().specs.keys()
    assert set(schema().spec("").keys) - {key.partition(".")[0] for key in reuse.TEMPLATE} <= OF_THE_CLIENT


def test_a_template_holds_nothing_of_its_client_and_starts_elsewhere(ana):
    words = {"client": "Mercato Ltd", "recommendation": "Build it", "notes": "Valid for 30 days.\nMERCATO LTD owns it."}
    source = Study.from_dict(example("supermarket") | {"report": words}).with_inputs({"finance.grants": 12_345.0})
    item = saved(ana, source.to_dict(), "template")
    text = json.dumps(item.document).casefold()
    assert not any(each in text for each in ("mercato", "build it", "12345", str(source.site.latitude_deg)))
    blank = Study.from_dict({"site": item.document["site"]}).to_dict()
    assert all(item.document[name] == blank[name] for name in OF_THE_CLIENT & blank.keys())

    study = started(ana, item, "Nairobi", **{"business-use": "50000"})
    assert (study.bills.annual_kwh, round(study.site.latitude_deg), study.report.notes) == (
        50_000,
        -1,
        "Valid for 30 days.",
    )
    assert study.finance.currency == source.finance.currency and not study.grid.has_outages
    assert [row.price for row in study.tariff.energy_rates] == [row.price for row in source.tariff.energy_rates]
    *rows, genset = study.costs.initial  # the supermarket owned one, and the next client does not
    assert [row.unit_cost for row in rows] == [row.unit_cost for row in source.costs.initial]
    assert genset.per == "genset_kw" and not study.genset.is_owned
    assert study.optimiser.last_search.has_run and 0 < study.array.power_kwp < source.array.power_kwp


@pytest.mark.parametrize(
    ("name", "job", "key", "answers", "expected"),
    [
        ("house", "house", PRICE, {}, None),
        ("house", "house", PRICE, {"house-price": "40"}, 40),
        ("clinic", "stand-alone", "base_case.fuel_price", {}, None),
        ("neuquen", "hybrid", "base_case.fuel_price", {"hybrid-diesel": "200"}, 200),
        ("mini-grid", "mini-grid", "customers.2.tariff_per_kwh", {"mini-grid-households": "150"}, None),
        ("irrigation", "irrigation", "costs.initial.0.unit_cost", {"irrigation-depth": "20"}, None),
    ],
)
def test_a_price_is_the_templates_unless_it_is_typed(ana, name, job, key, answers, expected):
    source = converted(Study.from_dict(example(name)), "KES", 130)
    item = saved(ana, source.to_dict(), "template")
    study = started(ana, item, "Nairobi", **answers)
    assert item.job == job in JOBS and study.finance.currency == "KES"
    assert get(study.to_dict(), key) == pytest.approx(expected or get(source.to_dict(), key))


@pytest.mark.parametrize(
    ("job", "answers", "key", "expected"),
    [
        ("solar-farm", {"solar-farm-power": "5"}, "array.power_kwp", 5000),
        ("battery", {"battery-array": "4"}, "array.power_kwp", 4),
        ("water", {"water-supply": "gasoline", "water-gasoline": "1.7"}, "base_case.fuel_price", 1.7),
    ],
)
def test_a_template_asks_its_own_jobs_questions(ana, job, answers, key, expected):
    source = starter(JOBS[job], search("Windhoek", 1)[0]).study.with_inputs({"finance.discount_rate": 0.0625})
    study = started(ana, saved(ana, source.to_dict(), "template"), "Lusaka", **answers)
    assert (get(study.to_dict(), key), study.finance.discount_rate) == (expected, 0.0625)
    assert (study.owns_array, study.is_solar_farm) == (source.owns_array, source.is_solar_farm)


def test_a_template_keeps_the_ways_to_pay_but_no_sum_that_was_for_one_plant(ana):
    contract = {"kind": "lease", "price_per_kwh": 0.11, "payment_per_month": 900, "years": 15}
    source = example("roof") | {"contract": contract, "measured": {"energy_kwh": [14_000] * 12}}
    source["finance"] |= {"debt_grace_years": 2}
    study = started(ana, saved(ana, source, "template"), "Accra")
    assert (study.contract.price_per_kwh, study.contract.years, study.finance.debt_grace_years) == (0.11, 15, 2)
    assert study.finance.export_price_per_kwh_origin.kind == "sample"  # the roof, with no load, needed none
    assert study.leaves_out("contract.payment_per_month") and not any(study.measured.energy_kwh)


@pytest.mark.parametrize("kind", ["template", "price_list"])
def test_a_clients_short_name_stays_out_of_the_library(ana, kind):
    chapters = {"site": {"text": "The roof leaks."}, "risk": {"text": "The bathroom is dry.\nBath is dull."}}
    words = {"client": "The Acme Bakery Ltd", "scope": "For Acme's board.\nThe study covers PV.", "chapters": chapters}
    source = example("roof", site={"name": "Bath, England"}, report=words)
    origin = {"kind": "quote", "amount": 900, "year": 2026, "currency": "USD", "source": "Acme's builder"}
    source["costs"] = {"initial": [{"name": "Mending ACME roof", "unit_cost": 900, "unit_cost_origin": origin}]}
    source["costs"]["initial"].append({"name": "PV", "unit_cost": 700, "per": "array_kwp"})
    kept = study_in(saved(ana, source, kind))
    assert "acme" not in json.dumps(kept.to_dict()).casefold() and kept.costs.initial[0].unit_cost == 900
    said = [kept.report.scope, kept.report.chapters.site.text, kept.report.chapters.risk.text]
    assert said == (["The study covers PV.", "", "The bathroom is dry."] if kind == "template" else [""] * 3)


def test_sample_lump_sums_follow_the_size_and_the_firms_own_are_named(ana):
    source = starter(JOBS["business"], search("Windhoek", 1)[0]).study.to_dict()
    source["costs"]["initial"].append({"name": "Crane hire", "unit_cost": 900})
    study = started(ana, saved(ana, source, "template"), "Lusaka", **{"business-use": "1000000"})
    # Ten times the sample's demand, and 2,500 × 10^0.7 = 12,530.
    assert [row.unit_cost for row in study.costs.initial if row.per == "item"] == [13_000, 900]
    assert "this job: Crane hire." in ana.client.get("/").text


def test_a_stored_template_passes_through_the_migrations():
    document = json.loads(gzip.decompress((DATA / "format-1/study.json.gz").read_bytes()))
    assert study_in(LibraryItem(document=document)).genset.bus == "dc"


def test_a_price_list_replaces_the_samples_and_the_report_says_whose_it_is(ana):
    rows = [{"name": "Turnkey array", "unit_cost": 800, "per": "array_kwp"}]
    quote = example("roof") | {"costs": {"initial": rows}, "finance": {"currency": "EUR"}}
    item = saved(ana, quote, "price_list", source="Volt & Sons", date="2026-11-03")
    project = ana.create(converted(Study.from_dict(example("house")), "SEK", 10).to_dict())
    ana.send(project, {"op": "put", "key": "costs.initial.crane", "value": {"name": "Crane", "unit_cost": 900.0}})
    project.revisions.update(started=datetime(2026, 12, 1, 12, tzinfo=UTC))
    annual = stored(project, "costs.annual")
    assert applied(ana, project, item, rate="0").context["error"]
    assert applied(ana, project, item, rate="11.5", version=0).context["error"] and project.revisions.count() == 2
    applied(ana, project, item, rate="11.5")
    initial = stored(project, "costs.initial")
    assert [row["per"] for row in initial] == ["array_kwp", "battery_kwh", "item"] and initial[0]["unit_cost"] == 9200
    assert stored(project, "costs.annual") == annual
    study = store.study_of(project)
    assert all(price_of(study, row).unit_cost for row in study.costs.periodic)
    report = ana.get(project, "report/").text
    assert "Volt &amp; Sons, of 3 November 2026: Turnkey array." in report and "on 1 December 2026: Crane" in report
    ana.post(project, "library/source/", price="costs.initial.crane.unit_cost", source="Lift", date="2026-10-09")
    assert "Lift, of 9 October 2026: Crane." in ana.get(project, "report/").text


@pytest.mark.parametrize(
    ("name", "listed", "kept"),
    [
        ("resort", ["array_kwp"], {"inverter_kw", "array_inverter_kw"}),
        ("resort", ["array_kwp", "inverter_kw"], {"array_inverter_kw"}),
        ("house", ["array_kwp"], {"inverter_kw"}),
        ("house", ["array_kwp", "inverter_kw"], {"array_inverter_kw"}),
    ],
)
def test_a_price_list_leaves_no_inverter_free_on_the_ac_side(name, listed, kept):
    def study(bases, whose):
        rows = [{"id": f"r{at}", "name": whose + per, "unit_cost": 100, "per": per} for at, per in enumerate(bases)]
        document = example(name)
        return Study.from_dict(document | {"array": document["array"] | {"coupling": "ac"}, "costs": {"initial": rows}})

    ours = study(["array_kwp", "inverter_kw", "array_inverter_kw"], "Ours")
    stays = reuse.rows_not_in(study(listed, "Theirs"), ours).values()
    assert {row.per for row, is_kept in zip(ours.costs.initial, stays, strict=True) if is_kept} == kept


def test_a_tariff_replaces_the_projects_own(ana):
    source = Study.from_dict(example("supermarket"))
    item = saved(ana, source.to_dict(), "tariff", source="The city", date="2026-07-01")
    own = {"energy_rates": [{"name": "Old", "price": 1}], "contracted_demand": 7}
    project = ana.create(example("house") | {"tariff": own})
    costs = stored(project, "costs")
    applied(ana, project, item, rate="0.05")
    rate = 1 if item.currency == project.currency else 0.05
    prices = [row["price"] for row in stored(project, "tariff.energy_rates")]
    assert prices == pytest.approx([rate * row.price for row in source.tariff.energy_rates])
    assert (stored(project, "tariff.contracted_demand"), stored(project, "costs")) == (7, costs)
    assert "The city, of 1 July 2026" in ana.get(project, "report/").text


def test_the_workbook_dates_prices_and_a_contracts_price_has_a_source(ana):
    project = ana.create(example("factory") | {"method": "monthly"})
    project.revisions.update(started=datetime(2026, 12, 1, 12, tzinfo=UTC))
    ana.post(project, "library/source/", price="contract.price_per_kwh", source="Sunco", date="2026-10-09")
    tab = openpyxl.load_workbook(io.BytesIO(ana.get(project, "workbook/").content))["Assumptions & Sources"]
    said = " ".join(str(cell.value) for cell in tab["A"])
    assert "Sunco, of 9 October 2026: PPA price." in said and "on 1 December 2026" in said


def test_every_price_that_can_have_a_source_is_on_a_sheet():
    keys = [key.removesuffix("_origin") for key in schema().specs if key.endswith("_origin")]
    assert len(keys) > 30 and set(keys) <= declarations().keys()
