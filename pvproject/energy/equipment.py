"""The system, its array and inverters, and a later expansion."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from pvproject.energy.results import HOURLY
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import METHODS
from pvproject.sheets.declaring.key_figures import of_delivered
from pvproject.sheets.declaring.layout import Input, Output, Section
from pvproject.sheets.declaring.state import State

APPLICATIONS = {"on_grid": _("On-grid"), "off_grid": _("Off-grid"), "pumping": _("Water pumping")}
MODULES = {
    "mono_si": _("Mono-Si (PERC)"),
    "topcon": _("Mono-Si (TOPCon)"),
    "hjt": _("Mono-Si (heterojunction)"),
    "poly_si": _("Poly-Si"),
    "cdte": _("CdTe"),
    "cigs": _("CIGS"),
    "user_defined": _("User-defined"),
    "mono_si_2005": _("Mono-Si (2005)"),
    "poly_si_2005": _("Poly-Si (2005)"),
    "a_si_2005": _("a-Si (2005)"),
    "cdte_2005": _("CdTe (2005)"),
    "cis_2005": _("CIS (2005)"),
}
OF_THE_TYPE = _("Empty: typical of the module type")
ac_coupled = when.is_set("is_ac_coupled")
is_roof_a_guess = when.is_set("array.is_roof_a_guess")


def battery_switch(state: State) -> list[str]:
    """On the page, buttons add and remove the battery, and its Yes or No shows only to carry a message."""
    return [] if "battery.enabled" in state.warnings.keys() | state.readings.keys() else ["battery.enabled"]


SYSTEM = Section(
    _("System"),
    [
        Input("application", _("Application"), choices=APPLICATIONS),
        Input("genset.enabled", _("Back-up genset"), "", _("With one, the system is a hybrid"), when=when.off_grid),
        Input("method", _("Method"), "", _("Hourly follows when energy is made and used"), choices=METHODS),
        Input("battery.enabled", _("Battery"), when=when.behind_a_meter),
    ],
    tools="energy/system_tools.html",
)
ARRAY = Section(
    _("PV array"),
    [
        *Input(
            "array.power_kwp", _("Nominal power"), "kWp", follows="sizes.array_kwp", suggested="suggested.array_kwp"
        ).but_when(
            when.several_arrays,
            label=_("Power of the first array"),
            follows="arrays.0.power_kwp",
            suggested="suggested.first_array_kwp",
        ),
        Output(
            "sizes.array_kwp",
            _("Power of all the arrays"),
            "kWp",
            _("The others are on the Solar Resource & Load sheet."),
            when=when.several_arrays,
        ),
        Input(
            "array.roof_area_m2",
            _("Usable roof area"),
            "m²",
            _("Limits the suggested size and the optimiser. Empty: no limit"),
            when=when.all_of(when.is_set("array.roof_area_m2"), when.no(is_roof_a_guess), when.no(when.solar_farm)),
        ),
        Input(
            "array.roof_area_m2",
            _("Land for the rows"),
            "m²",
            _("Without roads and the substation. Empty: no limit"),
            when=when.all_of(when.solar_farm, when.no(is_roof_a_guess)),
        ),
        Input(
            "array.roof_area_m2",
            _("Usable roof area (a guess)"),
            "m²",
            _("A sample, which limits the suggested size: type the real area"),
            when=is_roof_a_guess,
        ),
        *Output(
            "module.roof_kwp",
            _("The roof holds"),
            "kWp",
            _("Its area × the module efficiency, and × the ground cover ratio if the shade between rows is counted."),
            manual="roofs#the-roofs-area",
            when=when.is_set("array.roof_area_m2"),
        ).but_when(when.solar_farm, label=_("The land holds")),
        Output("module.imported_source", _("Output of each kWp from"), when=when.is_set("series.array")),
        Input(
            "array.is_owned",
            _("The site already has this array"),
            "",
            _("Then only what is added counts. Unless it is from bills, the load must include the array's part"),
            when=when.all_of(when.on_grid, when.is_set("array.is_owned")),
        ),
        Input("array.module", _("Module type"), choices=MODULES),
        Input("array.efficiency", _("Module efficiency"), "%", OF_THE_TYPE, follows="module.efficiency"),
        Input(
            "array.noct_c",
            _("Cell temperature (NOCT)"),
            "°C",
            OF_THE_TYPE,
            follows="module.noct_c",
            when=when.own_array_model,
        ),
        Input(
            "array.temp_coefficient_per_c",
            _("Temperature coefficient of power"),
            "%/°C",
            _("Without the datasheet's minus sign"),
            follows="module.temp_coefficient_per_c",
            when=when.own_array_model,
        ),
        Input(
            "array.controller",
            _("Controller"),
            choices={"mppt": _("MPPT"), "clamped": _("Clamped (no MPPT)")},
            when=when.all_of(when.is_set("can_clamp"), when.own_array_model),
        ),
        Input(
            "array.clamped_ratio",
            _("Power without an MPPT"),
            "%",
            _("Empty: from the datasheet, or 60 W from 85 Wp"),
            follows="module.clamped_ratio",
            when=when.all_of(when.is_set("is_clamped"), when.own_array_model),
        ),
        Input(
            "array.array_losses",
            _("Array losses"),
            "%",
            _("Dirt, wiring, mismatch. Usually 5 to 15"),
            when=when.own_array_model,
        ),
        Input(
            "array.conditioning_losses",
            _("Conditioning losses"),
            "%",
            _("Converters and transformers. Usually 0 to 5"),
            when=when.own_array_model,
        ),
        Input(
            "array.degradation",
            _("Degradation"),
            "%/yr",
            Phrase(_("Counted from the second year: usually {low} to 1, and 0 leaves it out"), low=0.3),
        ),
        Output("sizes.array_m2", _("Array area"), "m²", _("Nominal power ÷ (module efficiency × 1 kW/m²).")),
        *of_delivered(
            Output(
                "energy.year.specific_yield_kwh_kwp",
                _("Specific yield, as delivered"),
                "kWh/kWp",
                _("Energy delivered ÷ nominal power: after the inverter, any battery and any limit on exports."),
                when=when.on_grid,
            ),
            _("Yield, less battery losses"),
        ),
        Output(
            "energy.year.yield_kwh_kwp",
            _("Array yield (DC)"),
            "kWh/kWp",
            _("Array energy ÷ nominal power, before battery and inverter, and whether or not it is used."),
            when=when.any_of(when.off_grid_or_pumping, when.grid_charging),
        ),
        Output(
            "energy.year.array_kwh",
            _("Array energy"),
            "kWh/yr",
            _(
                "Irradiation on the array × nominal power × the temperature factor × (1 − each loss), before "
                "battery and inverter (eq. 16 to 20)."
            ),
            hourly_how=HOURLY["array_kwh"],
            strong=True,
        ),
    ],
    tools="resource/array_tools.html",
    leading=[
        "power_kwp",
        "array_kwp",
        "roof_area_m2",
        "roof_kwp",
        "imported_source",
        "module",
        "array_losses",
        "specific_yield_kwh_kwp",
        "yield_kwh_kwp",
        "array_kwh",
    ],
    manual="method#array",
)
INVERTER = Section(
    _("Inverter"),
    [
        Input(
            "inverter.power_kw",
            pgettext_lazy("in kW", "Capacity"),
            "kW",
            follows="sizes.inverter_kw",
            suggested="suggested.inverter_kw",
        ),
        Input("inverter.efficiency", _("Efficiency"), "%", _("Usually 90 to 98")),
        Input(
            "inverter.standby",
            _("Standby draw"),
            "%",
            Phrase(
                _(
                    "Of its capacity, in every hour: the datasheet's no-load power. "
                    "0 leaves it out; usually {low} to {high}"
                ),
                low=0.4,
                high=1.4,
            ),
            when=when.battery,
        ),
        Input(
            "inverter.part_load",
            _("Count part load"),
            "",
            _("An inverter is less efficient when lightly loaded"),
            when=when.all_of(when.electric, when.is_set("inverter.part_load")),
        ),
        Output(
            "losses.inverter_efficiency",
            _("Mean efficiency"),
            "%",
            _("Energy out ÷ energy in over the first year's hours, by the curve of PVWatts."),
            manual="roofs#the-inverter-at-part-load",
            digits=1,
            when=when.is_set("counts_part_load"),
        ),
    ],
    tools="energy/inverter_tools.html",
    when=when.all_of(when.inverter, when.no(ac_coupled)),
    leading=["power_kw", "inverter_efficiency"],
    manual="method#suggested-sizes",
)
# With the array on the AC side, the curve for part load is that of the array's inverter.
_PART_LOAD = [each for each in INVERTER.fields if each.key in ("inverter.part_load", "losses.inverter_efficiency")]
BATTERY_INVERTER = replace(
    INVERTER,
    title=_("The battery's inverter"),
    fields=[each for each in INVERTER.fields if each not in _PART_LOAD],
    tools="",
    leading=["power_kw"],
    when=when.all_of(ac_coupled, when.battery),
    manual="hourly#an-array-on-the-ac-side",
)
ARRAY_INVERTER = Section(
    _("The array's own inverter"),
    [
        Input("array.coupling", _("The array is on"), choices={"dc": _("The DC side"), "ac": _("The AC side")}),
        Input(
            "array.inverter_kw",
            pgettext_lazy("in kW", "Capacity"),
            "kW",
            follows="sizes.array_inverter_kw",
            suggested="suggested.array_inverter_kw",
            when=ac_coupled,
        ),
        Input("array.inverter_efficiency", _("Efficiency"), "%", _("Usually 95 to 99"), when=ac_coupled),
        *(replace(each, when=when.all_of(each.when, ac_coupled)) for each in _PART_LOAD),
    ],
    tools="energy/inverter_tools.html",
    when=when.all_of(when.electric, when.equals("array.coupling", "ac")),
    leading=["inverter_kw"],
    manual="hourly#an-array-on-the-ac-side",
)


is_planned = when.is_set("expansion.adds_anything")
EXPANSION = Section(
    _("A later expansion"),
    [
        Input("expansion.year", _("In service from year"), "", _("Paid for at the end of the year before")),
        Input("expansion.array_kwp", _("Array added"), "kWp"),
        Input("expansion.battery_kwh", _("Battery added"), "kWh"),
        Input("expansion.inverter_kw", _("Inverter added"), "kW"),
        Input(
            "expansion.price",
            _("Its price"),
            "{currency}",
            _("In today's money. Empty: from the initial costs that follow each size"),
            when=is_planned,
        ),
    ],
    when=when.all_of(when.off_grid, when.any_of(when.hourly, is_planned)),
    note=_(
        "For a first guess, see by what share the load in “Year by year” grows from the year before the expansion to "
        "the last, and add that share of each size. Then try less, and watch the net present value. "
        "For tax, an expansion is deducted in the year it is paid, and not depreciated."
    ),
    folded=when.no(is_planned),
    manual="mini-grid#a-later-expansion",
)
