"""The loads and water uses."""

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.readers import Loads, has_appliance_header, read_loads
from pvproject.charts.model import Chart, Series
from pvproject.resource import bill_blocks, crop_blocks, customer_blocks
from pvproject.resource.added_loads import ADDED_LOADS
from pvproject.resource.variation import VARIATION
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import METHODS
from pvproject.sheets.declaring.layout import Choices, Figure, Input, Months, Output, Rows, Section
from pvproject.sheets.declaring.state import State

SOURCES = {
    "appliances": _("An appliance list"),
    "shape": _("A typical daily shape"),
    "series": _("An imported series"),
    "bills": _("Bills or a yearly total"),
    "customers": _("Customers by class"),
}
SHAPES = {
    "household": _("Household"),
    "office": _("Office, school or shop"),
    "factory": _("Two-shift factory"),
    "village": _("Village"),
    "night": _("Night only"),
    "level": _("Level"),
}
CORRELATIONS = {"positive": _("With the sun"), "zero": _("Constant"), "negative": _("Night or on and off")}


def _has_metered_peaks(study: Study) -> bool:
    return study.demand.source == "series" and bool(study.series.load and study.series.load.peak_kw)


def sources(study: Study) -> Choices:
    is_offered = study.is_off_grid or study.demand.source == "customers"
    return {name: label for name, label in SOURCES.items() if is_offered or name != "customers"}


def read_appliances(data: bytes, table: list[list[str]], choices: dict[str, str]) -> Loads | None:
    return read_loads(data, choices) if has_appliance_header(table) else None


