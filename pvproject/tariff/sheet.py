from django.utils.translation import gettext_lazy as _

from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Sheet
from pvproject.tariff import inputs, results, sale

SHEET = Sheet(
    "tariff",
    _("Tariff"),
    [*inputs.BLOCKS, *results.BLOCKS, *sale.BLOCKS],
    is_narrow_side=True,
    when=when.on_grid,
    # One price stands on the Financial Summary too, and needs no tab or chapter of its own.
    is_handed_over=when.any_of(when.tariff, when.solar_farm),
)
