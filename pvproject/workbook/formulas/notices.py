"""Which inputs the formulas cannot follow, and the notice that shows when one is changed."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from engine.book import FAR, step_name
from engine.solar import SNOW_COVER_C
from engine.study import SNOW_FREE_C, Financing, schema
from pvproject.phrases import Phrase
from pvproject.sheets.declaring.layout import Input
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.cells import Cells
from pvproject.workbook.formulas.expr import ABS, IF, IFERROR, ISNUMBER, MAX, MIN, Expr, N, lift
from pvproject.workbook.formulas.resizing import Resizing
from pvproject.workbook.grid import address
from pvproject.workbook.tab import Placed, Tab

_TESTS_A_CELL = 30  # keeps each formula well within Excel's 8,192 characters
_IN_APP, _STEERING, _LIVE = (
    step_name("inputs that need the app"),
    step_name("prices that the battery's plan rests on"),
    step_name("other inputs"),
)
IS_UNCHANGED = Expr(['(notice="")'], np.ones(1))  # the notice's cell has this name


@dataclass(frozen=True)
class Notice:
    words: Expr  # empty while the workbook is as it was exported
    are_results_void: Expr  # they are wrong or out of date, and not merely changed or estimated


def is_label(placed: Placed) -> bool:
    """Free text, on which no figure or unit depends."""
    field = placed.cell.field
    is_text = isinstance(placed.cell.value, str)
    return is_text and not (isinstance(field, Input) and (field.choices or field.spec.is_decisive))


def _steers_battery(cells: Cells, placed: Placed) -> bool:
    """A battery that is run for the lowest bill would be run another way at other prices."""
    study = cells.study
    has_plan = study.has_grid and study.has_battery and study.battery.dispatch == "lowest_bill"
    return has_plan and schema().spec(placed.cell.key).is_grid_price


def _kind(cells: Cells, placed: Placed) -> str:
    """Formulas follow a price that steers the battery, but with the battery's flows as they were exported."""
    if _steers_battery(cells, placed) and placed.cell.key in cells.read:
        return _STEERING
    return _IN_APP if needs_app(cells, placed) else _LIVE


def needs_app(cells: Cells, placed: Placed) -> bool:
    key, study = placed.cell.key, cells.study
    if key in cells.state.evaluation.missing_prices.keys:
        return True
    if isinstance(placed.cell.field, Input) and placed.cell.field.needs_app(study):
        return True
    if _steers_battery(cells, placed):
        return not is_label(placed)
    # The app reads a chosen pump's efficiency and flow off its curve, at the site's head.
    if study.pump.is_chosen and key.startswith("pump.") and key not in ("pump.tank_m3", "pump.timing"):
        return not is_label(placed)
    return key not in cells.read and not is_label(placed) and key != "grid.kind"


def _differs(placed: Placed) -> str:
    """A formula that is 1 once the cell no longer holds what was exported."""
    here, value = address(placed.target), placed.target.value
    if value is None:
        return f"1*ISNUMBER({here})"
    if isinstance(value, str):
        return f"1*({here}<>{lift(value).texts[0]})"
    return f"IF(ISNUMBER({here}),1*(ABS({here}-{lift(value).within(9)[0]})>{lift(1e-12 * abs(value)).texts[0]}),1)"


def _is_unusable(placed: Placed) -> str:
    """A formula that is 1 when the cell holds what the app would refuse: a spreadsheet takes a blank for 0."""
    here, spec = address(placed.target), schema().spec(placed.cell.key)
    may_be_empty = placed.cell.value is None if spec.is_asked_for else spec.nullable
    not_a_number = f'1*({here}<>"")' if may_be_empty or placed.cell.key == "genset.fuel_price" else "1"
    return f"IF(ISNUMBER({here}),({here}<{spec.low:G})+({here}>{spec.high:G}),{not_a_number})"


