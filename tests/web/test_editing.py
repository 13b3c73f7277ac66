import html
import json
import re

import pytest

from pvproject.projects.models import Role
from pvproject.projects.storage import store
from pvproject.sheets.declaring.registry import sheets
from tests.studies import EXAMPLES, example, random_study
from tests.web.conftest import stored


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("array.power_kwp", "0,15", 0.15),
        ("array.power_kwp", "2.5 kWp", 2.5),
        ("array.power_kwp", "", None),
        ("battery.capacity_ah", "1 200", 1200),
        ("battery.capacity_ah", "1,200.5", 1200.5),
        ("array.array_losses", "15%", 0.15),
        ("array.array_losses", "7", 0.07),
        ("site.latitude_deg", "38 S", -38),
        ("site.albedo.2", "25%", 0.25),
        ("loads.r1.current", "DC", "dc"),
        ("genset.enabled", "False", False),
        ("name", "a\x00b", "a b"),
    ],
)
def test_typing_is_understood_and_saved(ana, project, key, text, value):
    assert ana.type(project, key, text).status_code == 200
    assert (stored(project, key), project.drafts) == (value, {})


def test_an_ambiguous_number_follows_the_browser_and_says_so(ana, project):
    assert "Read as 1200" in ana.type(project, "battery.capacity_ah", "1,200").text
    ana.client.defaults["HTTP_ACCEPT_LANGUAGE"] = "pt-BR,pt;q=0.9"
    assert 'value="1,2"' in ana.type(project, "battery.capacity_ah", "1,200").text


def test_a_bad_value_stays_in_its_cell_and_spares_the_others(ana, project):
    ana.send(
        project,
        {"op": "type", "key": "array.array_losses", "text": "120"},
        {"op": "type", "key": "array.power_kwp", "text": "2"},
    )
    assert (stored(project, "array.array_losses"), stored(project, "array.power_kwp")) == (0.1, 2)
    page = ana.get(project, "sheet/energy/").text
    assert 'value="120"' in page and "Must be 0 to 99 %" in page and "Results are out of date" in page
    refused = ana.get(project, "workbook/")
    assert refused.status_code == 409 and f'href="{project.get_absolute_url()}"' in refused.text
    assert "out of date" not in ana.type(project, "array.array_losses", "12").text


def test_a_clash_between_two_inputs_resolves_itself(ana, project):
    ana.type(project, "finance.debt_ratio", "50")
    assert "must not pass" in ana.type(project, "finance.debt_term_years", "30", sheet="finance").text
    ana.type(project, "finance.life_years", "30")
    assert (stored(project, "finance.debt_term_years"), project.drafts) == (30, {})


def test_a_row_is_added_once_removed_and_brought_back(ana, project):
    add = {"op": "put", "key": "loads.rx", "value": {}}
    ana.send(project, add, {"op": "type", "key": "loads.rx.power_w", "text": "40"}, add)
    assert [row["power_w"] for row in stored(project, "loads")] == [500, 40]
    reply = ana.send(project, {"op": "put", "key": "loads.r1", "value": None})
    assert "no longer there" in ana.type(project, "loads.r1.power_w", "7").text
    ana.send(project, *json.loads(html.unescape(re.search('data-undo="(.*?)"', reply.text)[1])))
    assert [row["power_w"] for row in stored(project, "loads")] == [500, 40]


def test_a_row_of_months_is_pasted_down_its_column(ana, project):
    ana.send(project, {"op": "paste", "key": "site.ghi_kwh_m2_d.0", "text": "\t".join(["5,125"] + ["4,5"] * 11)})
    assert stored(project, "site.ghi_kwh_m2_d") == [5.125] + [4.5] * 11


def test_a_pasted_block_adds_rows_and_reports_what_did_not_fit(ana, project):
    paste = {"op": "paste", "key": "loads.r1.name", "text": "Lamp\t4\t9\t5\r\nFan\t2\t50\t8\r\n", "id": "a"}
    ana.send(project, paste, paste)
    assert [(row["name"], row["power_w"]) for row in stored(project, "loads")] == [("Lamp", 9), ("Fan", 50)]
    assert "1 pasted value had" in ana.send(project, {"op": "paste", "key": "site.air_temp_c.11", "text": "1\n2"}).text


