"""Each array's line in the results, and the losses that go by the month."""

from django.utils.translation import gettext_lazy as _

from pvproject.languages.retelling import retold
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Computed, Input, Months, Output
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import cell_of

COLUMNS = [
    Output("power_kwp", _("Power"), "kWp", total="sizes.array_kwp"),
    Output("slope_deg", _("Slope"), "°", digits=0, when=when.no(when.equals("array.tracking", "two_axis"))),
    Output("azimuth_deg", _("Azimuth"), "°", digits=0, when=when.equals("array.tracking", "fixed", "one_axis")),
    Output("plane_kwh_m2_d", _("Sun"), "kWh/m²/d", digits=2, total="energy.year.plane_kwh_m2_d"),
    Output("yield_kwh_kwp", _("DC yield"), "kWh/kWp", digits=0, total="energy.year.yield_kwh_kwp"),
    Output("array_kwh", _("DC energy"), "kWh/yr", digits=0, total="energy.year.array_kwh"),
]


def each_array(state: State, table: Table) -> None:
    table.corner, table.columns = str(_("Array")), [column for column in COLUMNS if column.when(state.study)]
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
