"""What the project's gensets and the base case's have in common on the sheets."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from pvproject.languages.retelling import retold
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Input, Rows, Text, When

LOAD_RESERVE = Input("genset.load_reserve", _("Reserve for the load"), "%", _("For a sudden rise. Usually 10"))


def genset_name(name: str, place: int) -> str:
    return retold(name) or _("Genset {number}").format(number=place + 1)


def more_gensets(title: Text, key: str, first: str, fuel_use_unit: str, shown: When) -> Rows:
    """`first` is the section that describes the first genset. An upload tells lists apart by their titles."""
    return Rows(
        title,
        key,
        [
            Input(f"{key}.*.name", _("Name")),
            Input(f"{key}.*.power_kw", pgettext_lazy("in kW", "Capacity"), "kW", needs_app=when.hourly),
            Input(f"{key}.*.fuel_per_kwh", _("Fuel use"), fuel_use_unit, follows=f"{first}.fuel_per_kwh"),
            Input(f"{key}.*.no_load_fuel", _("Fuel at no load"), "%", follows=f"{first}.no_load_fuel"),
        ],
        leading=["name", "power_kw"],
        add=_("Add a genset"),
        when=shown,
        note=_("They have the first genset's fuel, minimum load and life. An empty figure is the first's too."),
        manual="gensets#several-gensets",
    )
