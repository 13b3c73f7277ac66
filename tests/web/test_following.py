"""An alternative differs from its original only in its own cells."""

import io
from importlib import import_module
from types import SimpleNamespace

import openpyxl
import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from engine import Study
from engine.study import HourlyLoad
from pvproject.projects.document import get
from pvproject.projects.models import Project, Role
from pvproject.projects.storage import series
from tests.studies import example
from tests.web.conftest import Person, stored

PRICE, QUOTE = "finance.energy_price_per_kwh", "costs.initial.r1.unit_cost"
ROWS = [{"name": "Modules", "unit_cost": 1000, "per": "array_kwp"}, {"name": "Permit", "unit_cost": 500}]


@pytest.fixture
def original(ana):
    roof = example("roof") | {"method": "monthly", "costs": {"initial": ROWS}}
    return ana.create(roof | {"finance": {"energy_price_per_kwh": 0.2, "debt_ratio": 0.5, "debt_rate": 0.05}})


def branch(who, project, name="Quote B"):
    who.post(project, "branch/", name=name)
    return Project.objects.get(name=name)


@pytest.fixture
def other(ana, original):
    other = branch(ana, original)
    ana.type(other, QUOTE, "900")
    return other


def seen(who, project, *keys):
    study = who.get(project, "study.json").json()
    return [get(study, key) for key in keys]


def own(who, project):
    return dict(who.get(project, "compare/").context["differences"].rows)


def put(who, project, key, value):
    who.send(project, {"op": "put", "key": key, "value": value})


def convert(who, project, currency, rate):
    who.send(project, {"op": "convert", "key": "finance.currency", "to": {"currency": currency, "rate": rate}})


def test_the_summary_and_the_list_have_the_corrected_price(ana, original, other):
    ana.post(original, "show-alternatives/", show=other.id)
    ana.type(original, PRICE, "0.4")
    listed = {each.id: each.npv for each in ana.client.get("/").context["page"]}
    assert listed[other.id] > listed[original.id]
    ana.type(original, PRICE, "0.3")
    ana.get(original, "sheet/summary/")
    assert (stored(other, PRICE), stored(other, QUOTE), other.name) == (0.3, 900, "Quote B")
    entry = ana.get(other, "history/").context["entries"][0]
    assert entry["revision"].author == "ana" and [row[1:] for row in entry["changes"]] == [
        ["0.4 USD/kWh", "0.3 USD/kWh"]
    ]


def test_a_cell_stays_its_own_until_it_is_put_back_or_typed_back(ana, original, other):
    for text in ("900", "1100"):
        ana.type(original, QUOTE, text)
        assert seen(ana, other, QUOTE) == [900]
    assert own(ana, other)[QUOTE][1:] == ["1,100 USD", "900 USD"]
    ana.post(other, "put-back/", key=QUOTE)
    assert stored(other, QUOTE) == 1100
    for text in ("0.5", "0.2"):
        ana.type(other, PRICE, text)
    ana.type(original, PRICE, "0.3")
    assert seen(ana, other, PRICE) == [0.3] and not own(ana, other)


def test_rows_come_and_go_but_never_twice_nor_with_another_meaning(ana, original, other):
    put(ana, other, "costs.initial.mine", {"name": "Crane", "unit_cost": 70.0})
    put(ana, original, "costs.initial.theirs", {"name": "Crane", "unit_cost": 80.0})
    put(ana, original, "costs.initial.fence", {"name": "Fence", "unit_cost": 10.0})
    put(ana, original, "costs.initial.r2", None)
    put(ana, original, "costs.initial.r1.per", "array_m2")

    def rows():
        return {row["name"]: (row["unit_cost"], row["per"]) for row in seen(ana, other, "costs.initial")[0]}

    wanted = {"Modules": (900, "array_kwp"), "Crane": (70, "item"), "Fence": (10, "item")}
    assert rows() == wanted and len(stored(other, "costs.initial")) == 3
    put(ana, original, "costs.initial.r1", None)
    assert rows() == wanted
    ana.post(other, "put-back/", key="costs.initial.r1")
    assert list(rows()) == ["Crane", "Fence"]


