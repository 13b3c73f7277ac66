"""What was understood of a file of prices, and the buttons that apply it."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from engine import Study
from engine.months import month_means
from engine.readers import ReadPrices
from engine.study import HourlyPrices
from pvproject.library.additions import PLANNED_BATTERY
from pvproject.phrases import month_names
from pvproject.projects.storage import series
from pvproject.resource.tools.previews import clock_note, named, reading_preview
from pvproject.sheets.declaring.state import filled
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts
from pvproject.tariff.hourly_prices import price_chart


def prices_preview(space: Workspace, found: ReadPrices, file_name: str) -> dict[str, Any]:
    study, shown, source = space.study(), space.numbers.rounded, named(found.source, file_name)["source"]
    buy, sell = found.buy_per_kwh, found.sell_per_kwh
    values, notes = _switches(study, found)

    def use(buy_per_kwh: list[float] | None, sell_per_kwh: list[float] | None) -> str:
        """A side that is not given keeps what it has, since a supplier may list the two in separate files."""
        prices, factors = study.series.prices or HourlyPrices(), {}
        if buy_per_kwh:
            prices = prices.model_copy(update={"source": source, "buy_per_kwh": buy_per_kwh})
            factors["tariff.buy_factor"] = found.exchange_rate
        if sell_per_kwh:
            prices = prices.model_copy(update={"sell_source": source, "sell_per_kwh": sell_per_kwh})
        if sell_per_kwh or not prices.sell_per_kwh:
            factors["tariff.sell_factor"] = found.exchange_rate
        return puts({"series.prices": series.add(space.project, prices)} | factors | values, study)

    buttons = {}
    if buy and (sell or found.are_wholesale):
        buttons[_("Use for buying and selling")] = use(buy, sell or buy)
    if buy:
        buttons[_("Use for buying")] = use(buy, None)
    buttons[_("Use for selling")] = use(None, sell or buy)

    bought, sold = (None if hours is None else np.array(hours) * found.exchange_rate for hours in (buy, sell))
    first, unit = np.array(buy or sell) * found.exchange_rate, filled("{currency}/kWh", study)
    total = _("{mean} {unit} on average, from {low} to {high}. Hours below zero: {count}.")
    rows = {_("Mean price"): bought, _("Mean price of exports"): sold}
    return reading_preview(space, found, price_chart(unit, bought, sold), notes) | {
        "total": total.format(
            mean=shown(first.mean()),
            unit=unit,
            low=shown(first.min()),
            high=shown(first.max()),
            count=(first < 0).sum(),
        ),
        "heads": ["", *month_names()],
        "rows": [[label, *map(shown, month_means(hours))] for label, hours in rows.items() if hours is not None],
        "buttons": buttons,
    }


def _switches(study: Study, found: ReadPrices) -> tuple[dict[str, Any], list[str]]:
    """What must change with the prices, and the notes that say so."""
    values: dict[str, Any] = {"tariff.enabled": True}
    notes = [clock_note(study.site.utc_offset_h)]
    if found.include_tax:
        values["tariff.tax_rate"] = 0.0
        notes.append(_("The prices include tax, so the tax on the bill is set to 0."))
    else:
        notes.append(_("The prices are taken as before any mark-up and tax, which you then enter on the sheet."))
    if study.method != "hourly":
        values["method"] = "hourly"
        notes.append(_("The study changes to the hourly method, which a bill needs."))
    if study.battery.enabled and study.battery.dispatch == "self_consumption":
        values |= PLANNED_BATTERY
        notes.append(_("The battery is then run for the lowest bill, and may charge from the grid."))
    return values, notes