@pytest.mark.parametrize(
    "op",
    [
        {"op": "put", "key": "array.nothing", "value": 1},
        {"op": "put", "key": "array.slope_deg", "value": 500},
        {"op": "put", "key": "loads.rx", "value": 5},
        {"op": "put", "key": "loads", "value": "x"},
        {"op": "type", "key": "array", "text": "1"},
        {"op": "type", "key": "site.air_temp_c.12", "text": "1"},
        {"op": "paste", "key": "site.air_temp_c.x", "text": "1\n2"},
        {"op": "paste", "key": "loads.r1.name", "text": "a\n" * 600},
    ],
)
def test_nonsense_is_reported_and_changes_nothing(ana, project, op):
    before = project.document
    assert 'class="notice error"' in ana.send(project, op).text
    assert project.document == before


def test_switching_system_and_back_keeps_every_input(ana, project):
    before = project.document
    for key, away, back in [("application", "pumping", "off_grid"), ("genset.enabled", "No", "Yes")]:
        ana.type(project, key, away)
        ana.type(project, key, back)
    assert project.document == before and project.version == 4


def test_users_text_stays_text(ana, project):
    markup = '"><script>x</script>'
    for key in ("name", "site.name", "loads.r1.name", "loads.r1.power_w", "costs.initial.r1.name", "array.module"):
        ana.type(project, key, markup)
    ana.type(project, "finance.currency", "<script>")
    for page in [ana.client.get("/"), *(ana.get(project, f"sheet/{slug}/") for slug in sheets())]:
        assert page.status_code == 200 and "<script>" not in page.text


@pytest.mark.parametrize("source", [*EXAMPLES, *range(16)])
def test_every_sheet_shows_for_every_kind_of_system(ana, source):
    project = ana.create(example(source) if source in EXAMPLES else random_study(source))
    for slug in sheets():
        page = ana.get(project, f"sheet/{slug}/")
        assert page.status_code == 200 and not re.search(r">(nan|None|inf|none)<", page.text)
        ids = re.findall(r' id="(.*?)"', page.text)
        assert len(ids) == len(set(ids))


def test_what_was_typed_on_the_way_to_a_bad_value_is_not_kept(ana, project):
    for text in ("1.5", "1.5 kg"):
        reply = ana.type(project, "loads.r1.power_w", text, was="500", sheet="resource")
    assert stored(project, "loads.r1.power_w") == 500 and "in W, and kg cannot be converted" in reply.text


MONTH_NAMES = ["Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Jan", "Feb", "Mar", "Apr", "May", "Jun"]


@pytest.mark.parametrize(
    ("text", "sun", "air"),
    [
        ("\n4.1\n4.2\n", [6.33, 4.1], [23.3, 22]),
        ("GHI\tTemp\n4.1\t11\n4.2\t12\n", [4.1, 4.2], [11, 12]),
        ("".join(f"{month}\t4.{n}\t1{n}\n" for n, month in enumerate(MONTH_NAMES)), [4.6, 4.7], [16, 17]),
        ("\tFeb\tJan\nSun\t4.2\t4.1\nAir\t12\t11", [4.1, 4.2], [11, 12]),
        ("".join(f"{month}\t5\t20\n" for month in range(1, 13)), [5, 5], [20, 20]),
    ],
)
def test_pasted_months_land_where_they_belong(ana, project, text, sun, air):
    ana.send(project, {"op": "paste", "key": "site.ghi_kwh_m2_d.0", "text": text})
    site = stored(project, "site")
    assert (site["ghi_kwh_m2_d"][:2], site["air_temp_c"][:2], site["month_used"][0]) == (sun, air, 1)


@pytest.mark.parametrize(("text", "value"), [("INR 30,000", 30_000), ("450 inr", 450), ("INR -", 0), ("INR -20", -20)])
def test_a_price_may_carry_the_projects_currency(ana, project, text, value):
    ana.type(project, "finance.currency", "INR")
    ana.type(project, "costs.initial.r1.unit_cost", text)
    assert stored(project, "costs.initial.r1.unit_cost") == value and not project.drafts


