"""What a battery loses of energy from the grid must not pass for a poor array."""

import pytest

from pvproject.report.pages.cards import supply_by_month
from tests.studies import example
from tests.summary.helpers import facts_of


def small_array(grid_charging):
    battery = {"capacity_kwh": 20, "grid_charging": grid_charging}
    return example("dynamic-tariff", array={"power_kwp": 0.5}, battery=battery, finance={"life_years": 2})


@pytest.mark.parametrize("grid_charging", [True, False])
def test_the_net_figure_is_named_and_is_not_given_as_the_yield(ana, grid_charging):
    page = ana.get(ana.create(small_array(grid_charging)), "report/").text
    assert ("PV less battery losses" in page) == ("Array yield" in page) == grid_charging
    assert ("PV less battery losses" in ana.client.get("/").text) == grid_charging
    assert ("Delivered by PV" in page) == ("Specific yield" in page) == (not grid_charging)


def test_the_sun_never_meets_less_than_none_of_the_demand():
    facts = facts_of(small_array(True))
    [chart] = supply_by_month(facts).pictures
    months = list(zip(*(series.values for series in chart.series), strict=True))
    assert min(facts("energy.monthly.delivered_kwh")) < 0 <= min(map(min, months))
    assert list(map(sum, months)) == pytest.approx(facts("energy.monthly.load_kwh"))
