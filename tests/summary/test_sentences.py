"""Every sentence of the findings, with a study that it must appear in and one that it must not."""

import ast
import re
from functools import cache

import pytest

from engine import Study, evaluate
from engine.messages.marks import Advice
from engine.messages.sentences import search
from engine.programme import programme_results
from pvproject.projects import last_search
from pvproject.report.analysis.facts import Facts
from pvproject.report.drawing.pictures import Table
from pvproject.report.pages.cards import summary_cards
from pvproject.report.pages.chapters import chapters
from pvproject.report.prose.overview import overview
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.rendering.headline import headline
from tests.programmes import SMALL, programme, site
from tests.studies import ROOT, example, merged
from tests.summary.kinds import KINDS, LOSING, SHOP, SUPERMARKET

ROOF, CLINIC, VILLAGE = KINDS["roof"], KINDS["clinic"], KINDS["mini-grid"]
SHORT = {"life_years": 12}  # quicker, for the hourly studies
BATTERY = {"enabled": True, "capacity_kwh": 120, "reserve": 1, "grid_charging": True}
CUTS = {"outages": [{"start_hour": 18, "hours": 2}]}
QUOTED = {"initial": [{"name": "Quoted", "unit_cost": 90_000}], "annual": [], "periodic": []}


def priced(price, **finance):
    return merged(ROOF, finance={"energy_price_per_kwh": price, **finance})


def with_no_battery_found(document):
    study, inputs = Study.from_dict(document), {"array.power_kwp": 6.0, "battery.capacity_kwh": 0.0}
    return study.with_inputs(inputs | {last_search.KEY: last_search.record(study, {}, inputs)}).to_dict()


def metered(share):
    made_kwh = evaluate(Study.from_dict(ROOF)).energy.monthly.delivered_kwh
    return merged(ROOF, measured={"energy_kwh": (share * made_kwh).tolist()})


