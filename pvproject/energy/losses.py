"""Where the energy goes."""

from django.utils.translation import gettext_lazy as _

from engine.plant import NAMED_LOSSES
from pvproject.charts.model import Chart, Series
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Input, Matrix, Months, Output, Section, always
from pvproject.sheets.declaring.state import State

STEPS = {
    "ground": _("Sun on the ground"),
    "orientation": _("Orientation"),
    "skyline": _("Skyline"),
    "rows": _("Shade between rows"),
    "bifacial": _("Bifacial gain"),
    "rating": _("Power below rating"),
    "temperature": _("Temperature"),
    "no_mppt": _("No MPPT"),
    "low_light": _("Low light"),
    "soiling": _("Soiling"),
    "snow": _("Snow"),
    "monthly_soiling": _("Soiling or snow by month"),
    "spectrum": _("Spectrum"),
    "reflection": _("Reflection"),
    "other": _("Other array losses"),
    "imported": _("Imported array output"),
    "clipping": _("Clipped by the array's inverter"),
    "array_inverter": _("The array's inverter"),
    "conversion": _("Power conversion"),
    "part_load": _("Inverter at part load"),
    "standby": _("Inverter on standby"),
    "battery": _("Battery"),
    "spill": _("Surplus not used"),
}
STEP_WHEN = {
    "skyline": when.is_set("site.horizon_deg"),
    "rows": when.is_set("array.has_row_shade"),
    "snow": when.is_set("counts_snow"),
    "bifacial": when.is_set("array.bifaciality"),
    "monthly_soiling": when.is_set("array.monthly_soiling"),
    "no_mppt": when.is_set("is_clamped"),
    "imported": when.is_set("series.array"),
    "clipping": when.is_set("is_ac_coupled"),
    "array_inverter": when.is_set("is_ac_coupled"),
    "standby": when.all_of(when.battery, when.is_set("inverter.standby")),
    "battery": when.battery,
    "part_load": when.is_set("counts_part_load"),
}


def diagram(state: State) -> Chart:
    steps = {name: step for name, step in state.value("losses.steps").items() if abs(step["change_kwh"]) > 1e-9}
    changes = [step["change_kwh"] for step in steps.values()] + [state.value("energy.year.delivered_kwh")]
    starts = [step["left_kwh"] - step["change_kwh"] for step in steps.values()] + [0.0]
    series = [
        Series(str(_("Energy")), [max(change, 0) for change in changes], "sun"),
        Series(str(_("Lost")), [min(change, 0) for change in changes], "red"),
    ]
    return Chart("kWh/yr", [*(str(STEPS[name]) for name in steps), str(_("Delivered"))], series, pivot=0, starts=starts)


LOSS_TABLE = Matrix(
    _("Where the energy goes, in figures"),
    STEPS,
    [
        Output(
            "losses.steps.*.change_kwh",
            _("Change"),
            "kWh/yr",
            _("Each step acts on what the last one left. The first is the sun on the ground × the nominal power."),
            total="energy.year.delivered_kwh",
        ),
        Output(
            "losses.steps.*.left_kwh", _("Left"), "kWh/yr", _("The changes so far. The last is the energy delivered.")
        ),
    ],
    line_when=STEP_WHEN,
    place="side",
    folded=always,
    manual="sizing#where-the-energy-goes",
)
LOSS_DIAGRAM = Figure(_("Where the energy goes"), diagram, beside=LOSS_TABLE, folded=always)
MONTHLY_SOILING = Months(
    _("Soiling or snow by month"),
    [
        Input("array.monthly_soiling", _("Output lost"), "%"),
        Output("energy.monthly.array_kwh", _("Array energy left"), "kWh", _("After this and every other array loss.")),
    ],
    when=when.all_of(when.is_set("array.monthly_soiling"), when.own_array_model),
    note=_("On top of the array losses and the year-round soiling, and in place of any estimate of snow."),
    tools="energy/soiling_tools.html",
    manual="roofs#soiling-and-snow",
)
LOSS_BLOCKS = [
    Section(
        _("Losses in detail"),
        [
            Input("array.rating_loss", _("Power below rating"), "%", _("Up to 5; negative for a gain")),
            Input("array.low_light_loss", _("Low light"), "%", _("Thin films can gain up to 10: negative")),
            Input("array.soiling_loss", _("Soiling"), "%", _("Up to 10")),
            Input(
                "array.snow",
                _("Snow lies on the modules"),
                "",
                _("No, if they are swept"),
                when=when.is_set("may_have_snow"),
            ),
            Output(
                "losses.snow_share",
                _("Lost to snow"),
                "%",
                _("Of the year's output, by Marion's model, with snowfalls estimated from temperature and cloud."),
                manual="roofs#soiling-and-snow",
                digits=1,
                when=when.is_set("counts_snow"),
            ),
            Input("array.spectrum_loss", _("Spectrum"), "%", _("Under 3 either way")),
            Input("array.reflection_loss", _("Reflection"), "%", _("Usually under 5"), when=when.no(when.hourly)),
            Output(
                "losses.psh_kwh",
                _("Peak-solar-hours estimate"),
                "kWh/yr",
                _("Nominal power × the year's peak solar hours on the array, with no loss at all."),
                is_printed=False,
            ),
            Output(
                "losses.psh_excess",
                _("That estimate is too high by"),
                "%",
                _("The estimate ÷ the modelled array energy − 1."),
                digits=1,
                is_printed=False,
            ),
        ],
        when=when.own_array_model,
        note=_("These come on top of the array losses above: take whatever you name here out of those."),
        folded=when.all_of(when.unused(*(f"array.{name}" for name in NAMED_LOSSES)), when.is_set("array.snow")),
        tools="energy/loss_tools.html",
        leading=["snow_share"],
        manual="sizing#where-the-energy-goes",
    ),
    MONTHLY_SOILING,
    LOSS_DIAGRAM,
    LOSS_TABLE,
]
