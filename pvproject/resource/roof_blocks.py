"""The arrays and their rows. What a study does not use has no row: a button brings it in."""

from django.utils.translation import gettext_lazy as _

from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import YES_NO
from pvproject.sheets.declaring.layout import Input, Rows, Section

TRACKING = {
    "fixed": _("Fixed"),
    "one_axis": _("One-axis tracker"),
    "two_axis": _("Two-axis tracker"),
    "azimuth": _("Azimuth tracker"),
}
SURFACES = {
    "pitched_roof": _("A pitched roof"),
    "single_row": _("One row of racks"),
    "flat_roof": _("Rows on a flat roof"),
    "ground": _("Rows on the ground"),
}
ROW_SHADING = {None: _("As usual for its mounting"), True: YES_NO[True], False: YES_NO[False]}

one_axis = when.equals("array.tracking", "one_axis")
row_shading = when.is_set("array.has_row_shade")
in_rows = when.is_set("array.stands_in_rows")
tracker_has_limits = when.all_of(one_axis, when.any_of(when.hourly, row_shading))
has_slope = when.no(when.equals("array.tracking", "two_axis"))
has_azimuth = when.equals("array.tracking", "fixed", "one_axis")

ORIENTATION = Section(
    _("Array orientation"),
    [
        Input("array.name", _("First array's name"), when=when.several_arrays),
        Input(
            "array.power_kwp",
            _("First array's power"),
            "kWp",
            follows="arrays.0.power_kwp",
            suggested="suggested.first_array_kwp",
            when=when.several_arrays,
        ),
        Input("array.tracking", _("Mounting"), choices=TRACKING),
        Input(
            "array.surface", _("Stands on"), "", _("Rows shade each other"), choices=SURFACES, when=when.no(one_axis)
        ),
        Input(
            "array.power_kwp",
            _("Nominal power"),
            "kWp",
            follows="sizes.array_kwp",
            suggested="suggested.array_kwp",
            when=when.no(when.several_arrays),
            is_repeat=True,
            is_printed=False,
        ),
        *Input(
            "array.slope_deg",
            _("Slope"),
            "°",
            _("0 is flat. Empty: follows the latitude"),
            follows="site.slope_deg",
            when=has_slope,
        ).but_when(one_axis, label=_("Slope of the axis"), hint=_("Empty: a level axis")),
        Input(
            "array.azimuth_deg",
            _("Azimuth"),
            "°",
            _("0 north, 90 east, 180 south. Empty: the equator"),
            follows="site.azimuth_deg",
            when=has_azimuth,
        ),
        Input(
            "array.max_angle_deg",
            _("Tracker angle limit"),
            "°",
            _("Empty: none. Usually 45 to 60"),
            when=tracker_has_limits,
        ),
        Input(
            "array.ground_cover_ratio",
            _("Backtracking at a ground cover of"),
            "%",
            _("Empty: no backtracking"),
            when=when.all_of(tracker_has_limits, when.no(in_rows)),
        ),
    ],
    tools="resource/roof_tools.html",
    leading=["name", "power_kwp", "slope_deg", "azimuth_deg"],
    manual="method#sun-on-the-array",
)
MORE_ARRAYS = Rows(
    _("More arrays"),
    "more_arrays",
    [
        Input("more_arrays.*.name", _("Name")),
        Input("more_arrays.*.power_kwp", _("Power"), "kWp"),
        Input("more_arrays.*.slope_deg", _("Slope"), "°", follows="site.slope_deg", when=has_slope),
        Input("more_arrays.*.azimuth_deg", _("Azimuth"), "°", follows="site.azimuth_deg", when=has_azimuth),
        Input("more_arrays.*.keeps_size", _("Keeps its size")),
        Input("more_arrays.*.extra_cost_per_kwp", _("Extra cost"), "{currency}/kWp"),
    ],
    add=_("Add an array"),
    when=when.several_arrays,
    note=_(
        "They have the first array's module, mounting and losses. An empty slope or azimuth is the first array's. "
        "One that keeps its size, such as a carport, is never resized and takes none of the roof's area."
    ),
    manual="roofs#several-arrays",
)
ROWS = Section(
    _("Rows of modules"),
    [
        Input("array.row_shading", _("Count the shade between rows"), choices=ROW_SHADING),
        Input(
            "array.ground_cover_ratio",
            _("Ground cover ratio"),
            "%",
            _("A row's width ÷ the distance from one row to the next. Usually 30 to 70"),
            follows="module.ground_cover_ratio",
            when=in_rows,
        ),
        Input(
            "array.backtracking",
            _("Backtracking"),
            "",
            _("Turning back from a low sun, out of the next row's shade"),
            when=when.all_of(tracker_has_limits, in_rows),
        ),
        Input(
            "array.bifaciality",
            _("Bifaciality"),
            "%",
            _("Back ÷ front efficiency: usually 65 to 90. 0 leaves it out, as when flush on a roof"),
        ),
    ],
    when=when.any_of(
        in_rows, when.all_of(when.equals("array.row_shading", False), when.is_set("array.usually_has_rows"))
    ),
    folded=when.all_of(
        when.equals("array.row_shading", None), when.unused("array.ground_cover_ratio", "array.bifaciality")
    ),
    prints_folded=True,
    leading=["ground_cover_ratio"],
    manual="roofs#rows",
)
