"""The Summary and the report as a consultant and a client use them."""

import re

import pytest
from django.http import QueryDict
from django.utils.html import strip_tags

from pvproject.projects.models import Project, Role
from pvproject.report.analysis.flows import flows
from pvproject.report.analysis.risk import swings
from pvproject.report.pages import lender
from pvproject.report.pages.appendix import appendix
from pvproject.report.pages.what_ifs import Trial
from pvproject.report.prose import notes
from pvproject.sheets.declaring.registry import state_of
from tests.engine.plants import HOMES, village
from tests.studies import example, merged
from tests.summary.helpers import client_of, facts_of
from tests.summary.kinds import KINDS


def words(response):
    return " ".join(strip_tags(response.text.replace("<", " <")).split())


def test_a_link_opens_on_the_summary_and_a_member_on_the_sheets(ana, project):
    client, opening = client_of(project)
    assert opening.request["PATH_INFO"].endswith("/summary/") and "Only you and your" not in opening.text
    assert client.get(project, "").url.endswith("/summary/") and ana.get(project, "").url.endswith("/sheet/energy/")
    assert "Only you and your" in ana.get(project, "sheet/summary/").text


def test_the_summary_has_the_same_tabs_as_the_sheets(ana):
    project = ana.create(example("roof"))  # at one price, so its report has no Tariff sheet

    def tabs(page):
        bar = re.search(r'<nav class="tabs.*?</nav>', ana.get(project, page).text, re.DOTALL)[0]
        return re.findall(r'href="([^"]+)"', bar)

    assert tabs("sheet/summary/") == tabs("sheet/energy/")
    assert any(address.endswith("/tariff/") for address in tabs("sheet/summary/"))


def test_a_what_if_changes_the_answer_is_marked_and_saves_nothing(ana):
    project = ana.create(KINDS["granted"])
    before = list(Project.objects.values())
    for who in (ana, client_of(project)[0]):
        for path in ("sheet/summary/", "report/"):
            text = words(who.get(project, path, grant=-100, cost=10))
            assert "What if 100 kWp of PV does not pay" in text and "Grant USD 70,000 USD 0 (−100%)" in text
        assert "but only with a grant" in who.get(project, "sheet/summary/").text
    assert list(Project.objects.values()) == before


@pytest.mark.parametrize("text", ["", "lots", "1.5", "55", "-101", "９"])
def test_a_change_that_no_slider_gives_is_refused(ana, project, text):
    response = ana.get(project, "sheet/summary/", cost=text)
    assert response.status_code == 400 and "Unit costs to build: the change must be a whole percentage" in response.text


@pytest.mark.parametrize(
    "kind, lever, key",
    [
        ("roof", "cost", "costs.initial_total"),
        ("roof", "price", "finance.table.energy_income.1"),
        ("supermarket", "price", "bill.year.without"),
        ("mini-grid", "price", "viability.mean_tariff"),
        ("water", "fuel", "finance.table.energy_income.1"),
        ("hybrid", "fuel", "finance.table.fuel.1"),
        ("hybrid", "battery", "sizes.battery_kwh"),
        ("water", "array", "sizes.array_kwp"),
        ("roof", "array", "sizes.inverter_kw"),
    ],
)
def test_a_lever_moves_its_figure_by_its_percentage(kind, lever, key):
    own = facts_of(KINDS[kind])
    tried = state_of(Trial.of(own, QueryDict(f"{lever}=20")).study())
    assert tried.value(key) == pytest.approx(1.2 * own(key), rel=1e-6) and own(key) > 0


def test_the_sliders_leave_a_carport_its_size_and_move_its_extra_cost():
    carport = {"name": "Carport", "power_kwp": 40, "keeps_size": True, "extra_cost_per_kwp": 250}
    own = facts_of(example("roof", array={"power_kwp": 60}, inverter={"power_kw": 80}, more_arrays=[carport]))
    trial = Trial.of(own, QueryDict("array=50&cost=20"))
    tried = trial.facts()
    assert [line["power_kwp"] for line in tried("arrays")] == [90, 40]
    assert (tried("sizes.inverter_kw"), tried("costs.arrays_extra")) == pytest.approx((0.8 * 130, 40 * 300))
    assert "PV array, besides Carport" in [label for label, *_readings in trial.changes]