def _borrowers(cells: Cells) -> dict[str, Financing]:
    """By the key under which each one's inputs stand."""
    study = cells.study
    return {"finance": study.finance} | ({"contract.developer": study.contract.developer} if study.has_contract else {})


def _loans(cells: Cells, party: str) -> list[tuple[Expr, str]]:
    """Each loan's share, and how its other keys begin."""
    further = [f"{party}.more_loans.{row}." for row in range(len(_borrowers(cells)[party].more_loans))]
    return [(cells[f"{party}.debt_ratio"], f"{party}.debt_"), *((cells[f"{loan}share"], loan) for loan in further)]


def _has_loan_with_no_rate(cells: Cells) -> Expr:
    """An empty rate does no harm until its loan is added here."""
    unused = [
        (share, f"{loan}rate")
        for party, terms in _borrowers(cells).items()
        for share, loan in _loans(cells, party)
        if loan not in terms.loans_in_use(party)
    ]
    return lift(sum(IF(ISNUMBER(cells[rate]), 0, share) for share, rate in unused if cells.study.leaves_out(rate)))


def _bad_terms(cells: Cells) -> list[tuple[Expr, str]]:
    """Those that the app refuses, each with its words."""
    life = cells["finance.life_years"]
    found = _bad_loans(cells, "finance", life, _("The debt's term must not pass the project's life."))
    if cells.study.has_contract:
        term = IF(ISNUMBER(cells["contract.years"]), cells["contract.years"], life)
        found.append((term > life, _("The contract's term must not pass the project's life.")))
        found += _bad_loans(cells, "contract.developer", term, _("The developer's loan must end within the contract."))
    return found


def _bad_loans(cells: Cells, party: str, years: Expr, if_too_long: str) -> list[tuple[Expr, str]]:
    loans = _loans(cells, party)
    too_long = [share * (cells[f"{loan}term_years"] - years) for share, loan in loans]
    all_grace = [share * (cells[f"{loan}grace_years"] + 1 - cells[f"{loan}term_years"]) for share, loan in loans]
    borrowed = lift(sum(share for share, _loan in loans))
    return [
        (MAX(*too_long) > 0, if_too_long),
        (MAX(*all_grace) > 0, _("A loan's grace period must be shorter than its term.")),
        (borrowed > 1 + 1e-9, _("The loans together must not pass the cost.")),
    ]


def _count(book: FormulaBook, name: str, tests: list[str], **places: str) -> Expr:
    sums = ["+".join(tests[start : start + _TESTS_A_CELL]) for start in range(0, len(tests), _TESTS_A_CELL)]
    return book.total(book.step(name, Expr(sums, np.zeros(len(sums))), **places))


def _changed(book: FormulaBook, inputs: list[Placed]) -> dict[str, Expr]:
    """How many inputs of each kind are no longer as exported."""
    cells = book.cells
    tests: dict[str, list[str]] = {_IN_APP: [], _STEERING: [], _LIVE: []}
    for placed in inputs:
        tests[_kind(cells, placed)].append(_differs(placed))
    changed = {kind: _count(book, step_name("Changed: {kind}"), each, kind=kind) for kind, each in tests.items()}
    if cells.study.method == "monthly":
        # Snow on the ground and on the modules is guessed from the temperature.
        array = cells.study.array
        lowest_c, highest_c = (-FAR, SNOW_FREE_C) if array.snow and not array.monthly_soiling else SNOW_COVER_C
        cold, was = (
            MAX(MIN(air, highest_c), lowest_c) for air in (N(cells["site.air_temp_c"]), cells.study.site.air_temp_c)
        )
        changed[_IN_APP] += book.total(book.step("Changed: snow cover", IF(ABS(cold - was) > 1e-9, 1, 0)))
    for party, terms in _borrowers(cells).items():
        if not terms.is_sculpted:  # only a workbook that was exported with such a loan has its passes
            changed[_IN_APP] += IF(cells.chosen(f"{party}.debt_repayment", "sculpted"), 1, 0)
    if cells.study.has_contract and not cells.study.finance.has_loans:  # the ways to pay have no line for a loan
        changed[_IN_APP] += sum(share for share, _loan in _loans(cells, "finance"))
    return changed


