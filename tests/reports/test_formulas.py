"""The formulas against the engine: on random studies, as exported and with random inputs changed.

IronCalc recalculates every workbook, and LibreOffice one of each kind too.
"""

import math
import re
import zlib

import pytest

from engine import Study
from pvproject.number_format import NumberFormat
from pvproject.projects.document import get, put
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.declaring.tables import cell_of
from pvproject.workbook.export import Export
from pvproject.workbook.formulas.cells import cell_name
from pvproject.workbook.tab import shown_value
from pvproject.workbook.upload.reading import read_workbook
from tests.reports.office import contents, formula_slots, needs_office, place_of, saved_again, typed_in
from tests.reports.random_studies import KINDS, STUDIES
from tests.reports.second_engine import SecondEngine
from tests.studies import Dice, case, example, merged, run

LIVE, NEEDS_APP = "input", "app input"
ESTIMATED = re.compile(r"(array|more_arrays\.\d+)\.power_kwp|battery\.capacity_(kwh|ah)")
BY_YEAR = ("finance.table.", "finance.cash_flows.", "finance.lender.", "bill.by_year.", "contract.", "ways.")


def changed_inputs(export, seed):
    """Most of the live inputs changed: the cells to type in, and the same as a study."""
    dice, study, typed = Dice(seed), export.cells.study, {}
    document = study.to_dict()
    for key, placed in sorted(export.cells.placed.items()):
        if placed.target.look.style != LIVE or dice.pick(True, False, False):
            continue
        if study.method == "hourly" and ESTIMATED.fullmatch(key):  # test_resizing.py has these
            continue
        field, was = placed.cell.field, get(document, key)
        if field.choices:
            new = dice.pick(*field.options(study))
            if new == "sculpted" != was:  # only a workbook that was exported with such a loan has its passes
                continue
        elif isinstance(was, str) or (key.startswith("site.air_temp_c") and was < (12 if study.array.snow else 0)):
            continue
        elif isinstance(was, int):
            new = dice.whole(16, 40) if key == "finance.life_years" else dice.whole(1, 15)
        else:
            new = was * dice.between(0.7, 1) if was else 0.05 if was == 0 else None
        put(document, key, new)
        try:
            Study.from_dict(document | {"series": study.series})
        except ValueError:
            put(document, key, was)
        else:
            typed[place_of(placed.target)] = str(field.options(study)[new]) if field.choices else new
    return typed, Study.from_dict(document)


class Changed:
    """A study's workbook, and what is typed in it."""

    def __init__(self, name):
        self.name, self.export = name, Export(Study.from_dict(STUDIES[name]))
        self.typed, self.study = changed_inputs(self.export, seed=zlib.crc32(name.encode()))
        self.data = typed_in(self.export.data, self.typed)


@pytest.fixture(scope="module", params=STUDIES)
def book(request):
    return Changed(request.param)


def agree(ours, theirs):
    if isinstance(ours, int | float) and isinstance(theirs, int | float):
        return math.isclose(ours, theirs, rel_tol=1e-6, abs_tol=1e-6)
    return ours == theirs or (ours, theirs) == (None, "")


def assert_same(expected, value_at):
    pairs = {place: (value, value_at(place)) for place, value in expected.items()}
    assert len(pairs) > 300 and not [(place, pair) for place, pair in pairs.items() if not agree(*pair)][:5]


def stored_in(export):
    """The value that the file keeps beside each formula."""
    values = contents(export.data, values=True)
    return {place: values.get(place) for place in map(place_of, formula_slots(export))}


def assert_gives_the_engines_values(book, value_at):
    assert_same(stored_in(book.export), value_at)
    results, names = run(STUDIES[book.name]), book.export.book.workbook.defined_names
    for key in ("finance.npv", "energy.year.delivered_kwh", "energy.year.fuel", "demand.load_kwh_d", "sizes.array_kwp"):
        [(tab, cell)] = names[cell_name(key)].destinations
        assert value_at((tab, cell.replace("$", ""))) == pytest.approx(get(results, key), rel=1e-6)