@pytest.mark.parametrize("kind", ["shop", "supermarket", "clinic", "hybrid", "mini-grid"])
def test_the_bands_into_the_load_add_up_to_its_demand(kind):
    facts = facts_of(KINDS[kind])
    into_load = [flow.kwh for flow in flows(facts) if flow.use.colour == "green"]
    assert sum(into_load) == pytest.approx(facts("energy.year.load_kwh"), rel=0.002) and min(into_load) >= 0


@pytest.mark.parametrize("kind", ["roof", "shop", "supermarket", "clinic", "hybrid", "mini-grid", "water"])
def test_the_bands_out_of_the_array_add_up_to_its_energy_with_its_losses(kind):
    facts = facts_of(KINDS[kind])
    from_array = [flow for flow in flows(facts) if flow.source.colour == "sun"]
    assert sum(flow.kwh for flow in from_array) == pytest.approx(facts("energy.year.array_kwh"), rel=0.004)
    assert any(flow.use.title.startswith("Lost") for flow in from_array)


def test_a_battery_that_the_grid_charges_has_bands_too():
    found = flows(facts_of(example("supermarket")))
    into = {flow.source.colour: flow.kwh for flow in found if flow.use.colour == "blue"}
    [out] = [flow for flow in found if flow.source.colour == "blue"]
    assert into.keys() == {"sun", "slate"} and sum(into.values()) == pytest.approx(out.kwh) and out.kwh > 0
    assert "480\xa0MWh on today's bills" in out.use.note  # the twelve bills' sum


def test_a_battery_that_a_genset_charges_has_the_suns_bands():
    facts = facts_of(example("hybrid", method="hourly"))
    [into] = [flow for flow in flows(facts) if flow.use.colour == "blue"]
    assert into.source.colour == "sun" and 0 < into.kwh < facts("energy.year.discharged_kwh")


def test_what_the_battery_gives_comes_to_it_from_the_array():
    found = flows(facts_of(KINDS["clinic"]))
    [into] = [flow for flow in found if flow.use.colour == "blue"]
    [out] = [flow for flow in found if flow.source.colour == "blue"]
    assert into.source.colour == "sun" and into.kwh == out.kwh > 0


def branched(ana, project, name):
    ana.post(project, "branch/", name=name)
    return Project.objects.get(name=name)


def test_a_client_sees_only_the_chosen_alternatives_and_cannot_open_them(ana, project, person):
    shown, hidden = branched(ana, project, "Shown <one>"), branched(ana, project, "Hidden one")
    ana.type(shown, "report.notes", "A private remark")
    foreign = person("bo").create(KINDS["roof"])
    ana.post(project, "show-alternatives/", show=[shown.id, foreign.id])
    client = client_of(project)[0]
    for path in ("sheet/summary/", "report/"):
        page = client.get(project, path).text
        assert "Shown &lt;one&gt;" in page
        assert not any(str(each) in page for each in (hidden, foreign, shown.id, hidden.id, "A private remark"))
    assert client.get(shown, "sheet/summary/").status_code == 302  # to the sign-in page
    ana.type(shown, "array.power_kwp", "4..5")
    assert "These results are out of date" in client.get(project, "sheet/summary/").text


def test_an_alternative_that_gains_by_the_developers_loss_says_so(ana):
    project = ana.create(example("factory") | {"method": "monthly"})
    cheap = branched(ana, project, "Cheap")
    ana.type(cheap, "contract.price_per_kwh", "0.5")
    ana.post(project, "show-alternatives/", show=[cheap.id])
    page = ana.get(project, "sheet/summary/", slowly=1)
    own, other = page.context["options"]
    assert not own.catch and other.catch and other.catch in page.text
    rows = ana.get(project, "compare/", **{"with": cheap.id}).context["comparison"].results
    losses = next([text[0] in "-−" for text in row[1:]] for row in rows if "Developer's NPV with the PPA" in row[0])
    assert losses == [False, True]


