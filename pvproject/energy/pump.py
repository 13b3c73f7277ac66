"""The pump, its well and its pipe."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from engine.readers import PumpTable, has_pump_header, read_pump_table
from pvproject.charts.model import Chart, Series
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Input, Output, Rows, Section
from pvproject.sheets.declaring.state import State

KINDS = {
    "one_efficiency": _("One efficiency"),
    "centrifugal": _("Typical centrifugal"),
    "displacement": _("Typical displacement"),
}
has_table = when.is_set("pump.has_table")
is_typical = when.is_set("pump.is_typical")
is_chosen = when.is_set("pump.is_chosen")
is_proportional = when.is_set("pump.is_proportional")
has_duty_point = when.all_of(is_typical, is_chosen)
has_pipe = when.is_set("pump.pipe_length_m")
# With a duty point's flow, head and power, the efficiency follows.
efficiency_follows = when.any_of(has_table, when.all_of(has_duty_point, when.is_set("pump.power_kw")))

RATED_INPUT = Input("pump.power_kw", _("Motor's rated input"), "kW", follows="sizes.pump_kw")
PUMP = Section(
    _("Pump"),
    [
        Input("pump.motor", _("Motor"), choices={"dc": _("DC"), "ac": _("AC, with an inverter")}),
        Input(
            "pump.kind",
            _("Kind of pump"),
            "",
            _("One efficiency overstates the water in weak sun"),
            choices=KINDS,
            when=when.no(has_table),
        ),
        Input(
            "pump.duty_flow_m3_h",
            _("Flow at the duty point"),
            "m³/h",
            _("From a datasheet. Empty: a pump to suit the site"),
            when=is_typical,
        ),
        Input("pump.duty_head_m", _("Head at the duty point"), "m", _("Empty: the site's own"), when=has_duty_point),
        replace(RATED_INPUT, hint=_("Empty: from the duty point, or else the array"), when=is_typical),
        Input(
            "pump.efficiency",
            _("Motor and pump efficiency"),
            "%",
            _("At full power. Usually 25 to 60"),
            when=when.no(efficiency_follows),
            needs_app=when.hourly,
        ),
        Input(
            "pump.suction_head_m", _("Depth to the water"), "m", _("Suction head: from the ground down to still water")
        ),
        Input("pump.drawdown_m", _("Drawdown"), "m", _("How far the level falls while pumping")),
        Input("pump.discharge_head_m", _("Discharge head"), "m", _("From the ground up to the tank or the field")),
        Input(
            "pump.pressure_head_m",
            _("Pressure head"),
            "m",
            Phrase(_("1 bar is {head_m} m. Drip needs about 10"), head_m=10.2),
        ),
        *Input(
            "pump.friction",
            _("Friction losses"),
            "%",
            _("Of the head. Empty: 10, or the pipe's own once you describe it"),
            follows="water.friction",
        ).but_when(has_pipe, label=_("Friction in fittings"), hint=_("Of the head, on top of the pipe's")),
        Input("pump.tank_m3", _("Tank"), "m³", follows="sizes.tank_m3", suggested="suggested.tank_m3"),
        replace(
            RATED_INPUT,
            hint=_("Empty: as much as the array's rating"),
            when=when.all_of(when.hourly, when.unused("pump.has_curve")),
        ),
        Input(
            "pump.min_power",
            _("Starting power"),
            "%",
            _("Of the rated input"),
            when=when.all_of(when.hourly, when.no(has_table)),
        ),
        Output("demand.head_m", _("Head before friction"), "m", _("The sum of the four heads.")),
        Output(
            "demand.dynamic_head_m",
            _("Total dynamic head"),
            "m",
            _("That head × (1 + friction), and the friction of any pipe at the design flow."),
        ),
        Output(
            "demand.full_flow_m3_h",
            _("Flow at full power"),
            "m³/h",
            _("The motor's rated input × efficiency ÷ the energy to lift a cubic metre."),
            when=is_proportional,
        ),
        Output(
            "water.full_flow_m3_h",
            _("Flow at full power"),
            "m³/h",
            _("Where the pump's curve meets the head and the pipe's friction, up to the well's yield."),
            manual="irrigation#pumps",
            when=when.no(is_proportional),
        ),
        Output(
            "water.full_head_m",
            _("Head at that flow"),
            "m",
            _("With the pipe's friction at full flow. Choose a pump by this head and that flow."),
            manual="irrigation#the-well-and-the-pipe",
            when=has_pipe,
        ),
        Output(
            "water.pump_efficiency",
            _("Efficiency at full flow"),
            "%",
            _("The energy given to the water ÷ the motor's input, at this site's head and within the well's yield."),
            manual="irrigation#pumps",
            when=when.any_of(is_chosen, when.all_of(is_typical, when.is_set("pump.well_yield_m3_h"))),
        ),
        Output(
            "water.start_kw",
            _("Least power that lifts water"),
            "kW",
            _("The lowest power of the pump's curve at this site's head."),
            manual="irrigation#pumps",
            when=when.is_set("pump.has_curve"),
        ),
        Output(
            "demand.hydraulic_kwh_d",
            _("Hydraulic energy"),
            "kWh/d",
            _("Density × g × daily volume × total dynamic head (eq. 48)."),
        ),
        Output(
            "demand.pump_kwh_d",
            _("Electricity needed"),
            "kWh/d",
            _("Hydraulic energy ÷ the pump's efficiency at full power, and an AC pump's inverter's (eq. 49, 50)."),
        ),
    ],
    when=when.pumping,
    leading=[
        "power_kw",
        "duty_flow_m3_h",
        "suction_head_m",
        "drawdown_m",
        "discharge_head_m",
        "tank_m3",
        "dynamic_head_m",
        "full_flow_m3_h",
    ],
    manual="method#pumping",
)
WELL = Section(
    _("Well and pipe"),
    [
        Input("pump.well_yield_m3_h", _("Well yield"), "m³/h", _("The most that may be drawn. Empty: no limit")),
        Input("pump.pipe_length_m", _("Pipe length"), "m", _("From the pump to the tank or the field")),
        Input("pump.pipe_bore_mm", _("Pipe bore"), "mm", _("Inside")),
        Input("pump.pipe_material", _("Pipe material"), choices={"plastic": _("Plastic"), "steel": _("Steel")}),
        Output(
            "water.design_flow_m3_h",
            _("Design flow"),
            "m³/h",
            _("The busiest month's daily need in 6 hours, up to the well's yield and a chosen pump's full flow."),
            when=has_pipe,
        ),
        Output(
            "water.pipe_loss_m",
            _("Pipe's friction at that flow"),
            "m",
            Phrase(
                _(
                    "Hazen-Williams: {factor} × length × (flow ÷ C)^{flow_power} ÷ bore^{bore_power}, with C 140 for "
                    "plastic, 120 for steel."
                ),
                factor=10.67,
                flow_power=1.852,
                bore_power=4.87,
            ),
            when=has_pipe,
        ),
    ],
    when=when.pumping,
    folded=when.unused("pump.well_yield_m3_h", "pump.pipe_length_m"),
    manual="irrigation#the-well-and-the-pipe",
)


def read_points(data: bytes, table: list[list[str]], choices: dict[str, str]) -> PumpTable | None:
    return read_pump_table(data, choices) if has_pump_header(table) else None


TABLE = Rows(
    _("Maker's table for the pump"),
    "pump.curve",
    [
        Input("pump.curve.*.head_m", _("Head"), "m"),
        Input("pump.curve.*.power_kw", _("Electric input"), "kW"),
        Input("pump.curve.*.flow_m3_h", _("Flow"), "m³/h"),
        Input("pump.curve.*.name", _("Speed or voltage")),
    ],
    add=_("Add a point"),
    read_pasted=read_points,
    note=_("A table takes the place of the pump's efficiency and rating. Give several powers at each head."),
    when=when.pumping,
    folded=when.unused("pump.curve"),
    tools="energy/pump_tools.html",
    manual="irrigation#pumps",
)


def flow_chart(state: State) -> Chart:
    powers_kw = state.value("water.curve_kw")
    labels = [state.numbers.rounded(power_kw) for power_kw in powers_kw]
    flow = Series(str(_("Flow")), state.value("water.curve_m3_h"), "blue", is_line=True)
    return Chart("m³/h", labels, [flow], axis_title=str(_("The motor's input, kW")), span=(powers_kw[0], powers_kw[-1]))


FLOW_CHART = Figure(_("The pump at this site"), flow_chart, when=when.all_of(when.pumping, when.no(is_proportional)))
