"""A year later: the metered output against the study's."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from engine.readers import MeteredOutput, is_number, named_month, read_metered_output
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Input, Months, Output, Section, Text, When, always
from pvproject.sheets.declaring.result_charts import Plot, by_month

MANUAL = "risk#metered-output"
is_metered = when.is_set("is_metered")
has_weather = when.all_of(is_metered, when.is_set("measured.has_weather"))


def _read_pasted(
    data: bytes, table: list[list[str]], choices: dict[str, str]
) -> tuple[dict[str, Any], MeteredOutput] | None:
    """A portal's table. Bare figures, or figures beside the months' names, are pasted as they stand."""
    words = [text for row in table for text in row if text and not is_number(text) and not named_month(text)]
    if len(words) < 2 or min(len(table), max(map(len, table))) < 2:
        return None
    read = read_metered_output(data, choices)
    return read.inputs, read


METERED = Months(
    _("A year later: the metered output"),
    [
        Input("measured.energy_kwh", _("Metered"), "kWh"),
        Input("measured.ghi_kwh_m2_d", _("Sun on level ground"), "kWh/m²/d", needs_app=always),
        Output(
            "measured.expected_kwh",
            _("Expected"),
            "kWh",
            _("The energy delivered by PV in a typical year, at the plant's age."),
            when=is_metered,
        ),
        Output(
            "measured.like_weather_kwh",
            _("Expected in that weather"),
            "kWh",
            _("The same plant, run on the irradiation that was measured. A month without any keeps the typical one."),
            when=has_weather,
        ),
        Output(
            "measured.month_gap",
            _("Gap"),
            "%",
            _("Metered ÷ expected − 1, in that month's weather if it is known."),
            digits=1,
            when=is_metered,
        ),
    ],
    read_pasted=_read_pasted,
    note=_("Give the whole months that you have, and leave the rest empty. The irradiation is optional."),
    when=when.electric,
    folded=when.no(is_metered),
    is_printed=False,  # the report has a chapter for it
    tools="energy/metered_tools.html",
    manual="risk#metered-output",
)


def _result(name: str, label: Text, unit: str, how: Text, applies: When = always, **rest: Any) -> Output:
    return Output(f"measured.{name}", label, unit, how, digits=1 if unit == "%" else None, when=applies, **rest)


COMPARISON = Section(
    _("Metered against expected"),
    [
        Input("measured.year", _("Year of operation"), "", _("1 for the first twelve months. It sets the ageing")),
        _result("metered_total_kwh", _("Metered"), "kWh", _("The months that are given.")),
        _result("expected_total_kwh", _("Expected in a typical year"), "kWh", _("In those same months.")),
        _result(
            "like_weather_total_kwh", _("Expected in that weather"), "kWh", _("In those same months."), has_weather
        ),
        _result("gap", _("Gap"), "%", _("Metered ÷ expected in a typical year − 1."), strong=True),
        _result(
            "gap_money",
            _("The gap in money"),
            "{currency}",
            _("The kWh × that year's energy income for each kWh served, before tax."),
            when.returns,
        ),
        _result(
            "gap_in_like_weather",
            _("Gap in like weather"),
            "%",
            _("Metered ÷ expected in that weather − 1. This is the plant's own part of the gap."),
            has_weather,
            strong=True,
        ),
        _result(
            "gap_money_in_like_weather",
            _("That gap in money"),
            "{currency}",
            _("The kWh × that year's energy income for each kWh served, before tax."),
            when.all_of(when.returns, has_weather),
        ),
        _result(
            "chance_range",
            _("Chance explains up to ±"),
            "%",
            _(
                "Nine sound plants in ten lie within this, by the uncertainties on the Sensitivity & Risk sheet. Those "
                "of the sun count only in months whose irradiation is not given."
            ),
        ),
        _result(
            "beyond_chance",
            _("Gap beyond that"),
            "%",
            _("How far the gap, in like weather if that is known, passes that range."),
            strong=True,
        ),
        Output(
            "measured.low_months",
            _("Months too low for chance"),
            "",
            _("Each month is tested too, since a short fault hides in the total."),
            digits=0,
            when=is_metered,
        ),
    ],
    when=is_metered,
    manual=MANUAL,
)
CHART = Figure(
    _("Metered and expected"),
    by_month(
        "kWh",
        Plot("measured.energy_kwh", _("Metered"), "sun"),
        Plot("measured.expected_kwh", _("Typical year"), "slate", is_line=True),
        Plot("measured.like_weather_kwh", _("In that weather"), "blue", has_weather, is_line=True),
    ),
    when=is_metered,
    beside=METERED,
    place="main",
)
BLOCKS = [METERED, COMPARISON, CHART]
