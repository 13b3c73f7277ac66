"""What the system delivers."""

from django.utils.translation import gettext_lazy as _

from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Months, Output, Section, Text, When, always
from pvproject.sheets.declaring.result_charts import Plot, by_month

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
        Plot("energy.monthly.delivered_kwh", _("PV"), "sun"),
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
        month("delivered_kwh", _("From PV"), "kWh", DELIVERED, when.electric),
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
        Output(
            "energy.year.delivered_kwh",
            _("Delivered by PV"),
            "kWh/yr",
            DELIVERED,
            hourly_how=HOURLY["delivered_kwh"],
            when=when.electric,
            strong=True,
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
        Output(
            "energy.year.spilled_kwh",
            _("Surplus PV not used"),
            "kWh/yr",
            _("Array energy that neither the demand, the storage nor the grid can take."),
            when=when.no(when.solar_farm),
        ),
        Output(
            "energy.year.spilled_kwh",
            _("Clipped or curtailed"),
            "kWh/yr",
            _("Array energy beyond what the inverter or the grid can take."),
            when=when.solar_farm,
        ),
    ],
    place="side",
    manual="method#off-grid",
)