def _resized_for_nothing(book: FormulaBook) -> list[tuple[Expr, str]]:
    """A part that only lump sums pay for has another size, and none of them was changed for it."""
    cells, costs = book.cells, book.study.costs
    sizes = {"array": "sizes.array_kwp", "battery": "sizes.battery_kwh"}
    keys = [key for part, key in sizes.items() if costs.has_only_lump_sums_for(part) and cells.state.value(key)]
    if not keys:
        return []
    resized = sum(ABS(cells[key] - cells.state.value(key)) for key in keys)
    sums = [f"costs.initial.{at}" for at, row in enumerate(costs.initial) if row.per == "item"]
    repriced = sum(ABS(cells[f"{row}.amount"] - cells.state.value(f"{row}.amount")) for row in sums)
    words = _("The results are wrong: a size was changed, but not its price, which is a lump sum.")
    return [(IF(lift(repriced) < 0.005, resized, 0) > 1e-6, words)]


def notice(book: FormulaBook, resizing: Resizing | None, tabs: list[Tab]) -> Notice:
    cells, years = book.cells, len(book.year) - 1
    inputs = [placed for placed in cells.placed.values() if placed.cell.is_input and not is_label(placed)]
    changed, resized = _changed(book, inputs), resizing.change if resizing else lift(0)
    numbers = [placed for placed in inputs if not isinstance(placed.target.value, str)]
    unusable = _count(book, step_name("Inputs that are empty or out of range"), list(map(_is_unusable, numbers)))
    moved = _count(book, step_name("Lists with other rows"), [test for tab in tabs for test in tab.list_tests])
    other_rows = _(
        "The results are wrong: a row was added to a list or deleted, which the formulas cannot follow. "
        "Upload this workbook to PV Project to count it."
    )
    bad_input = _("The results are wrong: an input is empty, is not a number or is out of its range.")
    out_of_date = _(
        "The results are out of date: an input that needs the app was changed. Upload this workbook to PV Project."
    )
    beyond_table = _(
        "The results are wrong: the array or the battery was changed by more than half. Upload "
        "this workbook to PV Project."
    )
    too_long = Phrase(_("The results are wrong: this workbook has room for a life of {years:years}."), years=years)
    voiding = [
        (moved > 0, other_rows),
        (unusable + _has_loan_with_no_rate(cells) > 0, bad_input),
        (changed[_IN_APP] > 0, out_of_date),
        (resized > 0.5 + 1e-9, beyond_table),
        *_resized_for_nothing(book),
        (cells["finance.life_years"] > years, str(too_long)),
        *_bad_terms(cells),
    ]
    old_plan = _(
        "An estimate: the results follow the new prices, but the battery keeps its plan for the old ones, and "
        "grey figures have not followed. Upload this workbook to PV Project to plan it again."
    )
    interpolated = _(
        "An estimate: at these sizes the results are interpolated between hourly runs. Grey figures, and what "
        "is marked “as exported”, have not followed."
    )
    followed = _("Inputs were changed. Grey figures, and what is marked “as exported”, have not followed.")
    others = [(changed[_STEERING] > 0, old_plan), (resized > 1e-9, interpolated), (changed[_LIVE] > 0, followed)]
    words, is_void = lift(""), lift(0)
    for test, sentence in reversed([*voiding, *others]):
        words = IF(test, sentence, words)
    for test, _sentence in reversed(voiding):
        is_void = IF(test, 1, is_void)
    damaged = _("The results are wrong: a cell that the formulas need was deleted, or shows an error.")
    return Notice(IFERROR(words, damaged), book.step("The results are wrong or out of date", IFERROR(is_void, 1)))
