from django.utils.translation import gettext_lazy as _

from pvproject.energy import equipment, results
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
        equipment.GENSET,
        results.ENERGY_CHART,
        results.WATER_CHART,
        results.YEAR,
        results.BY_MONTH,
    ],
)
