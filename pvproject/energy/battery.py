"""The battery."""

from collections.abc import Container
from typing import Any

from django.utils.translation import gettext_lazy as _

from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Input, Output, Section

CHEMISTRIES = {"lead_acid": _("Lead-acid"), "lifepo4": _("LiFePO4"), "nicd": _("NiCd"), "ideal": _("Ideal")}
TYPICAL = _("Empty: typical of the chemistry")
IN_KWH, IN_AH = "battery.capacity_kwh", "battery.capacity_ah"


def one_capacity(before: dict[str, Any], after: dict[str, Any], keys_set: Container[str]) -> dict[str, Any]:
    """A capacity typed in one unit replaces the one in the other."""
    battery = after["battery"]
    if battery["capacity_kwh"] is None or battery["capacity_ah"] is None or (IN_KWH in keys_set) == (IN_AH in keys_set):
        return {}
    return {IN_AH if IN_KWH in keys_set else IN_KWH: None}


BATTERY = Section(
    _("Battery"),
    [
        Input("battery.chemistry", _("Chemistry"), choices=CHEMISTRIES),
        Input(
            "battery.autonomy_days",
            _("Days of autonomy"),
            "d",
            _("Sets the suggested size. Usually up to 7"),
            any_is_usual=when.on_grid,
            is_printed=False,
        ),
        *Input(
            IN_KWH,
            _("Capacity"),
            "kWh",
            _("0 for no battery"),
            follows="sizes.battery_kwh",
            suggested="suggested.battery_kwh",
        ).but_when(when.no(when.equals(IN_AH, None)), hint=_("Follows the amp-hours below"), suggested=""),
        Input(
            "battery.power_kw",
            _("Power"),
            "kW",
            _("In or out. Empty: typical of the chemistry"),
            follows="battery.rated_power_kw",
            when=when.any_of(when.hourly, when.is_set("battery.power_kw")),
        ),
        Input("battery.efficiency", _("Round-trip efficiency"), "%", _("Lead-acid 75 to 85, LiFePO4 90 to 95")),
        Input(
            "battery.controller_efficiency",
            _("Charge controller efficiency"),
            "%",
            _("Usually 95 to 100"),
            any_is_usual=when.on_grid,
        ),
        Input(
            "battery.max_depth_of_discharge",
            _("Maximum depth of discharge"),
            "%",
            _("Lead-acid 40 to 60, LiFePO4 80 to 90"),
            any_is_usual=when.on_grid,
        ),
        Output(
            "battery.lasts_days",
            _("Autonomy of this battery"),
            "d",
            _("Usable storage ÷ the daily load as DC, in the hardest month."),
            when=when.off_grid,
        ),
    ],
    when=when.battery,
    leading=["chemistry", "capacity_kwh", "lasts_days"],
    manual="method#battery",
)
DETAIL = Section(
    _("Battery amp-hours, limits, temperature and life"),
    [
        Input("battery.voltage_v", _("Voltage"), "V", any_is_usual=True),
        *Input(
            IN_AH,
            _("Capacity"),
            "Ah",
            _("In place of the kWh"),
            follows="sizes.battery_ah",
            suggested="suggested.battery_ah",
        ).but_when(when.no(when.equals(IN_KWH, None)), hint=_("Follows the kWh above"), suggested=""),
        Input(
            "battery.max_charge_per_h",
            _("Fastest charge"),
            "C",
            TYPICAL,
            follows="battery.rated_max_charge_per_h",
            when=when.hourly,
        ),
        Input(
            "battery.max_discharge_per_h",
            _("Fastest discharge"),
            "C",
            TYPICAL,
            follows="battery.rated_max_discharge_per_h",
            when=when.hourly,
        ),
        Input(
            "battery.cycle_life",
            _("Cycle life"),
            "cycles",
            _("At the maximum depth of discharge"),
            follows="battery.rated_cycle_life",
        ),
        Input(
            "battery.calendar_life_years",
            _("Calendar life"),
            "years",
            TYPICAL,
            follows="battery.rated_calendar_life_years",
        ),
        Input(
            "battery.fade",
            _("Capacity lost by the end of its life"),
            "%",
            _("0 leaves it out; usually 20 to 30"),
            when=when.any_of(when.hourly, when.is_set("battery.fade")),
        ),
        Input(
            "battery.temperature_c",
            _("Battery temperature"),
            "°C",
            _("Indoors about 20. Empty: the outdoor air's"),
            any_is_usual=when.on_grid,
        ),
        Output("battery.cycles", _("Cycles"), "a year", _("Energy discharged ÷ (capacity × maximum depth)."), digits=0),
        Output(
            "battery.life_years",
            _("Life at the first year's use"),
            "years",
            _(
                "Cycle life ÷ the first year's cycles, up to the calendar life. The Cost Analysis can differ, since it "
                "follows each year's wear or counts whole years."
            ),
            digits=1,
            is_printed=False,
        ),
    ],
    when=when.battery,
    folded=when.all_of(
        when.equals("battery.temperature_c", None),
        when.unused(
            IN_AH,
            "battery.max_charge_per_h",
            "battery.max_discharge_per_h",
            "battery.cycle_life",
            "battery.calendar_life_years",
            "battery.fade",
        ),
    ),
    leading=[],
    manual="hourly#battery",
)