def test_a_list_is_pasted_by_its_headings(ana, project):
    text = (
        "Quantity\tItem\tSupplier\tUnit cost USD\tPer\tUnits\tAmount USD\n"
        "2\tGuard\tAcme\t150\titem\t2.00\t300\nTotal\t\t\t\t\t\t300"
    )
    answers = {"is_previewed": "yes", "rest_of_annual": "stays"}
    reply = ana.send(project, {"op": "paste", "key": "costs.annual.r1.name", "text": text, "id": "a", "value": answers})
    assert [(row["name"], row["quantity"], row["unit_cost"]) for row in stored(project, "costs.annual")] == [
        ("Guard", 2, 150),
        ("Genset servicing", 1, 0.15),  # the example's second row, which the pasted total must not reach
    ]
    assert not project.drafts and "1 pasted value had no input cell" in reply.text


def test_values_are_pasted_by_their_labels(ana, project):
    text = "Inflation\t4\t%\nProject life\t20\tyears"
    ana.send(project, {"op": "paste", "key": "finance.discount_rate", "text": text, "id": "a"}, sheet="finance")
    assert [stored(project, f"finance.{name}") for name in ("life_years", "discount_rate", "inflation")] == [
        20,
        0.1,
        0.04,
    ]


def test_a_threshold_does_not_outlive_its_indicator(ana, project):
    ana.type(project, "risk.threshold", "50000")
    ana.type(project, "risk.indicator", "Equity payback")
    assert stored(project, "risk.threshold") is None


def test_sample_prices_in_another_currency_are_pointed_out(ana):
    project = ana.create(example("pump"))
    assert "still samples" not in ana.get(project, "sheet/costs/").text
    assert "samples, from rough 2024 US dollars: Site survey;" in ana.get(project, "report/").text
    ana.type(project, "finance.currency", "INR")
    assert ", Upkeep, Base case" in ana.get(project, "sheet/costs/").text
    assert "still samples in US dollars, not in INR" in ana.get(project, "report/").text
    assert ", Upkeep, Base case" not in ana.type(project, "costs.annual.r1.unit_cost", "12000", sheet="costs").text


def test_a_warning_is_flagged_on_every_sheet(ana):
    project = ana.create(example("clinic"))
    assert "to check" not in ana.get(project, "sheet/finance/").text
    reply = ana.type(project, "inverter.efficiency", "50", sheet="finance")
    assert 'Energy Model <span class="flag warning" title="Unusual: most projects have 90 to 98%' in reply.text


def test_a_viewers_other_tab_follows_their_what_if(project, person):
    viewer = person("vic")
    project.members.create(user=viewer.user, role=Role.VIEWER)
    assert viewer.get(project, "sheet/risk/", since="0").status_code == 204
    stamp = re.search(r'data-stamp="(.*?)"', viewer.type(project, "array.power_kwp", "5").text)[1]
    assert [viewer.get(project, "sheet/risk/", since=since).status_code for since in ("0", stamp)] == [200, 204]


def test_removing_a_row_that_a_colleague_has_since_filled_is_a_conflict(ana, project):
    ana.send(project, {"op": "put", "key": "costs.annual.new", "value": {}})
    ana.type(project, "costs.annual.new.unit_cost", "900", tab="other")
    reply = ana.send(project, {"op": "put", "key": "costs.annual.new", "value": None, "seen": 1})
    assert "ana has just changed the same thing" in reply.text and stored(project, "costs.annual.new.unit_cost") == 900


@pytest.mark.parametrize("headings", ["Appliance\tQuantity\tPower W", "Device\tQty\tWatts"])
def test_a_pasted_list_takes_the_users_own_number_format(ana, project, headings):
    reply = ana.send(project, {"op": "paste", "key": "loads.r1.name", "text": f"{headings}\nKiln\t1\t1,200", "id": "a"})
    assert stored(project, "loads.0.power_w") == 1200 and "“1,200” was read without decimals" in reply.text


def test_a_hidden_sample_price_that_the_genset_follows_is_pointed_out(ana):
    project = ana.create(example("neuquen", base_case={"kind": "primary_batteries"}, finance={"currency": "KES"}))
    assert " and Genset fuel price. Replace them" in ana.get(project, "sheet/costs/").text


KEEPING = {"value": {"is_previewed": "yes", "rest_of_loads": "stays"}}


def rows_of(count):
    return [{"op": "put", "key": f"loads.x{n}", "value": {"name": f"Lamp {n}"}} for n in range(count)]


