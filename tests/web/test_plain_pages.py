"""A page shows only what applies, in the trade's words, with one warning for one cause."""

import io
import json
import re

import openpyxl
import pytest

from engine import Study
from engine.study import converted, released_choice, schema
from pvproject.finance.cost_sheet import prices_a_part
from pvproject.library.examples import STARTERS, starter_document
from pvproject.number_format import NumberFormat
from pvproject.projects.document import get
from pvproject.sheets.declaring.cells import parse
from pvproject.sheets.declaring.registry import declarations, declared, sheets
from pvproject.workbook.upload.reading import read_workbook
from tests.studies import DATA, ROOT, example, run
from tests.web.conftest import stored

EXAMPLES = sorted(path.stem for path in (ROOT / "fixtures/examples").glob("*.json"))
HOUSE = example(
    "roof",
    method="hourly",
    demand={"source": "bills"},
    bills={"building": "home", "annual_kwh": 4500},
    finance={"debt_ratio": 0, "tax_rate": 0},
)


def words_of(person, project, slug):
    """What stands on the sheet, without the choices of application or the blank row that a list keeps ready."""
    sheet = person.get(project, f"sheet/{slug}/").text.partition("<main")[2].partition("</main>")[0]
    sheet = re.sub(r'<select id="c-application".*?</select>|<details class="how">.*?</details>', "", sheet, flags=re.S)
    return re.sub(r"<[^>]*>", " ", sheet) + " ".join(re.findall(r'<input [^>]*value="([^"]*)"', sheet))


def test_a_house_shows_nothing_that_it_cannot_have(ana):
    project = ana.create(HOUSE)
    text = " ".join(words_of(ana, project, slug) for slug in ("resource", "energy", "costs", "ghg", "finance", "risk"))
    unwanted = "(?<!heat )pump|genset|bill of materials|firm-power|textbook|battery replacement"
    unwanted += "|debt service +after|no result"
    assert "Net present value" in text and not re.findall(f".{{0,30}}(?:{unwanted}).{{0,30}}", text, re.I)


def test_a_house_that_uses_such_a_feature_keeps_it(ana):
    text = words_of(ana, ana.create(HOUSE | {"bill_of_materials": {}, "scoping": {}}), "energy")
    assert "Bill of materials" in text and "Firm-power plant" in text


def test_a_missing_parts_price_is_kept_out_of_sight_and_out_of_a_pastes_way(ana):
    project = ana.create(HOUSE)
    rows = {row["name"]: f"costs.initial.{row['id']}.unit_cost" for row in stored(project, "costs.initial")}
    ana.send(project, {"op": "paste", "key": rows["Inverters"], "text": "111\n222"})
    assert [stored(project, rows[name]) for name in ("Inverters", "Battery", "Mounting and cables")] == [111, 400, 222]
    assert rows["Battery"] not in ana.get(project, "sheet/costs/").text
    assert rows["Battery"] in ana.type(project, "battery.enabled", "Yes", sheet="costs").text


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_row_that_is_out_of_sight_costs_nothing(name):
    bases = schema().spec("costs.annual.0.per").choices
    document = example(name, costs={"annual": [{"unit_cost": 1, "per": per} for per in bases]})
    study, priced = Study.from_dict(document), run(document)["costs"]["annual"]
    hidden = [row["amount"] for per, row in zip(bases, priced, strict=True) if not prices_a_part(study, {"per": per})]
    assert hidden and not any(hidden)


def test_no_default_or_example_lies_outside_its_own_usually():
    """Zero may stand beside a range only where the hint says that it leaves the thing out."""
    site = {"site": example("roof")["site"]}
    documents = [*map(example, EXAMPLES), *(starter_document(path.stem) | site for path in STARTERS.glob("*.json"))]
    documents = [each for each in documents if "currency" not in each.get("finance", {})]
    studies, outside, checked = list(map(Study.from_dict, documents)), [], 0
    for key, places in declarations().items():
        for _sheet, block, field in places:
            usual = re.search(r"[Uu]sually (?:([\d.,]*\d)|up) to ([\d.,]*\d)", str(field.hint))
            if not usual or "*" in key:
                continue
            checked += 1
            low, high = (float((limit or "0").replace(",", "")) for limit in usual.groups())
            shown = [get(each.to_dict(), key) for each in studies if block.when(each) and field.when(each)]
            for value in {schema().spec(key).default, *shown} - {None}:
                if not (low <= round(value * field.scale, 9) <= high or (value == 0 and "0 leaves" in str(field.hint))):
                    outside.append((key, value))
    assert checked > 10 and not outside


def test_no_sheet_speaks_of_the_textbook():
    blocks = [block for sheet in sheets().values() for block in sheet.blocks]
    fields = [field for block in blocks for field in getattr(block, "fields", ())]
    texts = [getattr(each, name, "") for each in blocks + fields for name in ("title", "note", "label", "hint", "how")]
    assert not [text for text in texts if "textbook" in str(text).lower()]


def test_every_label_of_a_choice_in_the_first_release_is_still_understood():
    study = Study.from_dict(example("roof"))
    for pattern, labels in json.loads((DATA / "released-choice-labels.json").read_text("utf-8")).items():
        key = pattern.replace("*", "0")
        field = declared(key, study)[2]
        assert {
            label: parse(field, key, released_choice(key, label), study, NumberFormat(), ".")[0] for label in labels
        } == labels


def test_a_workbook_with_a_former_label_uploads(ana, project):
    book, saved = openpyxl.load_workbook(io.BytesIO(ana.get(project, "workbook/").content)), io.BytesIO()
    cells = [cell for tab in book for row in tab.iter_rows() for cell in row]
    methods = [cell for cell in cells if cell.value == "Monthly (RETScreen)"]
    for cell in methods:
        cell.value = "Monthly (textbook)"
    book.save(saved)
    returned = read_workbook(saved.getvalue(), NumberFormat())
    assert methods and returned.changed.to_dict() == returned.exported.to_dict()


@pytest.mark.parametrize(
    ("name", "sections", "key"),
    [
        ("roof", {"tariff": {}, "battery": {"enabled": True}, "grid": {"export_limit_kw": 0}}, "method"),
        ("clinic", {"battery": {"fade": 0.2, "power_kw": 3}, "inverter": {"part_load": True}}, "method"),
        ("roof", {"site": {"latitude_deg": 65, "climate_latitude_deg": -26.15}}, "site.latitude_deg"),
        ("roof", {"finance": {"energy_price_per_kwh": 0}}, "finance.energy_price_per_kwh"),
        ("hybrid", {"base_case": {"fuel_price": 0}}, "base_case.fuel_price"),
        ("clinic", {"demand": {"source": "series"}, "array": {"power_kwp": None}}, "demand.source"),
    ],
)
def test_one_cause_gives_one_warning(name, sections, key):
    assert [warning["key"] for warning in run(example(name, **sections))["warnings"]] == [key]


def test_converted_samples_are_not_called_dollars(ana):
    project = ana.create(example("roof", finance={"currency": "ZAR"}))
    assert ana.get(project, "sheet/costs/").text.count('class="warning">These prices are still samples') == 1
    assert "still samples in US dollars" in ana.get(project, "report/").text
    project = ana.create(converted(Study.from_dict(example("roof")), "ZAR", 18.5).to_dict())
    report = ana.get(project, "report/").text
    assert "samples" in report and "still samples in US dollars" not in report