def expected_in(placed, state):
    """The rows past the end of the life hold nothing, so the running total stays where it was."""
    column, _dot, year = (key := placed.cell.key).rpartition(".")
    life = state.study.finance.life_years
    if key.startswith(BY_YEAR) and year.isdigit() and int(year) > life:
        if column.endswith(".cover"):
            return "none due"
        return state.value(f"{column}.{life}") if "cumulative" in column else 0
    return shown_value(cell_of(state, placed.cell.field, key), state)


def assert_follows_the_changes(book, value_at):
    cells, state = book.export.cells, state_of(book.study)
    assert state.results["finance"] != cells.state.results["finance"]
    assert value_at(("Summary", "A2")).startswith("Inputs were changed")
    values = map(value_at, map(place_of, formula_slots(book.export)))
    assert not [value for value in values if str(value).startswith(("#", "Err:"))]
    live = [
        placed
        for placed in [*cells.placed.values(), *cells.copies]
        if placed.target.formula
        and cells.placed[placed.cell.key].target.look.style != "app result"
        and placed.target.tab != "Sensitivity & Risk"
    ]
    assert_same({place_of(placed.target): expected_in(placed, state) for placed in live}, value_at)


def assert_uploads_the_changes(book, data):
    """LibreOffice keeps 15 digits of what was typed. All else must come back exactly."""
    changed, back = book.study.to_dict(), read_workbook(data, NumberFormat()).changed.to_dict()
    for key in (key for key, placed in book.export.cells.placed.items() if place_of(placed.target) in book.typed):
        if isinstance(number := get(changed, key), float):
            assert get(back, key) == pytest.approx(number, rel=1e-12)
            put(back, key, number)
    assert back == changed


def test_every_formula_gives_the_engines_value_as_exported_and_with_inputs_changed(book, tmp_path):
    theirs = SecondEngine(book.export, tmp_path)
    assert_gives_the_engines_values(book, theirs.at)
    theirs.type_at(book.typed)
    assert_follows_the_changes(book, theirs.at)


def test_export_then_import_gives_the_same_study(book):
    assert read_workbook(book.export.data, NumberFormat()).changed == Study.from_dict(STUDIES[book.name])
    assert_uploads_the_changes(book, book.data)


@needs_office
def test_libreoffice_gives_the_same_for_a_study_of_each_kind(tmp_path):
    books = [Changed(f"{kind.__name__} {turn % 3}") for turn, kind in enumerate(KINDS)]
    for book, data in zip(books, saved_again([each.data for each in books], tmp_path), strict=True):
        assert_follows_the_changes(book, contents(data, values=True).get)
        assert_uploads_the_changes(book, data)


@pytest.mark.parametrize("method", ["monthly", "hourly"])
@pytest.mark.parametrize("price", [433.3, 777.7e4])
def test_a_project_equal_to_its_base_case_has_no_return_or_payback(method, price, tmp_path):
    """Both are the same genset, priced in two ways, so their amounts cancel but for rounding."""
    engine = {"power_kw": 11.3, "fuel_per_kwh": 0.37, "min_load": 0.3, "no_load_fuel": 0.25, "fuel_price": price / 300}
    document = example(
        "hybrid",
        method=method,
        array={"power_kwp": 0},
        battery={"capacity_kwh": 0},
        inverter={"power_kw": 0.001, "standby": 0},
        genset=engine | {"bus": "ac", "dispatch": "load_following"},
        base_case=engine | {"kind": "genset", "replacement_cost": 0, "upkeep_per_hour": 0},
        finance={"debt_ratio": 0, "grants": 0},
    )
    rows = [{"unit_cost": price * share, "per": "genset_kw"} for share in (0.1, 0.2, 0.7)]
    document = merged(document, base_case={"initial_cost": price * 11.3, "annual_cost": price * 11.3})
    export = Export(Study.from_dict(document | {"costs": {"initial": rows, "annual": rows}}))
    theirs = SecondEngine(export, tmp_path)
    assert theirs["finance.npv"] == 0 and theirs["finance.table.fuel.1"] > 1000
    for name in ("project_irr", "irr_pre_tax", "irr_after_tax", "simple_payback_years", "equity_payback_years"):
        assert theirs[f"finance.{name}"] == export.cells.state.note(f"finance.{name}") != "", name


