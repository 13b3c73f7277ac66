"""Labels of choices that several sheets offer."""

from django.utils.translation import gettext_lazy as _

YES_NO = {False: _("No"), True: _("Yes")}
FUELS = {
    "diesel": _("Diesel"),
    "gasoline": _("Gasoline"),
    "kerosene": _("Kerosene"),
    "lpg": _("LPG"),
    "natural_gas": _("Natural gas"),
}
METHODS = {"monthly": _("Monthly (textbook)"), "hourly": _("Hourly")}
