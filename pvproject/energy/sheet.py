from django.utils.translation import gettext_lazy as _

from pvproject.energy import equipment, firm_power, hourly, losses, materials, results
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
        *losses.LOSS_BLOCKS,
        materials.MATERIALS,
        materials.SIZES,
        *firm_power.FIRM_POWER_BLOCKS,
    ],
)
