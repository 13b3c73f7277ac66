"""What the system delivers: by the month, in its first year, from each array and over its life."""

from django.utils.translation import gettext_lazy as _

from pvproject.languages.retelling import retold
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.key_figures import NET_OF_BATTERY, of_delivered
from pvproject.sheets.declaring.layout import Computed, Figure, Months, Output, Section, Text, When, always
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.result_charts import Plot, by_month
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import cell_of, column_of, shown

DELIVERED = _(
    "On grid, array energy × inverter efficiency × absorption (eq. 22, 23). Off grid, what reaches the loads "
    "directly or through the battery (eq. 34 to 41)."
)
FROM_GENSET = _("The load that PV leaves, up to the genset's capacity (eq. 43).")
UNMET = _("Demand − energy from PV − energy from the genset.")
WATER = _("The need, or as much of it as the array's energy can lift (eq. 51, 52).")


HOURLY = {
    "plane_kwh_m2_d": _("Beam, sky (Perez) and ground-reflected light on the array, summed over the hours."),
    "array_kwh": _(
        "Each hour's light on the array, less reflection, × nominal power × the temperature factor × (1 − each loss)."
    ),
    "delivered_kwh": _(
        "PV energy that reaches the loads, directly or through the battery, or is exported, summed over the hours."
    ),
    "genset_kwh": _("Genset energy that reaches the loads, directly or through the battery, summed over the hours."),
    "fuel": _("In each running hour, fuel use × (energy made + the no-load share × the capacity left idle)."),
    "water_m3": _(
        "The water drawn from the pump, the tank or the soil, evenly from 06:00 to 18:00, summed over the hours."
    ),
}


def month(name: str, label: Text, unit: str, how: Text, applies: When = always) -> Output:
    return Output(
        f"energy.monthly.{name}",
        label,
        unit,
        how,
        hourly_how=HOURLY.get(name, ""),
        when=applies,
        total=f"energy.year.{name}",
    )


ENERGY_CHART = Figure(
    _("Energy delivered"),
    by_month(
        "kWh",
        Plot("energy.monthly.delivered_kwh", _("PV"), "sun", when.no(when.grid_charging)),
        Plot("energy.monthly.delivered_kwh", NET_OF_BATTERY, "sun", when.grid_charging),
        Plot("energy.monthly.array_kwh", _("Array energy"), "blue", when.grid_charging, is_line=True),
        Plot("energy.monthly.genset_kwh", _("Genset"), "slate", when.genset),
        Plot("energy.monthly.unmet_kwh", _("Not met"), "red", when.any_of(when.off_grid, when.cuts)),
    ),
    when=when.electric,
)
WATER_CHART = Figure(
    _("Water"),
    by_month(
        "m³",
        Plot("energy.monthly.water_m3", _("Delivered"), "blue"),
        Plot("energy.monthly.water_needed_m3", _("Needed"), "sun", is_line=True),
    ),
    when=when.pumping,
)
BY_MONTH = Months(
    _("By month"),
    [
        month("plane_kwh_m2_d", _("On array"), "kWh/m²/d", _("Irradiation on the array, before any loss (eq. 14).")),
        month("array_kwh", _("Array"), "kWh", _("The array's output, before battery and inverter (eq. 20).")),
        *of_delivered(month("delivered_kwh", _("From PV"), "kWh", DELIVERED, when.electric)),
        month("genset_kwh", _("Genset"), "kWh", FROM_GENSET, when.genset),
        month("unmet_kwh", _("Not met"), "kWh", UNMET, when.any_of(when.off_grid, when.cuts)),
        month("fuel", _("Fuel"), "{fuel}", _("Genset energy × fuel use, with losses (eq. 44)."), when.genset),
        month("water_needed_m3", _("Needed"), "m³", _("The daily need × the days used."), when.pumping),
        month("water_m3", _("Delivered"), "m³", WATER, when.pumping),
    ],
    place="side",
    folded=always,
    prints_folded=True,
    manual="method#off-grid",
)
YEAR = Section(
    _("First year"),
    [
        Output(
            "energy.year.load_kwh",
            _("Load"),
            "kWh/yr",
            _("Each month's mean daily load × its days used."),
            hourly_how=_("The load of each hour, on the real days of the week, summed over the year."),
            when=when.all_of(when.loads, when.no(when.solar_farm)),
        ),
        *of_delivered(
            Output(
                "energy.year.delivered_kwh",
                _("Delivered by PV"),
                "kWh/yr",
                DELIVERED,
                hourly_how=HOURLY["delivered_kwh"],
                when=when.electric,
                strong=True,
            )
        ),
        Output(
            "energy.year.water_m3",
            _("Water delivered"),
            "m³/yr",
            WATER,
            hourly_how=HOURLY["water_m3"],
            when=when.pumping,
            strong=True,
        ),
        Output(
            "energy.year.solar_share",
            _("Solar share of load"),
            "%",
            _("Energy delivered by PV ÷ the load."),
            digits=1,
            when=when.genset,
        ),
        Output(
            "energy.year.served_share",
            _("Demand met"),
            "%",
            _("1 − unmet energy ÷ the demand."),
            digits=2,
            when=when.off_grid_or_pumping,
        ),
        Output(
            "years.first_short_year",
            _("With age, target first missed in year"),
            "",
            _("The first year in which the ageing design misses the target set under Best design."),
            digits=0,
            when=when.off_grid_or_pumping,
        ),
        *Output(
            "energy.year.spilled_kwh",
            _("Surplus PV not used"),
            "kWh/yr",
            _("Array energy that neither the demand, the storage nor the grid can take."),
        ).but_when(
            when.solar_farm,
            label=_("Clipped or curtailed"),
            how=_("Array energy beyond what the inverter or the grid can take."),
        ),
    ],
    place="side",
    manual="method#off-grid",
)