def test_an_upload_that_numbers_the_rows_afresh_and_a_restore(ana, original, other):
    first = original.revisions.get()
    study = Study.from_dict(
        original.document | {"series": {}, "costs": {"initial": [ROWS[1] | {"unit_cost": 600}, ROWS[0]]}}
    )
    file = SimpleUploadedFile("study.json", study.model_dump_json().encode())
    ana.post(original, "upload/", file=file, apply="revision")
    for permit in (600, 500):
        rows = seen(ana, other, "costs.initial")[0]
        assert {row["name"]: row["unit_cost"] for row in rows} == {"Modules": 900, "Permit": permit}
        ana.post(original, f"history/{first.id}/restore/")


def test_a_restored_alternative_says_what_no_longer_follows(ana, original, other):
    before = other.revisions.latest("id")
    ana.type(original, PRICE, "0.3")
    page = ana.client.post(f"/p/{other.id}/history/{before.id}/restore/", follow=True)
    assert own(ana, other)[PRICE][0] in str(list(page.context["messages"])[0]) and stored(other, PRICE) == 0.2


def test_an_imported_series_follows_and_outlives_the_original(ana, original, other):
    put(ana, original, "series.load", series.add(original, HourlyLoad(power_kw=[2.0] * 8760)))
    ana.post(original, "delete/")
    ana.post(original, "purge/")
    assert seen(ana, other, "series.load.power_kw.0") == [2] and Project.objects.get().original is None


def test_an_alternative_elsewhere_takes_none_of_the_originals_weather(ana, original, other):
    ana.type(other, "site.latitude_deg", "10")
    sun = stored(other, "site.ghi_kwh_m2_d")
    put(ana, original, "site.ghi_kwh_m2_d", [3.0] * 12)
    assert seen(ana, other, "site.ghi_kwh_m2_d") == [sun]


def test_a_conversion_of_either(ana, original, other):
    convert(ana, original, "GHS", 15)
    assert seen(ana, other, "finance.currency", QUOTE, PRICE) == ["GHS", 13_500, 3] and list(own(ana, other)) == [QUOTE]
    convert(ana, other, "EUR", 0.05)
    ana.type(original, PRICE, "4")
    assert seen(ana, other, "finance.currency", QUOTE, PRICE) == ["EUR", 675, 0.2]
    assert list(own(ana, other)) == ["finance.currency", QUOTE]
    ana.post(other, "put-back/", key="finance.currency")
    assert seen(ana, other, "finance.currency", QUOTE, PRICE) == ["GHS", 13_500, 4]


def test_amounts_with_no_rate_between_them_are_never_mixed(ana, original, other):
    for key, text in [("finance.currency", "KES"), (PRICE, "25"), ("array.slope_deg", "12")]:
        ana.type(original, key, text)
    assert seen(ana, other, "finance.currency", PRICE, "array.slope_deg") == ["USD", 0.2, 12]
    assert ana.get(other, "sheet/summary/").context["out_of_date"]
    convert(ana, other, "KES", 130)
    assert seen(ana, other, QUOTE, PRICE) == [117_000, 25]
    assert not ana.get(other, "sheet/summary/").context["out_of_date"]


def test_a_change_that_does_not_fit_waits_and_is_told(ana, original, other):
    ana.post(original, "show-alternatives/", show=other.id)
    ana.type(other, "finance.life_years", "15")
    ana.type(original, "finance.debt_term_years", "20")
    ana.type(original, PRICE, "0.3")
    assert seen(ana, other, "finance.debt_term_years", PRICE) == [10, 0.3]
    assert [each.is_out_of_date for each in ana.get(original, "sheet/summary/").context["options"]] == [False, True]
    assert 'id="behind"' in ana.get(other, "sheet/energy/").text
    assert 'id="behind"' not in ana.type(other, "finance.life_years", "22").text
    assert stored(other, "finance.debt_term_years") == 20


@pytest.mark.parametrize("shared", [0, 1])
def test_nothing_passes_while_the_editors_differ(ana, original, other, person, shared):
    bo, project = person("bo"), (original, other)[shared]
    ana.type(original, PRICE, "0.3")
    assert "only while the same people may edit both" in ana.get(project, "share/").text
    ana.post(project, "share/member/", username="bo", role=Role.EDITOR)
    ana.type(original, PRICE, "0.4")
    assert seen(ana, other, PRICE) == [0.3] and ana.post(other, "put-back/", key=QUOTE).status_code == 409
    ana.post(project, "share/member/", username="bo", role=Role.VIEWER)
    assert seen(ana, other, PRICE) == [0.4]
    if project == other:
        ana.type(original, "name", "A secret")
        assert not any("secret" in bo.get(other, path).text for path in ("compare/", "sheet/costs/", "history/"))