@pytest.mark.parametrize(
    "ops",
    [
        [*rows_of(500), {"op": "put", "key": "demand.source", "value": "shape"}],
        [{"op": "paste", "key": "loads.r7.name", "text": "Lamp\t1\t9\n" * 500, "id": "a"} | KEEPING],
        [
            {"op": "paste", "key": "loads.r7.name", "text": "Device\tQty\tWatts\n" + "Lamp\t1\t9\n" * 500, "id": "a"}
            | KEEPING
        ],
    ],
    ids=["added", "pasted", "pasted with headings"],
)
def test_rows_that_do_not_all_fit_are_refused_at_once(ana, ops, monkeypatch):
    project = ana.create(example("neuquen", loads=[{"name": "Fan", "power_w": 5}] * 7))
    before, readings, read = project.document, [], store.study_of
    monkeypatch.setattr(store, "study_of", lambda *given: readings.append(1) or read(*given))
    reply = ana.send(project, *ops)
    assert project.document == before and not project.drafts
    assert re.search("Not changed. A list holds at most 500 rows, and this would make it 50[67]", reply.text)
    assert len(readings) <= 2  # and not once for each row


def test_a_full_list_can_be_replaced_by_another(ana, project):
    ana.send(project, *rows_of(500), {"op": "put", "key": "loads.r1"})
    text = "Device\tQty\tWatts\n" + "Fan\t1\t9\n" * 500
    paste = {"op": "paste", "key": "loads.x0.name", "text": text, "id": "a"}
    for _sent in range(2):
        assert "data-unsaved" not in ana.send(project, paste).text
        assert [row["name"] for row in stored(project, "loads")] == ["Fan"] * 500


def test_a_button_sets_all_its_values_or_none(ana, project):
    ana.send(
        project,
        {"op": "put", "key": "array.power_kwp", "value": 4},
        {"op": "put", "key": "array.slope_deg", "value": 500},
    )
    assert stored(project, "array.power_kwp") == 1


def test_pasted_paragraphs_are_one_remark(ana, project):
    ana.send(project, {"op": "paste", "key": "report.notes", "text": "First.\r\n\r\nSecond.\r\n"})
    assert stored(project, "report.notes") == "First.\n\nSecond."
    assert "<p>First.</p>\n\n<p>Second.</p>" in ana.get(project, "report/").text


def test_remarks_that_are_too_long_stay_whole_in_their_cell(ana, project):
    page = ana.type(project, "report.notes", text := "Words. " * 1000 + "End", sheet="summary").text
    assert text in page and "At most 2000 characters" in page


def test_every_value_that_lost_its_cell_is_quoted(ana, project):
    reply = ana.send(project, *({"op": "type", "key": f"loads.x{n}.power_w", "text": f"70{n}"} for n in range(9)))
    assert all(f"“70{n}”" in reply.text for n in range(9))


@pytest.mark.parametrize(("first", "second", "mine"), [("4..5", "3", "3 kWp"), ("3", "4..5", "“4..5”")])
def test_a_value_that_cannot_be_used_is_still_a_conflict(ana, project, first, second, mine):
    ana.type(project, "array.power_kwp", first, tab="other", seen=0, was="1")
    [conflict] = ana.type(project, "array.power_kwp", second, seen=0, was="1").context["conflicts"]
    assert conflict["mine"] == mine and f'value="{first}"' in ana.get(project, "sheet/energy/").text
    assert f'value="{second}"' in ana.send(project, *json.loads(conflict["keep"])).text


def test_an_edit_that_arrives_late_does_not_replace_a_later_one(ana, project):
    ana.type(project, "array.power_kwp", "35", serial=2, seen=0)
    ana.type(project, "array.power_kwp", "3", serial=1, seen=0)
    assert stored(project, "array.power_kwp") == 35


def test_a_removed_row_leaves_no_record_of_who_changed_it(ana, project):
    ana.send(project, *rows_of(11))
    ana.send(project, *({"op": "type", "key": f"loads.{row}.power_w", "text": "7"} for row in ("x1", "x10")))
    ana.send(project, *({"op": "put", "key": f"loads.x{n}"} for n in range(10)))
    assert {key for key in project.touched if key.startswith("loads")} == {"loads.x10", "loads.x10.power_w"}
