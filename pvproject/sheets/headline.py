"""The results that stay in view on every sheet."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from pvproject.sheets import when
from pvproject.sheets.cells import output_text
from pvproject.sheets.grid import grid_of
from pvproject.sheets.layout import Output, Section
from pvproject.sheets.state import State

HEADLINE = Section(
    _("Headline results"),
    [
        Output("energy.year.array_kwh", _("Array energy"), "kWh/yr"),
        Output("energy.year.delivered_kwh", _("Energy delivered"), "kWh/yr", when=when.on_grid),
        Output("energy.year.water_m3", _("Water delivered"), "m³/yr", when=when.pumping),
        Output("energy.year.solar_share", _("Solar share of load"), "%", digits=1, when=when.off_grid),
        Output("energy.year.fuel", _("Fuel"), "{fuel}/yr", when=when.hybrid),
        Output(
            "finance.lcoe", _("Cost of energy"), "{currency}/kWh", when=when.all_of(when.electric, when.no(when.hybrid))
        ),
        Output("finance.cost_per_m3", _("Cost of water"), "{currency}/m³", when=when.pumping),
        Output("finance.npv", _("Net present value"), "{currency}"),
        Output("finance.irr_after_tax", _("Equity IRR"), "%", digits=1),
        Output("finance.equity_payback_years", _("Equity payback"), "years", digits=1),
        Output("emissions.net_t", _("Emissions avoided"), "tCO₂e/yr"),
    ],
)


def headline(state: State) -> list[dict[str, Any]]:
    return [
        {
            "label": cell.field.label,
            "text": output_text(cell, state.numbers),
            "unit": "" if cell.value is None else state.unit(cell.field),
            "is_words": cell.value is None,
            "note": "" if cell.value is None else cell.note,
        }
        for cell in grid_of(HEADLINE, state, "headline").cells()
    ]
