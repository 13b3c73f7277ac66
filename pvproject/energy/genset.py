"""The genset."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from pvproject.energy.gensets_together import several
from pvproject.energy.results import HOURLY
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import FUEL_USE, FUELS, MIN_LOAD, NO_LOAD_FUEL, YES_NO
from pvproject.sheets.declaring.layout import Input, Output, Section

BUSES = {"ac": _("The AC loads"), "dc": _("The battery's charger")}
DISPATCH = {
    "cycle_charging": _("Cycle charging"),
    "load_following": _("Load following"),
    "until_sun": _("Until the sun"),
}

GENSET = Section(
    _("Genset"),
    [
        Input(
            "genset.power_kw",
            pgettext_lazy("in kW", "Capacity"),
            "kW",
            follows="sizes.genset_kw",
            suggested="suggested.genset_kw",
            when=when.no(several),
        ),
        Input("genset.power_kw", _("Capacity of the first"), "kW", follows="suggested.first_genset_kw", when=several),
        Output(
            "sizes.genset_kw",
            _("All the gensets"),
            "kW",
            _("Cost rows for each kW of genset follow this."),
            when=several,
        ),
        Input(
            "genset.is_owned",
            _("The site already has this genset"),
            "",
            _("Then it is not bought, keeps its size, and is the base case's"),
            choices=YES_NO,
            when=when.off_grid,
        ),
        Input(
            "genset.bus",
            _("Connected to"),
            "",
            _("On the AC side, it bypasses the inverter"),
            choices=BUSES,
            when=when.unused("is_ac_coupled"),
        ),
        Input("genset.fuel", _("Fuel"), choices=FUELS),
        Input("genset.fuel_per_kwh", _("Fuel use"), "{fuel}/kWh", FUEL_USE),
        Input("genset.no_load_fuel", _("Fuel at no load"), "%", NO_LOAD_FUEL),
        Input("genset.min_load", _("Minimum load"), "%", MIN_LOAD),
        Input(
            "genset.charger_efficiency",
            _("Charger efficiency"),
            "%",
            _("Usually 80 to 95"),
            when=when.unused("is_ac_coupled"),
        ),
        Input(
            "genset.dispatch",
            _("Dispatch"),
            "",
            _("Whether the genset also charges the battery, and how far"),
            choices=DISPATCH,
            when=when.any_of(when.hourly, when.equals("genset.dispatch", "load_following", "until_sun")),
        ),
        Input(
            "genset.set_point",
            _("Charges up to"),
            "%",
            _("Of full charge"),
            when=when.all_of(when.hourly, when.equals("genset.dispatch", "cycle_charging")),
        ),
        Input(
            "genset.life_hours",
            _("Life"),
            "h",
            Phrase(_("Running hours. Usually {low:,} to {high:,}"), low=10_000, high=30_000),
        ),
        Output(
            "energy.year.genset_hours",
            _("Running time"),
            "h/yr",
            _("Its energy ÷ its capacity, and more where the battery is too small to let it rest."),
            hourly_how=_("Hours in which a genset runs, added up over all the gensets."),
            digits=0,
        ),
        Output(
            "energy.year.fuel",
            _("Fuel consumption"),
            "{fuel}/yr",
            _(
                "Energy from the genset × fuel use, with the charger's and the battery's losses made up (eq. 44), and "
                "the no-load fuel of any hours at part load."
            ),
            hourly_how=HOURLY["fuel"],
            strong=True,
        ),
    ],
    when=when.genset,
    leading=["power_kw", "genset_kw", "genset_hours", "fuel"],
    manual="method#genset",
)
