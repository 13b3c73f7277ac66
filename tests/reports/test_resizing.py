"""An hourly study's workbook at other sizes, against the engine run at those very sizes."""

import pytest

from engine import Study, evaluate
from pvproject.projects.document import get
from pvproject.workbook.export import Export
from tests.reports.hourly_studies import STUDIES
from tests.reports.second_engine import SecondEngine

# Multiples of the array and the battery: between the table's steps, and at one of its corners.
BETWEEN = [(0.54, 0.54), (0.62, 1.41), (0.82, 0.94), (0.93, 0.62), (1.08, 1.08), (1.41, 0.54), (1.23, 1.23), (1.5, 0.5)]


def sized(state, array, battery):
    """Of several arrays, only the first changes, which also changes their mix."""
    first_kwp = state.value("sizes.array_kwp") - state.study.more_kwp
    inputs = {"array.power_kwp": first_kwp * array}
    if state.study.has_battery:
        inputs["battery.capacity_kwh"] = state.value("sizes.battery_kwh") * battery
    return inputs


@pytest.mark.parametrize("name", STUDIES)
def test_the_results_follow_the_array_and_the_battery(name, tmp_path):
    export = Export(study := Study.from_dict(STUDIES[name]))
    book, state = SecondEngine(export, tmp_path), export.cells.state
    made = "energy.year.water_m3" if study.has_pump else "energy.year.delivered_kwh"
    for multiples in BETWEEN:
        book.type(inputs := sized(state, *multiples))
        true = evaluate(study.with_inputs(inputs)).to_dict()
        investment = get(true, "costs.initial_total")
        assert book["finance.npv"] == pytest.approx(get(true, "finance.npv"), abs=0.03 * investment)
        assert book["costs.initial_total"] == pytest.approx(investment, rel=0.01)
        # A genset's starts can lock on to the day, so that the engine's own energy jumps between close sizes.
        assert book[made] == pytest.approx(get(true, made), rel=0.05 if name == "growth" else 0.01)
        if study.uses_tariff:
            assert book["bill.year.saving"] == pytest.approx(get(true, "bill.year.saving"), rel=0.03)
        assert book.at(("Summary", "A2")).startswith("An estimate")
    book.type(sized(state, 1, 1))
    for key in ("finance.npv", made):
        assert book[key] == pytest.approx(state.value(key), rel=1e-10)
    assert "estimate" not in book.at(("Summary", "A2"))


def test_a_battery_can_be_changed_in_amp_hours(tmp_path):
    study = Study.from_dict(STUDIES["clinic"]).with_inputs({"battery.capacity_kwh": None, "battery.capacity_ah": 800})
    book, smaller = SecondEngine(Export(study), tmp_path), {"battery.capacity_ah": study.battery.capacity_ah * 0.7}
    book.type(smaller)
    true = evaluate(study.with_inputs(smaller))
    assert book["sizes.battery_kwh"] == pytest.approx(true.sizes.battery_kwh)
    assert book["finance.npv"] == pytest.approx(true.finance.npv, abs=0.03 * true.finance.initial_cost)
