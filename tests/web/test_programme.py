"""A programme on its sheet, behind a client's link, in the report and in workbooks."""

import html
import json
import re

import pytest

from engine import Study
from engine.programme import programme_results
from pvproject.languages.catalogues import speaking
from pvproject.number_format import NumberFormat
from pvproject.programme.tables import result_tables
from pvproject.projects.models import Role
from pvproject.projects.throttling import rate_limits
from pvproject.workbook.upload.reading import read_workbook
from tests.programmes import SMALL, programme, site
from tests.reports.office import contents, named, needs_office, opened, saved_again, stripped
from tests.web.conftest import Person, stored
from tests.web.dialogs import pasted
from tests.workers import take_turns

# At the clinic's prices a small system costs 4,620 and a large one 13,420: see tests/engine/test_programme.py.
SITES = [site("Zomba", "Small", count=3), site("Dedza", "Large", count=2, name="=1+1 <b>")]


@pytest.fixture
def posts(ana):
    return ana.create(programme(SITES, budget=50_000, shared_cost=1000))


def offered(reply, label):
    return json.loads(html.unescape(re.search(rf'data-ops="([^"]*)">{label}', reply.text)[1]))


def test_another_study_has_no_tab_block_or_chapter_for_it(ana, project):
    for path in ("sheet/resource/", "sheet/energy/", "report/"):
        assert "Programme" not in ana.get(project, path).text
    assert "Paste a list of sites" in ana.get(project, "programme/").text


def test_the_places_of_the_sites_are_in_the_readers_language():
    study = Study.from_dict(programme([site("15.40 S, 35.33 E", "Small"), site("Lusaka, Zambia", "Small")]))
    with speaking("fr"):
        [table] = [each for each in result_tables(study, programme_results(study)) if each.key == "sites"]
    near, abroad = (row.values["place"] for row in table.rows[:2])
    assert near.startswith("Environs") and abroad == "Lusaka, Zambie"


def test_a_pasted_list_brings_its_designs_and_can_replace_the_old_one(ana, posts):
    reply = ana.post(posts, "import-sites/", text="Name\tTown\tSize\nA\tDowa\tsmall\nB\tNeno\tHuge")
    ana.send(posts, *offered(reply, "Replace the list"), sheet="programme")
    assert [row["place"] for row in stored(posts, "programme.sites")] == ["Dowa", "Neno"]
    assert [row["name"] for row in stored(posts, "programme.designs")] == ["Small", "Large", "Huge"]
    assert "Sites" in ana.get(posts, "history/").text
    assert "Nothing was changed" in ana.post(posts, "import-sites/", text="Name\tQty\nA\tmany").text


def test_a_pasted_list_adds_no_twin_of_a_design_whose_name_is_spaced_otherwise(ana):
    project = ana.create(programme([], [SMALL | {"name": "Small  kit"}]))
    reply = ana.post(project, "import-sites/", text="Name\tTown\tSize\nA\tDowa\tSmall kit")
    assert [each["key"].split(".")[1] for each in offered(reply, "Use these sites")] == ["sites"]


def test_a_list_pasted_into_a_cell_is_read_by_its_headings(ana, posts):
    text = "Kit\tFacility\tLat\tLon\nLarge\tA\t-15.4\t35.3"
    pasted(ana, posts, "programme.sites.r2.name", text)
    assert [stored(posts, f"programme.sites.0.{key}") for key in ("place", "design")] == ["-15.4000, 35.3000", "Large"]


def test_the_verdict_follows_the_budget_and_never_hides_a_site_left_out(ana, posts):
    reply = ana.get(posts, "programme/")
    assert "5 systems cost 41,700 USD, within the budget of 50,000 USD with 8,300 USD to spare." in reply.text
    assert "=1+1 &lt;b&gt;" in reply.text
    ana.type(posts, "programme.sites.r1.place", "Zombba")
    for path in ("report/", "programme/"):
        reply = ana.get(posts, path)
        assert "3 systems are left out of every total" in reply.text and "within the budget" not in reply.text
    ana.send(posts, *offered(reply, "Zomba, Southern Region, Malawi"))
    ana.type(posts, "programme.budget", "30000")
    reply = ana.get(posts, "programme/")
    assert "11,700 USD over the budget" in reply.text and "the budget pays for the first 4 of them" in reply.text