has_load = when.all_of(when.loads, when.no(when.solar_farm))
SOURCE = Section(
    _("Load"),
    [
        Input("demand.source", _("Described by"), choices=sources),
        Input(
            "demand.shape",
            _("Daily shape"),
            "",
            _("A rough sketch: a meter's series is better"),
            choices=SHAPES,
            when=when.equals("demand.source", "shape"),
        ),
        Input(
            "demand.daily_kwh",
            _("Daily energy"),
            "kWh/d",
            _("On a working day. Or type “4500 a year”"),
            when=when.equals("demand.source", "shape"),
        ),
        Input(
            "demand.load_factor",
            _("Load factor"),
            "%",
            _("Mean ÷ peak load. A shape with a higher peak is flattened"),
            when=when.equals("demand.source", "shape"),
        ),
        Input(
            "demand.days_per_week",
            _("Working days a week"),
            "",
            _("From Monday. Days off keep the night's load"),
            when=when.equals("demand.source", "shape"),
        ),
        Output("demand.series_source", _("Series"), when=when.equals("demand.source", "series"), is_printed=False),
        Output(
            "demand.series_peak_kw",
            _("Its peak within an hour"),
            "kW",
            _("The meter's highest interval. Demand charges and suggested sizes rest on each hour's highest."),
            when=_has_metered_peaks,
            manual="tariffs#peaks-within-the-hour",
        ),
        *bill_blocks.BUILDING_FIELDS,
        *customer_blocks.GRID_FIELDS,
        VARIATION,
    ],
    when=when.loads,
    folded=when.solar_farm,
    leading=[
        "source",
        "shape",
        "daily_kwh",
        "series_source",
        "series_peak_kw",
        "annual_kwh",
        "show_whole_use",
        "year_kwh",
        "building",
    ],
    manual="method#loads",
    tools="resource/load_tools.html",
)
ON_SITE = Section(
    _("Load"),
    [Input("method", _("Method"), "", _("To enter a load, choose Hourly"), choices=METHODS)],
    when=when.no(when.any_of(when.loads, when.pumping)),
    is_printed=False,
    tools="resource/load_tools.html",
)
LOADS = Rows(
    _("Loads"),
    "loads",
    [
        Input("loads.*.name", _("Appliance")),
        Input("loads.*.quantity", _("Quantity")),
        Input("loads.*.power_w", _("Power"), "W"),
        Input("loads.*.hours_per_day", _("Hours a day")),
        Input("loads.*.days_per_week", _("Days a week")),
        Input("loads.*.current", _("Current"), choices={"ac": _("AC"), "dc": _("DC")}),
        Input("loads.*.correlation", _("When it runs"), choices=CORRELATIONS),
        Input("loads.*.start_hour", _("Starts at"), "h"),
        Output(
            "demand.loads.*.kwh_d",
            _("Energy"),
            "kWh/d",
            _("Quantity × power × hours a day × days a week ÷ 7."),
            total="demand.listed_kwh_d",
        ),
    ],
    add=_("Add a load"),
    read_pasted=read_appliances,
    note=_(
        "“When it runs” is the RETScreen method's solar-load correlation. “Starts at” is for the hourly method and the "
        "optimiser: left empty, a load follows the sun, runs all day, or starts at sunset. Its days count from Monday."
    ),
    when=when.all_of(when.loads, when.equals("demand.source", "appliances")),
    folded=when.solar_farm,
    place="wide",
    leading=["name", "quantity", "power_w", "hours_per_day", "kwh_d"],
    manual="method#loads",
)
WATER = Rows(
    _("Water uses"),
    "water_uses",
    [
        Input("water_uses.*.name", _("Use")),
        Input("water_uses.*.quantity", _("Quantity")),
        Input("water_uses.*.litres_per_day", _("Each needs"), "L/d", also_headed=r"^lit(?:re|er|ro)s\b"),
        Output(
            "demand.water_uses.*.m3_d",
            _("Water"),
            "m³/d",
            _("Quantity × litres a day ÷ 1000."),
            total="demand.listed_m3_d",
        ),
    ],
    add=_("Add a use"),
    note=_(
        "Litres a day: 40 a person at a village tap, 200 in a plumbed home, 70 a milking cow, 45 other cattle, "
        "4 to 8 a sheep or goat. For irrigation, list the crops."
    ),
    when=when.pumping,
    folded=when.no(crop_blocks.lists_water),
    manual="method#pumping",
)
SEASONS = Months(
    _("Demand by month"),
    [
        Input("demand.month_factors", _("Share of the listed demand"), "%"),
        Output(
            "demand.monthly.load_kwh_d", _("Load"), "kWh/d", _("The listed load × the month's share."), when=when.loads
        ),
        Output(
            "demand.monthly.water_m3_d",
            _("Water"),
            "m³/d",
            _("The listed need × the month's share, and that of any crops."),
            when=when.pumping,
        ),
    ],
    when=when.all_of(when.any_of(has_load, when.pumping), when.no(bill_blocks.in_use)),
    place="side",
    folded=lambda study: set(study.demand.month_factors) == {1},
    manual="method#loads",
)
TOTALS = Section(
    _("Demand and its growth"),
    [
        Input("demand.growth", _("Growth, from year 2"), "%/yr"),
        Output(
            "demand.load_kwh_d",
            _("Mean load"),
            "kWh/d",
            _("The year's mean daily energy at the loads."),
            when=when.loads,
        ),
        Output(
            "demand.dc_kwh_d",
            _("Mean load with inverter losses"),
            "kWh/d",
            _("DC loads + AC loads ÷ the inverter's efficiency (eq. 24)."),
            when=when.loads,
        ),
        *Output(
            "demand.peak_ac_kw",
            _("Peak AC load"),
            "kW",
            _("All listed AC loads on at once, a meter's peak, or else the highest hour, in the busiest month."),
            when=when.loads,
        ).but_when(
            when.customers,
            label=_("Peak load, with diversity"),
            how=_("In year 1, at the plant. The customers' mean loads add up, and their own peaks seldom coincide."),
            manual="mini-grid#the-peak",
        ),
        Input("pump.timing", _("Water is drawn"), choices=crop_blocks.TIMINGS, when=crop_blocks.lists_water),
        Output(
            "water.peak_m3_d",
            _("In the busiest month"),
            "m³/d",
            _("The greatest daily need of any month that is used."),
            when=crop_blocks.has_crops,
        ),
        Output("demand.water_m3_d", _("Mean water need"), "m³/d", _("The year's mean daily need."), when=when.pumping),
    ],
    when=when.any_of(has_load, when.pumping),
    place="side",
    # An appliance list has its own total.
    folded=when.all_of(when.loads, when.equals("demand.source", "appliances"), when.unused("demand.growth")),
    prints_folded=True,
    leading=["load_kwh_d", "peak_ac_kw", "peak_m3_d", "water_m3_d"],
    manual="method#loads",
)


def mean_day(state: State) -> Chart:
    load = Series(str(_("Load")), state.value("hourly.mean_day_kw"), "slate")
    return Chart("kW", [f"{hour}:00" for hour in range(24)], [load])


MEAN_DAY = Figure(_("The mean day's load"), mean_day, when=when.all_of(has_load, when.hourly))
DEMAND_BLOCKS = [
    crop_blocks.CROP_ROWS,
    WATER,
    crop_blocks.FIELD,
    crop_blocks.CROP_MONTHS,
    crop_blocks.NEED_CHART,
    SOURCE,
    ON_SITE,
    bill_blocks.BILLS,
    TOTALS,
    SEASONS,
    MEAN_DAY,
    LOADS,
    ADDED_LOADS,
    customer_blocks.CUSTOMERS,
]