@pytest.mark.parametrize(("method", "limit_kw"), [("hourly", 0), ("hourly", 90), ("hourly", None), ("monthly", 90)])
def test_the_report_states_an_export_limit_that_counts(ana, method, limit_kw):
    project = ana.create(merged(KINDS["roof"], grid={"export_limit_kw": limit_kw}) | {"method": method})
    stated = re.findall(r"Export limit (\d+) kW", words(ana.get(project, "report/", appendix="no")))
    assert set(stated) == ({str(limit_kw)} if method == "hourly" and limit_kw is not None else set())


@pytest.mark.parametrize("how", ["untick", "delete", "hand over"])
def test_an_alternative_stops_being_shown(ana, project, person, how):
    other = branched(ana, project, "Another")
    ana.post(project, "show-alternatives/", show=[other.id])
    if how == "hand over":
        other.members.create(user=person("bo").user, role=Role.EDITOR)
        ana.post(other, "share/member/", username="bo", action="hand_over")
    elif how == "delete":
        ana.post(other, "delete/")
    else:
        ana.post(project, "show-alternatives/")
    assert "Another" not in client_of(project)[1].text


def test_at_most_three_alternatives_are_shown(ana, project):
    ids = [branched(ana, project, f"Option {number}").id for number in range(4)]
    assert "Up to 3 alternatives" in ana.post(project, "show-alternatives/", show=ids).text
    assert not project.shown_alternatives.exists()


def test_the_report_runs_from_the_summary_to_an_appendix_that_can_be_left_out(ana):
    project = ana.create(merged(KINDS["roof"], report={"recommendation": "Build <it>."}, finance={"inflation": 0.4}))
    page = ana.get(project, "report/").text
    order = ["100\xa0kWp of PV", "Build &lt;it&gt;.", "Before you decide", "Site and demand", "System and performance"]
    order += ["Costs and funding", "Returns</h2>", "Risk</h2>", "Emissions</h2>", "Limits and sources", "Appendix:"]
    assert [page.index(each) for each in order] == sorted(page.index(each) for each in order)
    assert not any(each in page for each in ("Seed", "@tgwf", "Unusual: most", "if there is one", "methods differ"))
    assert not re.search(r'<th scope="row">[^<]*</th><td class="out[^>]*>(none|0)?</td><td class="unit">', page)
    short = ana.get(project, "report/", appendix="no").text
    assert "Appendix:" not in short and "Limits and sources" in short


def test_a_programme_is_summed_up_by_its_sites_and_not_by_its_base_study(ana):
    sites = {"sites": [{"name": "Addis Ababa", "count": 3}], "budget": 20_000}
    page = words(ana.get(ana.create(KINDS["clinic"] | {"programme": sites}), "report/", appendix="no"))
    assert "3 systems cost" in page and "over the budget of USD 20,000" in page
    assert "pays back" not in page and "SWERA" not in page


def test_the_appendix_keeps_a_zero_that_is_an_assumption(ana):
    page = words(ana.get(ana.create(example("house")), "report/"))
    assert "Export price escalation 0" in page and "Export price after that 0" in page


def test_a_shortfall_of_a_rounding_error_still_pays():
    # The homes' sales are worth 35,040, so a grant of 4,960 closes the gap.
    document = village(HOMES, costs={"initial": [{"unit_cost": 40_000}]})
    assert facts_of(merged(document, finance={"grants": 4959.999})).pays
    assert not facts_of(merged(document, finance={"grants": 4959})).pays


@pytest.mark.parametrize(("foresight", "is_told"), [("perfect", True), ("forecast", False)])
def test_the_report_owns_up_to_a_batterys_foresight(foresight, is_told):
    state = facts_of(example("supermarket", battery={"foresight": foresight})).state
    assert any("knowing the sun" in each for each in notes.limits(state)) == is_told


