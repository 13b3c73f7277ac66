from django.utils.translation import gettext_lazy as _

from pvproject.energy import equipment, hourly, results
from pvproject.sheets.layout import Sheet

SHEET = Sheet(
    "energy",
    _("Energy Model"),
    [
        equipment.SYSTEM,
        equipment.PUMP,
        equipment.ARRAY,
        equipment.INVERTER,
        equipment.GRID,
        equipment.BATTERY,
        hourly.BATTERY_LIMITS,
        equipment.GENSET,
        hourly.SEARCH,
        results.ENERGY_CHART,
        results.WATER_CHART,
        results.YEAR,
        hourly.RELIABILITY,
        hourly.CHARTS,
        results.BY_MONTH,
        hourly.METHODS,
    ],
)