@pytest.mark.parametrize(("renamed", "price"), [({}, 300), ({"costs.initial.1.name": "Other"}, 200)])
def test_a_replacement_follows_the_row_that_it_names_or_else_the_first_for_its_part(renamed, price, tmp_path):
    initial = [
        {"name": name, "per": "battery_kwh", "unit_cost": cost} for name, cost in (("Cells", 200), ("Pack", 300))
    ]
    periodic = [{"per": "battery_kwh", "unit_cost": None, "price_of": "Pack"}]
    study = Study.from_dict(example("clinic", method="monthly") | {"costs": {"initial": initial, "periodic": periodic}})
    theirs = SecondEngine(Export(study), tmp_path)
    theirs.type(renamed)
    results = run(study.with_inputs(renamed).to_dict())
    amount = pytest.approx(price * results["sizes"]["battery_kwh"])
    assert theirs["costs.periodic.0.amount"] == amount and get(results, "costs.periodic.0.amount") == amount


@pytest.mark.parametrize("application", ["on_grid", "off_grid", "pumping"])
def test_a_study_with_no_prices_or_rows_has_formulas_that_work(application, tmp_path):
    export = Export(Study.from_dict({"site": case("pump-dc")["site"], "application": application}))
    assert_same(stored_in(export), SecondEngine(export, tmp_path).at)


@needs_office
def test_an_input_that_needs_the_app_or_is_impossible_raises_the_notice(tmp_path):
    exports = {method: Export(Study.from_dict(example("clinic", method=method))) for method in ("monthly", "hourly")}
    exports["battery"] = Export(Study.from_dict(example("supermarket")))
    quote = {"initial": [{"name": "The whole plant", "unit_cost": 9000}]}
    exports["quoted"] = Export(Study.from_dict(example("clinic", method="hourly") | {"costs": quote}))
    kwp = exports["hourly"].cells.state.value("sizes.array_kwp")
    cases = [
        ("quoted", "array.power_kwp", 1.2 * kwp, LIVE, "which is a lump sum"),
        ("quoted", "costs.initial.0.unit_cost", 9500, LIVE, "Inputs were changed"),
        ("monthly", "array.slope_deg", 20, NEEDS_APP, "out of date"),
        ("monthly", "array.tracking", "Two-axis tracker", NEEDS_APP, "out of date"),
        ("monthly", "finance.currency", "EUR", NEEDS_APP, "out of date"),
        ("hourly", "battery.efficiency", 0.7, NEEDS_APP, "out of date"),
        ("battery", "tariff.energy_rates.0.price", 8, NEEDS_APP, "the battery keeps its plan"),
        ("battery", "tariff.energy_rates.0.hours", "6-10", NEEDS_APP, "out of date"),
        ("battery", "genset.fuel_price", 28, LIVE, "Inputs were changed"),
        ("hourly", "array.power_kwp", 1.6 * kwp, LIVE, "changed by more than half"),
        ("hourly", "array.power_kwp", 1.2 * kwp, LIVE, "An estimate"),
        ("monthly", "finance.discount_rate", None, LIVE, "are wrong"),
        ("monthly", "array.array_losses", 12, LIVE, "are wrong"),
        ("monthly", "array.power_kwp", "big", LIVE, "are wrong"),
        ("hourly", "array.power_kwp", "big", LIVE, "are wrong"),
    ]
    files = []
    for method, key, value, style, _words in cases:
        target = exports[method].cells.placed[key].target
        assert target.look.style == style
        files.append(typed_in(exports[method].data, {place_of(target): value}))
    for (*_change, words), data in zip(cases, saved_again(files, tmp_path), strict=True):
        for tab in ("Summary", "Financial Summary"):
            assert words in contents(data, values=True)[tab, "A2"]