@pytest.mark.parametrize("path", ["programme/", "report/", "programme.xlsx", "workbook/"])
def test_a_page_waits_for_long_work(ana, posts, settings, path):
    settings.AT_ONCE_S = 0
    waiting = ana.get(posts, path)
    assert waiting.status_code == 202
    assert waiting.text == "0.000" if path == "programme/" else waiting["Refresh"] and "<progress" in waiting.text
    take_turns()
    assert ana.get(posts, path).status_code == 200


def test_a_client_finds_the_results_waiting_and_a_what_if_leaves_them(ana, posts, monkeypatch):
    ana.get(posts, "programme/")
    client = Person()
    opening = client.client.get(f"/s/{posts.links.create(role=Role.LINK).token}/", follow=True)
    assert opening.request["PATH_INFO"].endswith("/summary/") and "5 systems cost USD\xa041,700" in opening.text
    client.type(posts, "programme.designs.r1.array_kwp", "2")  # 3 × 1.1 × 1,400 more
    assert "46,320 USD" in client.get(posts, "programme/").text
    client.post(posts, "forget-what-if/")
    monkeypatch.setattr("engine.programme.all_sites.outcome_of", None)
    assert "USD\xa041,700" in client.get(posts, "report/").text


def test_a_client_tries_another_budget_and_other_costs_and_nothing_is_saved(ana, posts, monkeypatch):
    client = Person()
    opening = client.client.get(f"/s/{posts.links.create(role=Role.LINK).token}/", follow=True)
    assert re.findall(r'type="range" id="try-(\w+)"', opening.text) == ["budget", "cost", "shared"]
    assert "USD\xa01,700 over the budget of USD\xa040,000" in client.get(posts, "sheet/summary/", budget=-20).text
    for path in ("sheet/summary/", "report/"):  # 1.2 × 40,700 + 500
        reply = client.get(posts, path, cost=20, shared=-50)
        assert "5 systems cost USD\xa049,340" in reply.text and "not the saved study" in reply.text
    monkeypatch.setattr("engine.programme.all_sites.outcome_of", None)
    assert "5 systems cost USD\xa041,700" in ana.get(posts, "sheet/summary/").text
    assert stored(posts, "programme.budget") == 50_000


def test_a_slider_that_starts_long_work_leads_to_the_page_that_waits(ana, posts, settings):
    settings.AT_ONCE_S = 0
    address = f"/p/{posts.id}/sheet/summary/?cost=10"
    assert ana.client.get(address, headers={"HX-Request": "true"})["HX-Redirect"] == address
    assert ana.client.get(address).status_code == 202


def test_the_hourly_limit_is_told(ana, posts, monkeypatch):
    monkeypatch.setitem(rate_limits.PER_HOUR, "programme", (0, 0))
    assert "Try again later" in ana.get(posts, "programme/").text


def test_it_survives_the_study_file_and_the_workbook(ana, posts):
    saved = Study.from_dict(ana.get(posts, "study.json").json()).programme
    assert [(row.place, row.count) for row in saved.sites] == [("Zomba", 3), ("Dedza", 2)]
    data = ana.get(posts, "workbook/").content
    assert read_workbook(data, NumberFormat()).changed.programme == saved
    book = opened(data)
    assert {"Programme", "Site by site", "Bill of quantities"} <= set(book.sheetnames)
    named(book, "programme_sites_place")[0].value, named(book, "programme_sites_count")[1].value = "Dowa", 7
    changed = read_workbook(stripped(book), NumberFormat()).changed.programme
    assert [(row.place, row.count) for row in changed.sites] == [("Dowa", 3), ("Dedza", 7)]


@needs_office
def test_libreoffice_works_the_totals_out_to_the_engines(ana, posts, tmp_path):
    data = ana.get(posts, "programme.xlsx").content
    [again] = saved_again([stripped(opened(data))], tmp_path)
    ours, theirs = contents(data, values=True), contents(again, values=True)
    formulas = [place for place, cell in contents(data).items() if str(cell).startswith("=") and place[1][0] != "A"]
    assert len(formulas) > 15
    assert {place: theirs[place] for place in formulas} == pytest.approx({place: ours[place] for place in formulas})
    assert theirs["Site by site", "A6"] == "=1+1 <b>"


def words(reply):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", reply.text)).split())


