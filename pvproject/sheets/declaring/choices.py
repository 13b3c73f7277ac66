"""Labels of choices that several sheets offer."""

from django.utils.translation import gettext_lazy as _

from pvproject.phrases import Phrase

YES_NO = {False: _("No"), True: _("Yes")}
FUELS_BY_VOLUME = {
    "diesel": _("Diesel"),
    "gasoline": _("Petrol"),
    "kerosene": _("Kerosene"),
    "lpg": _("LPG"),
    "natural_gas": _("Natural gas"),
}
FUELS = FUELS_BY_VOLUME | {"butane": _("Butane, by the kg"), "lpg_kg": _("LPG, by the kg")}
METHODS = {"monthly": _("Monthly (RETScreen)"), "hourly": _("Hourly")}
INCOMES = {"savings": _("Replaces another supply"), "sales": _("Sells electricity"), "none": _("No electricity today")}
LOAD_KINDS = {
    "heat_pump": _("Heat pump"),
    "car": _("Electric car"),
    "water_heater": _("Water heater"),
    "appliance": _("Other appliance"),
}
# Hints that the project's genset and the base case's share.
MIN_LOAD = _("Of its capacity. 0 for no limit; diesels need about 30")
FUEL_USE = Phrase(
    _("At full load. Diesel {low} to {high}, petrol about {petrol}, butane about {butane}"),
    low=0.27,
    high=0.6,
    petrol=0.6,
    butane=0.43,
)
NO_LOAD_FUEL = _("Of full-load use. 0 leaves it out; usually 20 to 30")
