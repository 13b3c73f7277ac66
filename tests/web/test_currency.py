import html
import json
import re
from copy import deepcopy

import pytest

from engine.study import converted, schema
from pvproject.number_format import NumberFormat
from pvproject.projects.document import get
from pvproject.projects.models import Role
from pvproject.projects.storage import store
from pvproject.sheets.declaring.registry import declarations
from pvproject.workbook.upload.merging import Merge
from pvproject.workbook.upload.reading import Returned
from tests.studies import example
from tests.web.conftest import stored, undo_of

EACH = {"is_previewed": "yes", "prices_are": "each"}  # a paste's answers
MODULES = "costs.initial.m.unit_cost"


def test_the_schema_marks_as_money_just_what_the_sheets_show_in_a_currency():
    """A new amount needs the type Money or Price, or an exchange rate would pass it by."""
    shown = {key for key, places in declarations().items() if any("{currency}" in place[2].unit for place in places)}
    assert shown == {key for key, spec in schema().specs.items() if spec.is_money and not spec.is_record}


def offered(person, project, **query):
    """At the study's own inflation, so that only amounts change."""
    query["inflation"] = f"{100 * stored(project, 'finance.inflation'):g}"
    ops = re.search(r'data-ops="([^"]*)"', person.get(project, "convert/", **query).text)[1]
    return json.loads(html.unescape(ops))


def convert(person, project, **query):
    """Presses the preview's button."""
    return person.send(project, *offered(person, project, **query), sheet="costs")


@pytest.fixture
def roof(ana):
    return ana.create(example("roof", finance={"energy_price_per_kwh": 0.12}))


def test_the_place_proposes_its_currency_and_no_rate(ana, roof):
    assert "Convert to ZAR" in ana.get(roof, "sheet/costs/").text
    dialog = ana.get(roof, "convert/").text
    assert 'value="ZAR"' in dialog and "data-ops" not in dialog
    convert(ana, roof, currency="zar", rate="18,5 ZAR")
    assert (stored(roof, "finance.currency"), stored(roof, "finance.energy_price_per_kwh")) == ("ZAR", 2.22)
    page = ana.get(roof, "sheet/costs/").text
    assert "Convert to ZAR" not in page and "1 USD = 18.5 ZAR" in page and "in US dollars" not in page


def test_a_converted_price_is_shown_to_six_figures_and_kept_whole(ana):
    tariff = {"energy_rates": [{"name": "Peak", "hours": "10-14", "price": 0.15749}], "fixed_per_month": 12.34}
    project = ana.create(example("house", tariff=tariff, finance={"currency": "USD"}))
    convert(ana, project, currency="XOF", rate="655.957")
    page = ana.get(project, "sheet/tariff/").text
    assert 'value="103.307"' in page and 'value="8,094.51"' in page and "103.3066" not in page
    assert project.document["tariff"]["energy_rates"][0]["price"] == 103.30666793


@pytest.mark.parametrize("rate", ["18.5", "1/1.0837", "41999.37"])
def test_a_conversion_is_undone_at_once_or_later(ana, roof, rate):
    before = deepcopy(roof.document)
    ana.send(roof, *undo_of(convert(ana, roof, currency="XYZ", rate=rate)))
    assert roof.document == before
    convert(ana, roof, currency="XYZ", rate=rate)
    convert(ana, roof, back="")
    assert roof.document == before


@pytest.mark.parametrize(
    ("currency", "rate", "cause"),
    [
        ("ZAR", "0", "The rate must be"),
        ("ZAR", "-2", "The rate must be"),
        ("ZAR", "lots", "not a number"),
        ("ZAR", "5%", "percentage cannot be used"),
        ("usd", "2", "already marked USD"),
        ("South African rand", "2", "finance.currency"),
    ],
)
def test_a_bad_rate_or_currency_is_named(ana, roof, currency, rate, cause):
    preview = ana.get(roof, "convert/", currency=currency, rate=rate).text
    assert cause in preview and "data-ops" not in preview


def test_an_amount_that_is_still_wrong_is_not_overwritten(ana, roof):
    ana.type(roof, "finance.energy_price_per_kwh", "0.1x")
    assert "First correct" in ana.get(roof, "convert/", currency="ZAR", rate="18").text


def test_a_workbook_from_before_the_conversion_is_converted_too(ana, roof):
    exported = store.study_of(roof, roof.document)
    workbook = Returned(exported, exported.with_inputs({"finance.grants": 1000}))
    convert(ana, roof, currency="ZAR", rate="18.5")
    merge = Merge(roof, workbook, NumberFormat())
    assert [(each.key, each.new) for each in merge.changes] == [("finance.grants", 18_500)]
    assert not merge.clashes()


@pytest.fixture
def house(ana):
    """In euros, with a record of the dollars that its samples came from."""
    prices = {"initial": [{"id": "m", "name": "Modules", "unit_cost": 300, "per": "array_kwp"}]}
    return ana.create(example("house", method="monthly", costs=prices))


def member(person, project, name, role):
    someone = person(name)
    project.members.create(user=someone.user, role=role)
    return someone