def test_a_damaged_original_shuts_nobody_out_of_its_alternative(ana, original, other):
    Project.objects.filter(id=original.id).update(document={"site": 7})
    assert seen(ana, other, QUOTE) == [900] and ana.client.get("/").status_code == 200


def test_an_alternative_of_an_alternative(ana, original, other):
    third = branch(ana, other, "Quote B, steeper")
    ana.type(original, PRICE, "0.3")
    assert seen(ana, third, PRICE, QUOTE) == [0.3, 900]
    ana.post(other, "delete/")
    ana.post(other, "purge/")
    ana.type(original, PRICE, "0.4")
    assert seen(ana, third, PRICE, QUOTE) == [0.4, 900]
    ana.post(third, "stop-following/")
    ana.type(original, PRICE, "0.5")
    assert seen(ana, third, PRICE) == [0.4]


def test_typing_over_a_change_that_has_just_followed_asks_first(ana, original, other):
    version = other.version
    ana.type(original, PRICE, "0.3")
    [conflict] = ana.type(other, PRICE, "0.25", seen=version).context["conflicts"]
    assert conflict["who"] == "ana" and stored(other, PRICE) == 0.3


def test_a_stored_alternative_keeps_every_value_and_then_follows(ana, original, other):
    Project.objects.update(original=None, followed={})
    ana.type(original, PRICE, "0.3")
    migration = import_module("pvproject.projects.migrations.0010_alternatives_follow")
    migration.link_to_originals(apps, SimpleNamespace(connection=connection))
    ana.type(original, "array.slope_deg", "12")
    assert seen(ana, other, PRICE, QUOTE, "array.slope_deg") == [0.2, 900, 12]


def test_the_comparison_and_who_gets_it_in_a_workbook(ana, original, other):
    ana.type(other, "finance.discount_rate", "6")
    ana.type(other, "finance.life_years", "20")
    comparison, kwp = ana.get(original, "compare/").context["comparison"], original.array_kwp
    per_kwp = [cell.value for cell in dict(comparison.result_cells())["Price per kWp, USD/kWp"]]
    assert per_kwp == pytest.approx([1000 + 500 / kwp, 900 + 500 / kwp])
    assert "25; 20" in comparison.warnings[0] and "8; 6" in comparison.warnings[1]

    def labels(who, **query):
        book = openpyxl.load_workbook(io.BytesIO(who.get(original, "workbook/", **query).content), read_only=True)
        return {row[0] for row in book["Comparison"].values if row} if "Comparison" in book else set()

    client = Person()
    client.client.get(f"/s/{original.links.create(role=Role.LINK).token}/")
    quote = comparison.inputs[0][0]
    assert quote in labels(ana, **{"with": other.id}) and not labels(ana)
    ana.post(original, "show-alternatives/", show=other.id)
    shown = labels(ana)
    assert "Price per kWp, USD/kWp" in shown and quote not in shown and not labels(client, **{"with": other.id})
    ana.type(original, PRICE, "")  # so that there is no cash flow to draw
    assert labels(ana)


def test_the_history_names_the_original_only_to_those_who_may_open_it(ana, original, other, person):
    ben = person("ben")
    other.members.create(user=ben.user, role=Role.VIEWER)

    def first_event(who):
        return who.get(other, "history/").context["entries"][-1]["event"]

    assert original.name in first_event(ana) and original.name not in first_event(ben)
    original.members.create(user=ben.user, role=Role.VIEWER)
    assert original.name in first_event(ben)


def test_a_new_row_is_listed_with_its_headings(ana, other):
    text = "Permit\t500\titem\nCrane\t360\titem"
    answers = {"is_previewed": "yes", "rest_of_initial": "stays"}
    ana.send(other, {"op": "paste", "key": "costs.initial.r2.name", "text": text, "value": answers}, sheet="costs")
    [crane] = [texts[-1] for texts in own(ana, other).values() if "Crane" in texts[-1]]
    assert crane.startswith("Crane; Unit cost: 360") and "; No" not in crane