FARM = example("solar-farm", finance={"debt_repayment": "annuity"})
NO_BATTERY = with_no_battery_found(example("house", finance=SHORT))
STUDIES = KINDS | {
    "logged": example(
        "clinic", demand={"source": "series"}, series={"load": {"power_kw": [0.1] * 8760, "metered_share": 0.2}}
    ),
    "no battery found": NO_BATTERY,
    "no battery found before": merged(NO_BATTERY, finance={"energy_price_per_kwh": 0.6}),
    "losing farm": merged(ROOF, method="hourly", finance={"export_price_per_kwh": 0.03}),
    "solar farm": FARM,
    "cheap solar farm": merged(FARM, finance={"export_price_per_kwh": 0.03}),
    "no exports": merged(SHOP, grid={"export_limit_kw": 0}),
    "no upkeep": merged(ROOF, costs=QUOTED),
    "metered": metered(1),
    "a month out": metered([1] * 11 + [0]),
    "a month out of a low year": metered([0.85] * 6 + [0.1] + [0.85] * 5),
    "metered with its sun": merged(metered(1), measured={"ghi_kwh_m2_d": ROOF["site"]["ghi_kwh_m2_d"]}),
    "metered a little low": metered(0.97),
    "metered a little high": metered(1.03),
    "metered low": metered(0.5),
    "metered high": metered(1.5),
    "quoted": merged(priced(0.123), costs=QUOTED),
    "net metered": example("house", array={"power_kwp": 3}, tariff={"metering": "net_metering"}),
    "lapsing": example("house", tariff={"metering": "net_metering", "surplus_price_per_kwh": 0}),
    "paid out": example("house", tariff={"metering": "net_metering", "surplus_price_per_kwh": 0.03}),
    "nothing added": example("house", array={"is_owned": True}, battery={"capacity_kwh": 0}, finance=SHORT),
    "existing array": example("house", array={"is_owned": True}, finance=SHORT),
    "hourly prices": example("dynamic-tariff", finance=SHORT),
    "no load": example("house", bills={"annual_kwh": 0, "amount": [100] * 12}),
    "empty source": example("house", demand={"source": "series"}, finance=SHORT),
    "rained on": example("irrigation", irrigation={"rain_mm": [2000] * 12}, finance=SHORT),
    "closed in February": merged(CLINIC, site={"month_used": [1, 0] + [1] * 10}),
    "shrinking clinic": merged(CLINIC, demand={"growth": -0.02}),
    "billed without cuts": merged(KINDS["supermarket"], bills={"metered_in_cuts": False}),
    "salvaged": merged(ROOF, costs={"periodic": [{"unit_cost": 20_000, "every_years": 24}], "salvage": True}),
    "uncosted": merged(ROOF, costs={"initial": [], "annual": [], "periodic": []}),
    "given": merged(ROOF, costs={"initial": []}),
    "nearly given": merged(ROOF, costs={"initial": [{"unit_cost": 1}]}),
    "helped": priced(0.11, grants=10_000),
    "lost with a grant": merged(LOSING, finance={"grants": 1000}),
    "hopeless": priced(0.015),
    "subsidised": merged(LOSING, finance={"production_credit_per_kwh": 0.09}),
    "thin": priced(0.072),  # it breaks even at 0.068
    "close": priced(0.064),
    "nearly safe": priced(0.098),
    "nearly hopeless": priced(0.0505),
    "tight loan": priced(0.068),
    "all borrowed": priced(0.2, debt_ratio=1),
    "dipping": merged(
        priced(0.2),
        costs={"periodic": [{"unit_cost": 150_000, "every_years": 5}]},
        finance={"life_years": 9, "debt_term_years": 5},
    ),
    "solved village": merged(
        VILLAGE, finance={"grants": evaluate(Study.from_dict(VILLAGE)).viability.by_grant.offered_grant.value}
    ),
    "in rupees": priced(0.11, currency="INR"),
    "steady clinic": merged(CLINIC, demand={"variation": 0}),
    "steady village": merged(VILLAGE, demand={"variation": 0}),
    "monthly clinic": example("clinic"),
    "weak inverter": example("clinic", battery={"capacity_kwh": 4.5}, inverter={"power_kw": 0.3}),
    "small clinic": merged(CLINIC, array={"power_kwp": 1}, finance=SHORT),
    "growing clinic": merged(CLINIC, demand={"growth": 0.08}, finance=SHORT),
    "cheap fuel": example("pump", base_case={"fuel_price": 0.1}),
    "dirty": example("hybrid", base_case={"kind": "energy_price"}, emissions={"basis": "stated", "stated_t_mwh": 0.01}),
    "idle village": merged(VILLAGE, customers=[], finance={"income": "none"}),
    "valued cuts": merged(SHOP, grid=CUTS | {"lost_load_per_kwh": 3}, battery=BATTERY, finance=SHORT),
    "resort": example("resort", finance=SHORT),
    "big genset": merged(SUPERMARKET, genset={"power_kw": 300}, battery={"enabled": False}, finance=SHORT),
    "real bills": merged(
        SHOP,
        tariff={"demand_rates": [{"price": 200, "hours": "11-13"}]},
        bills={"amount": [30_000] * 12},
        finance=SHORT,
    ),
    "exporter": merged(SHOP, bills={"energy_kwh": [1000] * 12}, finance=SHORT),
    "no array": merged(SHOP, array={"power_kwp": 0}, finance=SHORT),
    "roofs": programme([site("Pretoria")], [], "roof", finance={"grants": 500}),
    "built-in climate": merged(ROOF, site={"climate_is_built_in": True}),
    "losing roofs": programme([site("Pretoria")], [], "roof", finance={"energy_price_per_kwh": 0.01}),
    "posts": programme([site("Addis Ababa", "Small")], [SMALL]),
}
# How a sentence starts, then a study that has it and one that does not. None: every single study has it.
WHEN = [
    # The verdict.
    ("A solar pump of", "water", "roof"),
    ("{} of PV with", "clinic", "roof"),
    ("{}; it meets only", "small clinic", "clinic"),
    ("{} makes {} a year, at a cost", "uncosted", "roof"),
    ("{} makes {} a year, and whether that pays rests on a demand", "empty source", "solar farm"),
    ("{} cannot pay, since no water", "rained on", "irrigation"),
    ("{} costs {} to build", "idle village", "unserved village"),
    ("{} supplies electricity at", "unserved village", "mini-grid"),
    ("{} does not pay at this tariff", "mini-grid", "losing"),
    ("{} does not pay at these prices", "losing", "roof"),
    ("{} pays over its", "all borrowed", "roof"),
    ("{} just pays its target", "solved village", "mini-grid"),
    ("{} pays back your own money in", "roof", "clinic"),
    ("{} pays back in", "clinic", "roof"),
    ("{}, but only with", "granted", "helped"),
    ("{}, but only with", "subsidised", "roof"),
    ("{}, helped by", "helped", "granted"),
    ("{}, even with", "lost with a grant", "losing"),
    ("Without the grant it still pays", "helped", "granted"),
    ("Without the grant it loses", "granted", "helped"),
    ("Over {} it falls", "losing", "roof"),
    ("A return of {} needs", "mini-grid", "unserved village"),
    ("It would break even at a price", "losing", "supermarket"),
    ("It would break even at an export price", "losing farm", "losing"),
    ("It would break even at a sale price", "cheap solar farm", "losing farm"),
    ("It is expected to sell", "solar farm", "roof"),
    ("The plant has no load", "solar farm", "roof"),
    ("Its metered output is {} below the expected, which chance", "metered a little low", "metered a little high"),
    ("Its metered output is {} above the expected, which chance", "metered a little high", "metered high"),
    ("In {} it was too low for chance", "a month out", "metered low"),
    ("That allows for the sunshine", "metered with its sun", "metered"),
    ("Its metered output is {} below the expected, which is", "metered low", "metered high"),
    ("Its metered output is {} above the expected, which is", "metered high", "metered"),
    ("Batteries were tried", "no battery found", "no battery found before"),
    ("When the design was sized", "no battery found before", "no battery found"),
    ("It would break even with fuel", "cheap fuel", "clinic"),
    ("The crops are", "irrigation", "water"),
    ("In year {}, its worst", "growing clinic", "hybrid"),
    ("In year 1 they pay", "mini-grid", "unserved village"),
    ("No credit is taken", "mini-grid", "clinic"),
    ("Net metering credits", "net metered", "lapsing"),
    ("Of the solar energy, {} is exported, and {} of that ({} a year) lapses", "lapsing", "paid out"),
    ("Of the solar energy, {} is exported, and {} of that ({} a year) is", "paid out", "lapsing"),
    ("If exports earned neither credit nor payment", "net metered", "supermarket"),
    ("{} costs nothing and saves nothing", "nothing added", "existing array"),
    ("{} pays, since it costs nothing", "given", "nearly given"),
    ("Next to nothing is counted", "nearly given", "roof"),
    ("Nothing is counted in", "closed in February", "clinic"),
    ("The {} of fuel a year without", "hybrid", "water"),
    ("It pumps", "water", "clinic"),
    ("It serves", "mini-grid", "hybrid"),
    ("The sun meets {} of the demand, and", "hybrid", "clinic"),
    ("The sun meets {} of the demand.", "clinic", "water"),
    ("Savings are measured against", "clinic", "mini-grid"),
    ("The figures include adding", "mini-grid", "hybrid"),
    ("Later payments, at", "mini-grid", "hybrid"),
    ("With inflation the expansion", "mini-grid", "hybrid"),
    ("It delivers {} a year.", "roof", "shop"),
    ("The sun supplies", "shop", "roof"),
    ("Hours without power fall", "valued cuts", "big genset"),
    ("It saves {} of the fuel", "big genset", "valued cuts"),
    ("The battery pays for itself", "valued cuts", "supermarket"),
    ("This rests on", "roof", "uncosted"),
    ("It also counts", "water", "roof"),
    # The caveats.
    ("Some prices are still samples", "in rupees", "roof"),
    ("These figures come from monthly averages", "weak inverter", "monthly clinic"),
    ("{} of the demand goes unmet", "small clinic", "clinic"),
    ("From year {} the system misses", "growing clinic", "small clinic"),
    ("Expect the supply to fall short", "clinic", "steady clinic"),
    ("Have the grant confirmed", "granted", "helped"),
    ("Without {}, the net present value", "subsidised", "granted"),
    ("The battery does not pay", "supermarket", "valued cuts"),
    ("It would no longer pay", "thin", "roof"),
    ("It would pay with", "close", "losing"),
    ("In at least one year", "losing", "roof"),
    ("In the leanest year", "tight loan", "losing"),
    ("Every kWh is valued at", "roof", "shop"),
    ("Power cuts are taken", "supermarket", "shop"),
    ("Some prices are typical", "roof", "quoted"),
    ("These figures are our own guesses", "net metered", "roof"),
    ("The bills' kWh are taken", "billed without cuts", "supermarket"),
    ("That leaves out the array", "existing array", "net metered"),
    ("A battery makes no energy", "existing array", "net metered"),
    ("One year of hourly prices", "hourly prices", "net metered"),
    ("That leaves out the genset", "big genset", "valued cuts"),
    ("The hours of the load are estimated", "shop", "clinic"),
    ("The meter's record covers", "logged", "clinic"),
    ("The customers' use is a forecast", "mini-grid", "clinic"),
    ("The study works from monthly averages", "monthly clinic", "clinic"),
    # The cards' headings.
    ("It pays in every trial", "roof", "thin"),
    ("It falls short in every trial", "losing", "close"),
    ("A loss is unlikely: under", "nearly safe", "granted"),
    ("A loss is unlikely: {} chance", "granted", "thin"),
    ("A loss is possible", "thin", "close"),
    ("A loss is likely", "close", "thin"),
    ("A loss is all but certain", "nearly hopeless", "close"),
    ("Each kWh is likely to cost", "unserved village", "mini-grid"),
    ("A loss is a return below", "roof", "unserved village"),
    ("{} trials with other prices", "roof", "uncosted"),
    ("At first the sun meets", "mini-grid", "clinic"),
    ("The electricity bill falls", "shop", "exporter"),
    ("The electricity bill turns", "exporter", "shop"),
    ("The electricity bill does not fall", "no array", "shop"),
    ("Over its life it costs {} less", "water", "cheap fuel"),
    ("Over its life it costs {} more", "cheap fuel", "water"),
    ("Demand grows from", "mini-grid", "clinic"),
    ("Your money is back after", "roof", "losing"),
    ("Your money is back only after", "losing", "roof"),
    ("Your money is back for good", "dipping", "roof"),
    ("Your money is never all back", "hopeless", "losing"),
    ("You are never out of pocket", "all borrowed", "roof"),
    # The chapters.
    ("The site gets", "roof", None),
    ("No demand is modelled", "roof", "shop"),
    ("The need is", "water", "clinic"),
    ("The demand is", "clinic", "water"),
    ("The system has {} connection", "mini-grid", "clinic"),
    ("Use is taken to grow", "mini-grid", "shrinking clinic"),
    ("Use is taken to fall", "shrinking clinic", "mini-grid"),
    ("The days on which the supply", "growing clinic", "hybrid"),
    ("The bills show only", "supermarket", "billed without cuts"),
    ("The last year includes", "salvaged", "roof"),
    ("The grid is down", "supermarket", "shop"),
    ("The array makes", "roof", None),
    ("It covers {} of the site's demand, and sends", "shop", "no exports"),
    ("It covers {} of the site's demand, and nothing", "no exports", "shop"),
    ("Of that,", "roof", "shop"),
    ("The system meets", "clinic", "shop"),
    ("The genset burns", "hybrid", "clinic"),
    ("The gensets burn", "resort", "hybrid"),
    ("The sun meets {} of the demand, and the gensets", "resort", "hybrid"),
    ("The genset is not needed", "steady village", "hybrid"),
    ("Over the project's life the sun meets", "mini-grid", "hybrid"),
    ("The supply falls short", "small clinic", "steady clinic"),
    ("The supply never fails", "steady clinic", "monthly clinic"),
    ("In {} years of simulated weather", "small clinic", "monthly clinic"),
    ("The critical load goes short", "supermarket", "shop"),
    ("The critical load has power", "big genset", "supermarket"),
    ("A full battery alone", "valued cuts", "big genset"),
    ("The project costs {} to build, and", "roof", "no upkeep"),
    ("The project costs {} to build. No", "no upkeep", "uncosted"),
    ("You are spared", "water", "roof"),
    ("With running costs and replacements", "roof", "idle village"),
    ("Each connection takes", "mini-grid", "clinic"),
    ("There is no electricity today", "unserved village", "mini-grid"),
    ("Over {} the net present value is", "roof", "unserved village"),
    ("At today's prices the yearly", "shop", "roof"),
    ("Lower demand charges make", "real bills", "shop"),
    ("Without the project, our bills", "real bills", "shop"),
    ("We ran the project", "roof", "uncosted"),
    ("In 9 trials of 10 each kWh", "unserved village", "roof"),
    ("In 9 trials of 10 the net", "roof", "unserved village"),
    ("{} of the trials ended", "roof", "unserved village"),
    ("Risks that are not in the table", "roof", "uncosted"),
    ("The project adds", "dirty", "hybrid"),
    ("The project adds", "mini-grid", "roof"),
    ("The project avoids", "hybrid", "dirty"),
    ("The verdict is provisional: the sunshine", "built-in climate", "roof"),
    # A programme.
    ("The verdict is provisional: each site", "roofs", "roof"),
    ("Taken together they pay", "roofs", "posts"),
    ("Taken together they do not pay", "losing roofs", "roofs"),
    ("{} for each system", "roofs", "losing roofs"),
]


