"""The one break-even price that a study shows: where it can be, that of a cell in which the user could type it."""

from django.utils.translation import gettext_lazy as _

from engine.study import BURNING
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Output

_burning, _exports_apart = when.base_case(*BURNING), when.equals("prices_exports_apart", True)
_one_price, _all_exported = when.equals("has_one_price", True), when.equals("earns_export_price_alone", True)
_by_import_price = when.all_of(when.equals("solves_import_price", True), when.no(_all_exported))
_FOR_ALL = _("The price today, rising at the escalation rate, of all that is sold or saved, at which the NPV is zero.")

BREAK_EVEN_PRICES = [
    Output(
        "finance.break_even_price",
        _("Break-even energy price"),
        "{currency}/kWh",
        _FOR_ALL,
        when=when.all_of(when.electric, when.sparing, _one_price, when.no(when.any_of(_burning, _exports_apart))),
    ),
    Output(
        "finance.break_even_price",
        _("Break-even mean value of a kWh, used or exported"),
        "{currency}/kWh",
        _FOR_ALL,
        when=when.no(_one_price),
    ),
    Output(
        "finance.break_even_price",
        _("Break-even export price"),
        "{currency}/kWh",
        _("The export price today at which the NPV is zero. It rises, and lasts, as the stated one does."),
        when=when.all_of(_one_price, _all_exported, when.no(when.solar_farm)),
    ),
    Output(
        "finance.break_even_price",
        _("Break-even sale price"),
        "{currency}/kWh",
        _("The sale price today at which the NPV is zero. It rises, and lasts, as the stated one does."),
        when=when.all_of(_one_price, _all_exported, when.solar_farm),
    ),
    Output(
        "finance.break_even_import_price",
        _("Break-even price of electricity"),
        "{currency}/kWh",
        _("The price of electricity today at which the NPV is zero. Any exports keep their own price."),
        when=_by_import_price,
    ),
    Output(
        "finance.break_even_price",
        _("Break-even water price"),
        "{currency}/m³",
        _FOR_ALL,
        when=when.all_of(when.pumping, when.base_case("water_price")),
    ),
    Output(
        "finance.break_even_price",
        _("Break-even cost of the base case's pumping energy"),
        "{currency}/m³",
        _FOR_ALL,
        when=when.all_of(when.pumping, when.no(when.base_case("water_price", "energy_price", *BURNING))),
    ),
    Output(
        "finance.break_even_fuel_price",
        _("Break-even fuel price"),
        "{currency}/{base_fuel}",
        _("The price of the base case's fuel today at which the NPV is zero."),
        when=_burning,
    ),
]