@pytest.fixture
def bo(person, house):
    return member(person, house, "bo", Role.EDITOR)


def in_view(person, project):
    """What a page that is open now stamps its operations with."""
    page = person.get(project, "sheet/costs/").context
    return {"currency": json.loads(page["currency"]), "seen": page["project"].version}


def new_row(row_id, text, **stamp):
    row = f"costs.initial.{row_id}"
    return {"op": "put", "key": row, "value": {}} | stamp, {
        "op": "type",
        "key": f"{row}.unit_cost",
        "text": text,
    } | stamp


def prices(project):
    return stored(project, "finance.currency"), [row["unit_cost"] for row in stored(project, "costs.initial")]


def test_what_is_saved_while_the_dialog_is_open_is_converted_too(ana, bo, house):
    ops = offered(ana, house, currency="CZK", rate="25")
    bo.type(house, MODULES, "410")
    bo.send(house, *new_row("x", "2,000"))
    for _sent in range(2):
        assert "data-unsaved" not in ana.send(house, *ops).text
        assert prices(house) == ("CZK", [10_250, 50_000])
    assert "Converted to CZK at 1 EUR = 25 CZK" in ana.get(house, "history/").text


def test_of_two_conversions_at_once_the_later_is_refused(ana, bo, house):
    ops = offered(bo, house, currency="PLN", rate="4")
    convert(ana, house, currency="CZK", rate="25")
    assert "Not converted to PLN" in bo.send(house, *ops).text and prices(house) == ("CZK", [7500])


@pytest.mark.parametrize(
    "ops",
    [
        [{"op": "type", "key": MODULES, "text": "2,000"}],
        [{"op": "put", "key": MODULES, "value": 2000}],
        [{"op": "paste", "key": "costs.initial.m.name", "text": "Modules\t2000", "id": "a", "value": EACH}],
        [{"op": "put", "key": "costs.initial.x", "value": {"unit_cost": 2000}, "index": 0}],
    ],
    ids=["typed", "a tool's", "pasted", "a row brought back"],
)
def test_an_amount_that_arrives_after_a_conversion_is_converted(ana, bo, house, ops):
    stamp = in_view(bo, house)
    convert(ana, house, currency="CZK", rate="25")
    assert "data-unsaved" not in bo.send(house, *(op | stamp for op in ops)).text
    assert prices(house)[1][0] == 50_000


def test_undoing_a_conversion_converts_what_was_added_since_and_what_is_on_its_way(ana, bo, house):
    way_back = undo_of(convert(ana, house, currency="CZK", rate="25"))
    bo.send(house, *new_row("x", "50,000"))
    in_crowns = in_view(bo, house)
    redo = undo_of(ana.send(house, *way_back))
    bo.send(house, *new_row("y", "1000", **in_crowns))
    assert prices(house) == ("EUR", [300, 2000, 40])
    ana.send(house, *redo)
    assert prices(house) == ("CZK", [7500, 50_000, 1000])


def test_undoing_an_edit_after_a_colleagues_conversion(ana, bo, house):
    way_back = undo_of(bo.type(house, MODULES, "410"))
    convert(ana, house, currency="CZK", rate="25")
    bo.send(house, *way_back)
    assert prices(house) == ("CZK", [7500])


def test_a_conflict_keeps_its_currency_until_it_is_answered(ana, bo, house):
    stamp = in_view(bo, house)
    ana.type(house, MODULES, "350")
    [conflict] = bo.type(house, MODULES, "410", **stamp).context["conflicts"]
    convert(ana, house, currency="CZK", rate="25")
    bo.send(house, *json.loads(conflict["keep"]))
    assert prices(house) == ("CZK", [10_250])


@pytest.mark.parametrize("arrives_first", [True, False])
def test_an_unusable_amount_names_its_currency_and_is_corrected_in_it(ana, bo, house, arrives_first):
    ops, stamp = offered(ana, house, currency="CZK", rate="25"), in_view(bo, house)
    steps = [lambda: ana.send(house, *ops), lambda: bo.type(house, MODULES, "4..10", **stamp)]
    for step in steps[::-1] if arrives_first else steps:
        step()
    assert house.drafts[MODULES]["text"] == "4..10 EUR"
    bo.type(house, MODULES, "410 EUR")
    assert (prices(house), house.drafts) == (("CZK", [10_250]), {})


@pytest.mark.parametrize(("text", "crowns"), [("€40", 1000), ("40 Kč", 40), ("$100", 2300), ("£40", None)])
def test_a_currency_that_is_typed_counts(ana, house, text, crowns):
    convert(ana, house, currency="CZK", rate="25")
    ana.type(house, MODULES, text)
    assert (stored(house, MODULES), bool(house.drafts)) == (crowns or 7500, not crowns)


def test_an_amount_is_typed_in_the_foreign_currency_once_that_has_a_price(ana, house):
    ana.type(house, "finance.foreign_currency", "CHF")
    ana.type(house, MODULES, "200 CHF")
    assert house.drafts
    ana.type(house, "finance.foreign_rate", "1.1")
    ana.type(house, MODULES, "200 CHF")
    assert (stored(house, MODULES), house.drafts) == (220, {})
    convert(ana, house, currency="CZK", rate="25")
    assert stored(house, "finance.foreign_rate") == 27.5