def templates(*modules, folder="report/*"):
    found = set()
    for module in modules:
        for node in ast.walk(ast.parse(next(ROOT.glob(f"pvproject/{folder}/{module}.py")).read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "ngettext"):
                found |= {each.value for each in node.args if isinstance(each, ast.Constant)}
    return found


FINDINGS = templates("verdict", "basis", "later_purchases", "caveats", "findings", "risk", "programme", "overview")
FINDINGS |= templates("climates", folder="programme")
ALL = FINDINGS | templates("cards") | {each.client for each in search.SENTENCES.values() if isinstance(each, Advice)}


@cache
def told(name):
    """The Summary's sentences, one to a line, and then the chapters'."""
    state = state_of(Study.from_dict(STUDIES[name]))
    has_sites = bool(state.study.programme.sites)
    found = overview(state, programme_results(state.study) if has_sites else None)
    lines = [found.verdict, found.explanation, found.rests_on, found.provisional, *found.caveats, *found.more_caveats]
    if not has_sites:
        lines += [text for card in summary_cards(Facts(state), found) for text in (card.title, card.note)]
        found_chapters = chapters(Facts(state))
        lines += [" ".join(chapter.sentences) for chapter in found_chapters]
        lines += [card.note for chapter in found_chapters for card in chapter.cards]
    return "\n".join(lines).replace("\xa0", " ")


def blanked(template):
    return re.sub(r"{\w+(:[^}]*)?}", "{}", template)


def says(name, start):
    """A form of the verdict is looked for in the verdict alone."""
    forms = [each for each in ALL if blanked(each).startswith(start)]
    assert forms, start
    text = told(name).partition("\n")[0] if forms[0].startswith(("{system}", "{verdict}")) else told(name)
    return any(re.search(re.escape(blanked(each)).replace(r"\{\}", r"(?:(?!\. ).)+"), text) for each in forms)


@pytest.mark.parametrize("start, has_it, lacks_it", WHEN)
def test_when_a_sentence_appears(start, has_it, lacks_it):
    assert says(has_it, start), told(has_it)
    assert lacks_it is None or not says(lacks_it, start), told(lacks_it)


def test_no_sentence_is_left_out_of_the_table():
    starts = tuple(start for start, *_studies in WHEN)
    assert [each for each in FINDINGS if each.endswith(".") and not blanked(each).startswith(starts)] == []


def test_a_grant_is_in_the_verdict_with_what_is_lost_without_it():
    without = state_of(Study.from_dict(merged(STUDIES["granted"], finance={"grants": 0}))).value("finance.npv")
    verdict, explanation = told("granted").splitlines()[:2]
    assert verdict.endswith("but only with a grant of USD 70,000")
    assert explanation.startswith(f"Without the grant it loses USD {round(-without, -2):,.0f}.")


def test_the_mean_price_leaves_out_what_an_existing_array_earns():
    assert "(EUR 0.35/kWh today, all told)" in told("existing array")


def test_the_mean_price_is_of_what_is_bought_and_not_of_what_the_genset_makes():
    flat = merged(STUDIES["big genset"], tariff={"energy_rates": [], "demand_rates": []})
    assert "(USD 0.14/kWh today, all told)" in overview(state_of(Study.from_dict(flat))).rests_on.replace("\xa0", " ")


@pytest.mark.parametrize(
    "tariff, words",
    [
        ({}, "exports at a fixed EUR 0.08/kWh for 20 years and"),
        ({"export_escalation": None, "export_years": None}, "exports at EUR 0.08/kWh and"),
        ({"metering": "net_metering"}, "all told), net metering and energy prices"),
    ],
)
def test_a_full_tariff_names_its_export_price(tariff, words):
    assert words in overview(state_of(Study.from_dict(example("house", tariff=tariff)))).rests_on.replace("\xa0", " ")


def test_two_supports_that_decide_only_together_are_both_named():
    both = merged(STUDIES["granted"], finance={"production_credit_per_kwh": 0.09})
    verdict = overview(state_of(Study.from_dict(both))).verdict.replace("\xa0", " ")
    assert verdict.endswith("but only with a grant of USD 70,000 and a subsidy of USD 0.09/kWh")


def test_the_summary_has_four_caveats_at_most_and_the_report_the_rest():
    found = overview(state_of(Study.from_dict(priced(0.07, currency="INR", inflation=-0.03))))
    assert len(found.caveats) == 4 and found.more_caveats and "samples" in found.caveats[0]


@pytest.mark.parametrize("name", ["roof", "clinic", "water", "losing", "dipping", "solved village"])
def test_the_summary_the_report_and_the_headline_give_one_payback(name):
    state = state_of(Study.from_dict(STUDIES[name]))
    facts, found, totals = Facts(state), overview(state), state.value("finance.table.cumulative")
    [tile] = [each.text for each in found.figures if each.label == "Paid back in"]
    years, last_in_the_red = float(tile.split()[0]), max(year for year, total in enumerate(totals) if total < 0)
    assert last_in_the_red <= years <= last_in_the_red + 1
    assert [card.title for card in summary_cards(facts, found) if "money is back" in card.title][0].endswith(tile)
    assert "pays back" not in found.verdict or tile in found.verdict
    assert [float(item.text) for item in headline(state) if "ayback" in item.label] == [years]
    pictures = [picture for chapter in chapters(facts) for card in chapter.cards for picture in card.pictures]
    rows = [row for picture in pictures if isinstance(picture, Table) for row in picture.rows]
    assert [row[1] for row in rows if "ayback" in row[0]] == [tile]


def test_a_study_with_no_load_is_told_so_and_nothing_of_its_bills():
    said = overview(state_of(Study.from_dict(STUDIES["no load"])))
    caveats = " ".join([*said.caveats, *said.more_caveats])
    assert "No demand is counted" in caveats and "bills" not in caveats


def test_no_rate_of_return_is_claimed_on_next_to_nothing():
    said = overview(state_of(Study.from_dict(STUDIES["nearly given"])))
    [payback] = [each for each in said.figures if each.label == "Paid back in"]
    assert payback.text == "Less than a month" and "return" not in payback.note
    assert "Return on your own money" not in str(chapters(Facts(state_of(Study.from_dict(STUDIES["nearly given"])))))


def test_a_batterys_worth_names_what_it_is_set_against():
    for name in ("valued cuts", "supermarket"):
        assert told(name).count("the same array") == 1


def test_an_outage_is_named_although_the_whole_year_is_low_too():
    said = told("a month out of a low year")
    assert "more than chance explains" in said and said.count("In July it was too low for chance.") == 2