def test_the_budget_the_cost_and_the_gap_add_up_and_the_unfunded_are_marked(ana):
    project = ana.create(programme(SITES, budget=31_234, shared_cost=1011))
    report = ana.get(project, "report/")
    assert "cost USD 41,711, which is USD 10,477 over the budget of USD 31,234" in words(report)
    assert "and not for 1 of the 2 at =1+1 <b>." in words(report) and "Shared costs USD 1,011" in words(report)
    for reply in (report, ana.get(project, "programme/")):
        assert reply.text.count('<td class="bad">') == 1 and '<td class="bad">1 of 2</td>' in reply.text
    cells = contents(ana.get(project, "programme.xlsx").content, values=True)
    assert {"In the budget", "Yes", "1 of 2", "4 of 5"} <= {cells[at] for at in cells if at[0] == "Site by site"}


def test_the_target_that_is_missed_is_named(ana):
    lean = SMALL | {"array_kwp": 0.8, "battery_kwh": 2}
    target = {"reliability": 0.6, "max_outage_days": 1}
    project = ana.create(programme([site("Dedza", "Small")], [lean], optimiser=target))
    said = words(ana.get(project, "sheet/summary/"))
    assert "0 of 1 each to meet 60% of its demand, with at most 1 day short a year" in said
    assert "1 system misses the limit of 1 day short a year: At Dedza." in said and "misses the reliability" not in said
    assert "Reliable systems: 0 of 1, each to meet 60%" in str(contents(ana.get(project, "workbook/").content))
    ana.type(project, "programme.designs.r1.array_kwp", "0.1")
    assert "1 system misses the reliability target of 60% of the demand" in words(ana.get(project, "programme/"))


def test_an_inverter_that_cannot_run_the_largest_appliance_is_warned_of(ana):
    loads = [{"name": "Steriliser", "power_w": 1000, "hours_per_day": 4, "start_hour": 10}]
    project = ana.create(programme([site("Dedza", "Small")], [SMALL | {"inverter_kw": None}], loads=loads))
    for path in ("programme/", "report/"):  # half of the study's 4 kWh a day, so half of its peak
        assert "Steriliser (1 kW), is too much for the inverter of Small (0.500 kW)" in words(ana.get(project, path))
    ana.type(project, "programme.designs.r1.inverter_kw", "1")
    assert "is too much" not in ana.get(project, "programme/").text


@pytest.mark.parametrize(("coupling", "is_warned"), [("dc", True), ("ac", False)])
def test_a_genset_runs_that_appliance_where_everything_is_on_the_ac_side(ana, coupling, is_warned):
    loads = [{"name": "Steriliser", "power_w": 1000, "hours_per_day": 4, "start_hour": 10}]
    genset = {"enabled": True, "bus": "dc", "fuel_price": 1}
    design = SMALL | {"inverter_kw": 0.5, "genset_kw": 2}
    study = programme([site("Dedza", "Small")], [design], loads=loads, genset=genset, array={"coupling": coupling})
    said = ana.get(ana.create(study), "programme/").text
    assert "1 system costs" in said and ("is too much" in said) == is_warned


@pytest.mark.parametrize(
    "name, phrases",
    [
        ("clinic", ["Battery LiFePO4", "facing the equator", "Battery replacement every", "from a genset on diesel"]),
        ("pump", ["Head before friction", "from a pump on diesel", "The programme avoids", "Emissions: IPCC"]),
        ("hybrid", ["that runs whenever there is any load"]),
        ("mini-grid", ["Customers Each, a day"]),
        ("roof", ["No demand is modelled", "The programme avoids"]),
    ],
)
def test_the_report_says_what_is_assumed_and_what_is_replaced(ana, name, phrases):
    said = words(ana.get(ana.create(programme([site("Dedza")], [], name)), "report/"))
    assert [phrase for phrase in ["What is assumed", *phrases] if phrase not in said] == []


def test_the_templates_sheets_do_not_pass_for_the_programmes(ana, posts, project):
    for path in ("sheet/summary/", "sheet/finance/"):
        assert re.search(r"Summary Programme Template for one site: Solar Resource", words(ana.get(posts, path)))
    assert "not of the programme" in ana.get(posts, "sheet/finance/").text
    assert "not of the programme" not in ana.get(posts, "sheet/programme/").text
    assert "emplate for one site" not in ana.get(project, "sheet/finance/").text


def test_the_tab_says_that_the_built_in_climate_is_provisional(ana, posts):
    assert '<p class="provisional">' in ana.get(posts, "programme/").text