OF_AN_ARRAY = [
    Output("power_kwp", _("Power"), "kWp", total="sizes.array_kwp"),
    Output("slope_deg", _("Slope"), "°", digits=0, when=when.no(when.equals("array.tracking", "two_axis"))),
    Output("azimuth_deg", _("Azimuth"), "°", digits=0, when=when.equals("array.tracking", "fixed", "one_axis")),
    Output("plane_kwh_m2_d", _("Sun"), "kWh/m²/d", digits=2, total="energy.year.plane_kwh_m2_d"),
    Output("yield_kwh_kwp", _("DC yield"), "kWh/kWp", digits=0, total="energy.year.yield_kwh_kwp"),
    Output("array_kwh", _("DC energy"), "kWh/yr", digits=0, total="energy.year.array_kwh"),
]


def each_array(state: State, table: Table) -> None:
    table.corner, table.columns = str(_("Array")), shown(OF_AN_ARRAY, state)
    for index, array in enumerate(state.value("arrays")):
        cells: list[Cell | None] = [cell_of(state, each, f"arrays.{index}.{each.key}") for each in table.columns]
        table.lines.append(Line(retold(array["name"]), cells))
    totals = [cell_of(state, each, each.total) if each.total else None for each in table.columns]
    table.lines.append(Line(str(_("All")), totals, is_total=True))


EACH_ARRAY = Computed(
    _("Each array"),
    each_array,
    _("Each array's own sun and temperature, with the same module and losses, before battery and inverter."),
    when=when.several_arrays,
    manual="roofs#several-arrays",
)


# The figures by which a lender compares one solar farm with another.
PERFORMANCE = Section(
    _("The plant in figures"),
    [
        Output(
            "performance.dc_ac_ratio",
            _("Ratio of array to inverters (DC/AC)"),
            "",
            _("The array's nominal power ÷ the inverters' capacity."),
            digits=2,
        ),
        Output(
            "performance.open_plane_kwh_m2",
            _("Sun on the modules' front"),
            "kWh/m²",
            _("In a year, before any shade or loss."),
            when=when.own_array_model,
        ),
        *of_delivered(
            Output(
                "performance.performance_ratio",
                _("Performance ratio"),
                "%",
                _("Energy delivered ÷ (nominal power × the sun on the modules' front). Light on their back raises it."),
                digits=1,
                when=when.own_array_model,
            ),
            _("Performance ratio, less battery losses"),
        ),
        *of_delivered(
            Output(
                "performance.capacity_factor",
                _("Capacity factor (AC)"),
                "%",
                _("Energy delivered ÷ (the inverters' capacity × 8,760 hours)."),
                digits=1,
            ),
            _("Capacity factor, less battery losses"),
        ),
        Output(
            "performance.ground_ha",
            _("Ground that the rows take"),
            "ha",
            _("The array's area ÷ the ground cover ratio. Roads, fences and the substation need more."),
        ),
    ],
    when=when.solar_farm,
    place="side",
    manual="hourly#performance-ratio",
)


OF_A_YEAR = [
    Output("village.connections", _("Connections"), when=when.customers, digits=0),
    Output("village.peak_kw", _("Peak"), "kW", when=when.customers, digits=1),
    Output("years.array_kwh", _("Array"), "kWh", digits=0),
    Output("years.load_kwh", _("Load"), "kWh", when=when.loads, digits=0),
    *of_delivered(Output("years.delivered_kwh", _("From PV"), "kWh", when=when.electric, digits=0)),
    Output("years.imported_kwh", _("Bought"), "kWh", when=when.behind_a_meter, digits=0),
    Output("years.water_m3", _("Water"), "m³", when=when.pumping, digits=0),
    Output("years.served_share", _("Demand met"), "%", when=when.off_grid_or_pumping, digits=2),
    Output(
        "years.days_without", _("Days short"), "d", when=when.all_of(when.off_grid_or_pumping, when.hourly), digits=0
    ),
    Output(
        "years.battery_capacity",
        _("Battery"),
        "% of new",
        when=when.all_of(when.battery, when.hourly, when.is_set("battery.fade")),
        digits=0,
    ),
    Output("years.genset_hours", _("Genset"), "h", when=when.genset, digits=0),
    Output("years.fuel", _("Fuel"), "{fuel}", when=when.genset, digits=0),
    Output("years.running_cost", _("Running cost"), "{currency}", digits=0),
]


def each_year(state: State, table: Table) -> None:
    table.corner, table.columns = str(_("Year")), shown(OF_A_YEAR, state)
    columns = [column_of(state, column, column.key) for column in table.columns]
    years = range(1, state.study.finance.life_years + 1)
    table.lines = [Line(str(year), list(cells)) for year, *cells in zip(years, *columns, strict=False)]


YEAR_BY_YEAR = Computed(
    _("Year by year"),
    each_year,
    _(
        "The array ages, the demand grows and the battery fades until it is replaced. The running cost is the annual, "
        "fuel and periodic costs, at today's prices."
    ),
    when=when.any_of(when.loads, when.pumping),
    place="wide",
    folded=lambda study: not (study.demand.growth or study.has_customers or study.expands),
    manual="hourly#the-life",
)