def test_a_table_copied_before_a_conversion_is_pasted_after_it(ana, house):
    convert(ana, house, currency="CZK", rate="25")
    ana.send(
        house,
        {
            "op": "paste",
            "key": "costs.initial.m.name",
            "text": "Item\tUnit cost EUR\nModules\t410",
            "id": "a",
            "value": EACH,
        },
    )
    assert prices(house) == ("CZK", [10_250])


def test_with_no_rate_the_author_is_asked(ana, bo, house):
    stamp = in_view(bo, house)
    ana.type(house, "finance.currency", "GBP")
    [asked] = bo.type(house, MODULES, "410", **stamp).context["unconverted"]
    assert (asked["text"], asked["was_in"], stored(house, MODULES)) == ("410", "EUR", 300)
    bo.send(house, *json.loads(dict(asked["choices"])["GBP"]))
    assert stored(house, MODULES) == 410
    ana.type(house, "costs.end_of_life_value", "5", **stamp)  # whoever renamed it knows what they mean
    assert stored(house, "costs.end_of_life_value") == 5


def test_edits_left_by_the_last_release_name_no_currency(ana, bo, house):
    bo.type(house, MODULES, "410", seen=0)
    as_values = {"finance.currency": "CZK", "finance.exchange_rate": 23, MODULES: 7500}
    ana.send(house, *({"op": "put", "key": key, "value": value, "seen": 0} for key, value in as_values.items()))
    assert prices(house) == ("CZK", [10_250])
    [asked] = bo.send(house, *new_row("x", "2000", seen=1)).context["unconverted"]
    bo.send(house, *json.loads(dict(asked["choices"])["EUR"]))
    assert prices(house) == ("CZK", [10_250, 50_000])


def seen_by(viewer, project, key):
    return get(json.loads(viewer.get(project, "study.json").text), key)


def test_a_what_if_follows_the_projects_conversion(ana, person, house):
    client = member(person, house, "vic", Role.VIEWER)
    client.type(house, "finance.energy_price_per_kwh", "0.50")
    convert(ana, house, currency="CZK", rate="25")
    assert seen_by(client, house, "finance.energy_price_per_kwh") == 12.5


def test_a_readers_own_conversion_takes_in_the_projects_later_amounts(ana, person, house):
    client = member(person, house, "vic", Role.VIEWER)
    convert(client, house, currency="CZK", rate="25")
    client.type(house, "finance.grants", "1000")
    ana.send(house, *new_row("x", "2000"))
    keys = ("finance.currency", "finance.grants", "costs.initial.x.unit_cost")
    assert [seen_by(client, house, key) for key in keys] == ["CZK", 1000, 50_000]
    assert prices(house) == ("EUR", [300, 2000])


def test_convert_back_offers_the_currency_just_left(ana, house):
    convert(ana, house, currency="CZK", rate="25")
    assert "Convert back to CZK" in convert(ana, house, currency="PLN", rate="0.16").text
    assert "Convert back to EUR" in convert(ana, house, back="").text
    convert(ana, house, back="")
    assert prices(house) == ("EUR", [300])


def test_a_restore_across_a_conversion(ana, bo, house):
    first = house.revisions.get().id
    convert(ana, house, currency="CZK", rate="25")
    exported, in_crowns = store.study_of(house), in_view(bo, house)
    ana.post(house, f"history/{first}/restore/")
    bo.send(house, *new_row("x", "50,000", **in_crowns))
    assert prices(house) == ("EUR", [300, 2000])
    merge = Merge(house, Returned(exported, exported.with_inputs({MODULES: 10_250})), NumberFormat())
    assert [(each.key, each.new) for each in merge.changes] == [(MODULES, 410)] and not merge.clashes()


def test_a_comparison_has_one_currency_on_each_axis(ana, house):
    crowns = ana.create(converted(store.study_of(house), "CZK", 25).to_dict())
    shillings = ana.create(example("roof", finance={"currency": "KES"}))
    page = ana.get(house, "compare/", **{"with": [crowns.id, shillings.id]})
    euros, other = page.context["comparison"].charts
    assert (euros.unit, other.unit) == ("EUR", "KES") and "1 EUR = 25 CZK" in page.text
    assert euros.series[1].values == pytest.approx(euros.series[0].values)
    assert ana.get(house, "compare/", xlsx="", **{"with": [crowns.id, shillings.id]}).status_code == 200


def test_whatever_leaves_out_an_unsaved_change_says_so(ana, house):
    ana.client.cookies[f"unsaved-{house.id}"] = "1"
    for path in ("sheet/summary/", "report/", "compare/"):
        assert "a change that is not saved" in ana.get(house, path).text
    for path in ("study.json", "workbook/", "hours.csv"):
        assert "out of date" in ana.get(house, path)["Content-Disposition"].replace("%20", " ")
    assert "out of date" not in ana.get(house, "sheet/costs/").text