def test_a_plant_that_sells_everything_is_drawn_so_and_its_slider_moves_its_price():
    facts = facts_of(example("house", tariff={"metering": "sell_all"}, battery={"enabled": False}))
    year = facts("energy.year")
    from_array = {flow.use.title: flow.kwh for flow in flows(facts) if flow.source.title.startswith("PV")}
    assert from_array["Sent to the grid"] == pytest.approx(year["delivered_kwh"])
    assert from_array["The site's demand"] == pytest.approx(0, abs=1e-6)
    tried = Trial.of(facts, QueryDict("price=20")).facts()
    assert tried("bill.year.saving") == pytest.approx(1.2 * facts("bill.year.saving"))


def test_an_hourly_verdict_does_not_wait_for_the_risk(ana):
    project = ana.create(example("roof") | {"method": "hourly"})
    first = ana.get(project, "sheet/summary/")
    rest = ana.client.get(f"/p/{project.id}/sheet/summary/", headers={"HX-Request": "true"})
    assert "risk" not in vars(first.context["facts"]) and 'id="rest"' in first.text
    assert rest.context["overview"].risk and rest.context["cards"] and 'id="rest"' not in rest.text
    assert first.context["overview"].verdict == rest.context["overview"].verdict


def test_a_bill_with_a_car_that_is_still_to_come_is_not_called_todays():
    assert facts_of(example("house")).today_heading == "Today"
    assert facts_of(example("house") | {"added_loads": [{"kind": "car"}]}).today_heading == "Without the project"


@pytest.mark.parametrize(("months", "is_printed"), [([None] * 12, True), ([500] * 12, False)])
def test_the_appendix_leaves_out_a_yearly_total_that_the_bills_overrule(months, is_printed):
    house = example("house", demand={"source": "bills"}, bills={"annual_kwh": 4321, "energy_kwh": months})
    blocks = appendix(facts_of(house).state)[0].blocks
    assert any(cell.value == 4321 for block in blocks for cell in block.table.cells() if cell.is_input) == is_printed


def test_the_lender_is_told_why_the_cover_at_p90_is_no_lower():
    def is_told(**finance):
        return any("tax losses" in each for each in lender.sentences(facts_of(example("solar-farm", finance=finance))))

    assert is_told(tax_rate=0.25, tax_losses="carried_forward", debt_term_years=15) and not is_told(tax_rate=0)


@pytest.mark.parametrize("share", [0, 0.1])
def test_a_sculpted_cover_is_not_passed_off_as_that_of_two_loans(share):
    farm = example("solar-farm", finance={"more_loans": [{"share": share, "rate": 0.08, "term_years": 10}]})
    assert any("main loan alone" in each for each in lender.sentences(facts_of(farm))) == bool(share)


def test_the_range_of_a_rate_is_told_in_points():
    roof = example("roof", finance={"energy_escalation": 0.1}, risk={"ranges": {"energy_escalation": 0.448}})
    assert {each.label: each.spread for each in swings(facts_of(roof))}["Rise in energy prices"] == "4.5 points"


def test_a_solar_farm_has_no_surplus():
    farm = facts_of(example("solar-farm", grid={"export_limit_kw": 100}))
    assert "Clipped or curtailed" in str(flows(farm)) and "Surplus" not in str(flows(farm))


@pytest.mark.parametrize(("last_month", "is_told"), [(500, False), (None, True)])
def test_the_client_hears_of_an_overruled_total_only_while_a_bill_is_missing(last_month, is_told):
    bills = {"annual_kwh": 4321, "energy_kwh": [*[500] * 11, last_month]}
    warnings = facts_of(example("house", demand={"source": "bills"}, bills=bills)).state.evaluation.warnings
    assert [each.concerns_client for each in warnings if each.key == "bills.annual_kwh"] == [is_told]
