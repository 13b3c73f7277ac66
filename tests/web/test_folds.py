"""Open, a sheet shows what changes the answer. The rest is folded, unless it is unusual or at fault."""

import pytest

from engine import Study
from engine.world import search
from pvproject.sheets.declaring.registry import sheets, state_of
from pvproject.sheets.rendering.folds import fold_of
from pvproject.sheets.rendering.page import page_tables
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import starter
from tests.studies import example, merged
from tests.web.conftest import stored

MOST_CELLS = 60


def in_view(state):
    """The cells that the sheets first show. Those of a list that only read as text cannot be typed in."""
    for sheet in sheets().values():
        for table in page_tables(sheet, state) if sheet.when(state.study) else ():
            fold = fold_of(table, state)
            for cell in table.cells():
                if not fold or fold.is_open or not (fold.is_whole or cell.field.key in fold.hidden | fold.as_text):
                    yield cell


def keys_in_view(name, drafts=None, **sections):
    return [cell.key for cell in in_view(state_of(Study.from_dict(example(name, **sections)), drafts=drafts or {}))]


@pytest.mark.parametrize("job", JOBS)
def test_a_new_project_shows_at_most_sixty_cells(job):
    state = state_of(starter(JOBS[job], search("Cairo")[0]).study)
    assert 20 < sum(cell.is_input for cell in in_view(state)) <= MOST_CELLS


def test_a_folded_cell_comes_into_view_with_an_unusual_value_or_a_fault():
    noct, sun, quantity = "array.noct_c", "site.ghi_kwh_m2_d.0", "costs.initial.0.quantity"
    assert not {noct, sun, quantity} & set(keys_in_view("roof"))
    assert {noct, sun} <= set(keys_in_view("roof", array={"noct_c": 48}, site={"climate_is_edited": True}))
    drafts = {key: {"text": "x", "message": "No"} for key in (noct, sun, "costs.initial.r1.quantity")}
    assert {noct, sun, quantity} <= set(keys_in_view("roof", drafts))


def test_a_price_stands_once_five_indicators_lead_and_zeros_are_left_out():
    keys = keys_in_view("roof", costs={"contingency": 0})
    assert keys.count("finance.energy_price_per_kwh") == keys.count("finance.export_price_per_kwh") == 1
    state = state_of(Study.from_dict(example("roof", costs={"contingency": 0})))
    tables = {table.title: table for slug in ("costs", "finance") for table in page_tables(sheets()[slug], state)}
    assert len(tables["Indicators"].lines) - len(fold_of(tables["Indicators"], state).hidden) == 5
    groups = [line.label for line in tables["Initial costs by group"].lines]
    assert "Equipment" in groups and "Contingency" not in groups and "Credits" not in groups


def test_every_leading_name_is_one_of_its_blocks():
    for block in (block for sheet in sheets().values() for block in sheet.blocks if block.leading):
        assert set(block.leading) <= {field.name for field in block.fields}, block.title


def test_a_paste_runs_down_the_cells_that_the_page_names(ana, project):
    onward = ["array.power_kwp", "array.slope_deg"]
    ana.send(project, {"op": "paste", "key": onward[0], "text": "3\n20", "onward": onward}, sheet="resource")
    assert [stored(project, key) for key in onward] == [3, 20]


def test_a_warning_about_a_whole_column_opens_its_fold():
    sun = example("roof")["site"]["ghi_kwh_m2_d"]
    assert "site.air_temp_c.0" not in keys_in_view("roof")
    hot = {"ghi_kwh_m2_d": sun, "air_temp_c": [48] * 12}
    assert "site.air_temp_c.0" in keys_in_view("roof", site=hot)


def test_a_battery_on_the_grid_shows_its_capacity_and_folds_its_workings():
    battery = {"enabled": True, "autonomy_days": 0.35, "controller_efficiency": 0.98, "max_depth_of_discharge": 0.9}
    workings = {f"battery.{name}" for name in battery} - {"battery.enabled"}
    keys = set(keys_in_view("house", battery=battery))
    assert "battery.capacity_kwh" in keys and not workings & keys
    assert workings <= set(keys_in_view("clinic", battery=battery))


def test_the_debt_schedule_adds_interest_and_principal_up():
    state = state_of(Study.from_dict(example("roof")))
    [schedule] = [table for table in page_tables(sheets()["finance"], state) if table.title == "Debt schedule"]
    paid = {cell.field.name: cell.value for cell in schedule.lines[1].cells}
    assert paid["debt"] == pytest.approx(paid["interest"] + paid["principal"]) and paid["debt"] > 0


@pytest.mark.parametrize(("added", "count"), [([], 2), ([{"kind": "car"}], 0)])
def test_no_table_calls_a_case_with_added_loads_todays(added, count):
    study = starter(JOBS["battery"], search("Cairo")[0]).study.to_dict()
    study = merged(study, grid={"outages": [{"start_hour": 9, "hours": 3}]}, added_loads=added)
    tables = page_tables(sheets()["energy"], state_of(Study.from_dict(study)))
    headings = [str(text) for table in tables for text in (table.title, *(each.label for each in table.columns))]
    assert sum("Today" in each for each in headings) == count


def test_a_gensets_fuel_price_is_in_view():
    state = state_of(starter(JOBS["hybrid"], search("Cairo")[0]).study)
    assert "genset.fuel_price" in [cell.key for cell in in_view(state)]
