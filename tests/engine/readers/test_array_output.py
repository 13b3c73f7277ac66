"""Expected values are those that the tests wrote into the files: the samples' light, as kW for 1 kWp."""

from datetime import datetime

import numpy as np
import pytest
from pytest import approx

from engine.messages import Message
from engine.readers import NeedsChoice, read_array_output
from tests.engine.readers import samples as s
from tests.engine.readers.files.array_outputs import FILES, KW_PER_KWP, pvgis, pvwatts
from tests.engine.readers.files.weather_tables import rows
from tests.engine.readers.messages import refused, warns


@pytest.mark.parametrize("name", FILES)
def test_tools(name):
    make, choices = FILES[name]
    assert read_array_output(make(), choices).to_dict()["kw_per_kwp"] == approx(KW_PER_KWP, abs=1e-5)


@pytest.mark.parametrize("name", [name for name, (_, choices) in FILES.items() if choices])
def test_what_the_file_lacks_is_asked(name):
    make, choices = FILES[name]
    with pytest.raises(NeedsChoice) as asked:
        read_array_output(make())
    assert [option.name for option in asked.value.options if not option.value] == list(choices)


def test_ac_is_said_and_utc_lands_on_the_sites_clock():
    output = read_array_output(pvgis(), {"inverter_efficiency": "95", "time_zone": "3"})
    assert output.kw_per_kwp == approx(np.roll(KW_PER_KWP, 1), abs=1e-5)
    assert warns(output, Message("output_is_ac", percent=95))


def test_of_several_years_one_is_scaled_to_their_mean():
    share = {2021: 0.8, 2022: 0.95, 2023: 1.25}
    lines = (f"{t},{s.ghi(t) * share[t.year]:.1f}" for t in s.times(datetime(2021, 1, 1), 3 * 365))
    output = read_array_output(s.lines("Time,DC power (W)", lines), {"rated_kwp": "1"})
    assert output.kw_per_kwp == approx(KW_PER_KWP, abs=1e-4) and warns(output, Message("typical_year", year=2022))


@pytest.mark.parametrize(
    ("make", "choices", "reason"),
    [
        (pvwatts, {"rated_kwp": "0,4"}, Message("peak_impossible", rated_kwp=0.4)),
        (pvwatts, {"rated_kwp": "four"}, Message("choice_unreadable", cause=Message("text_not_a_number", text="four"))),
        (lambda: rows("Time,GHI (W/m2)", "{t},{ghi}"), {}, Message("column_not_among", label=Message("label_output"))),
        (lambda: s.meter(header="Time,kW"), {"rated_kwp": "20"}, Message("output_at_night")),
        (lambda: s.meter(header="Time,kW", hours=s.times(days=100)), {}, Message("part_of_year")),
    ],
)
def test_refusals(make, choices, reason):
    with refused(reason):
        read_array_output(make(), choices)


@pytest.mark.parametrize("site", [{}, {"site_longitude": "30"}])
def test_utc_goes_onto_the_suns_clock_in_a_study_with_no_time_zone(site):
    data = rows("time,DC output (kW/kWp)", "{utc:%Y-%m-%dT%H:%M}Z,{ghi}", factor=0.001)
    assert read_array_output(data, site).kw_per_kwp == approx(KW_PER_KWP, abs=1e-3)


def test_a_multiplier_is_asked_about_and_another_coefficient_is_not():
    def with_column(heading):
        lines = (f"{t},{s.ghi(t) / 4},4" for t in s.times(datetime(2021, 1, 1), 365))
        return s.lines(f"Time,DC power (W),{heading}", lines)

    with refused(Message("multiplier_unclear", factor=4), kind=NeedsChoice):
        read_array_output(with_column("Multiplier"), {"rated_kwp": "1"})
    applied = read_array_output(with_column("Multiplier"), {"rated_kwp": "1", "multiplier": "apply"})
    assert applied.kw_per_kwp == approx(KW_PER_KWP, abs=1e-5)
    other = read_array_output(with_column("Temperature coefficient"), {"rated_kwp": "0.25"})
    assert other.kw_per_kwp == approx(KW_PER_KWP, abs=1e-5)
