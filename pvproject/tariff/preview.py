"""What was understood of a tariff file, and the button that applies it."""

import secrets
from typing import Any

from django.utils.translation import gettext as _

from engine import Study
from engine.readers import ReadTariff
from engine.study import Currency, Exchange, days_in
from pvproject.charts.timetable import timetable_svg
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat
from pvproject.phrases import say
from pvproject.sheets.declaring.state import filled
from pvproject.sheets.declaring.texts import shown_months
from pvproject.sheets.edits.amounts import rate_in_words
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts
from pvproject.tariff.inputs import SPANS, days_label
from pvproject.tariff.week import week

DOLLARS = ("USD", "US$", "$")


def tariff_preview(space: Workspace, found: ReadTariff) -> dict[str, Any]:
    before, section = space.study(), found.tariff.model_dump()
    for row in (*section["energy_rates"], *section["demand_rates"]):
        row["id"] = f"r{secrets.token_hex(4)}"
    values: dict[str, Any] = {"tariff": section}
    notes = [_("It takes the place of the whole tariff on the sheet.")]
    warnings = []
    if before.method != "hourly":
        values["method"] = "hourly"
        notes.append(_("The study changes to the hourly method, which a bill needs."))
    if before.finance.export_price_per_kwh is None:
        values["finance.export_price_per_kwh"] = 0.0
    currency = Currency.of(before.finance)
    if exchange := currency.earlier().get("USD"):
        values["tariff"] = Exchange(exchange.rate).value("tariff", section)
        rate = rate_in_words("USD", currency.name, exchange, space.numbers)
        notes.append(_("Its prices are converted from US dollars at {rate}.").format(rate=rate))
    elif currency.name.upper() not in DOLLARS:
        warnings.append(
            _("Its prices are in US dollars, and are not converted to {currency}.").format(
                currency=before.finance.currency
            )
        )
    study = before.with_inputs(values)
    return {
        "source": found.source,
        "warnings": [*found.warnings, *warnings],
        "options": found.options,
        "notes": notes,
        "picture": timetable_svg(week(study, space.numbers), say(found.source, space.numbers)),
        "heads": ["", _("Months"), _("Days"), _("Hours"), _("Tier above"), _("Price")],
        "rows": _rows(study, space.numbers),
        "buttons": {_("Use this tariff"): puts(values, before)},
    }


def _rows(study: Study, numbers: NumberFormat) -> list[list[str]]:
    tariff, rows = study.tariff, []
    for rates, tier_unit, unit in (
        (tariff.energy_rates, "{tier}", "kWh"),
        (tariff.demand_rates, "{demand}", "{demand}"),
    ):
        for rate in rates:
            above = f"{numbers.exact(rate.above)} {filled(tier_unit, study)}" if rate.above else ""
            price = f"{numbers.amount(rate.price)}/{filled(unit, study)}"
            rows.append(
                [
                    retold(rate.name),
                    shown_months(rate.months) or _("All"),
                    days_label(days_in(rate.days)),
                    rate.hours or _("All"),
                    above,
                    price,
                ]
            )
    amounts = [
        (_("Fixed charge"), "month", tariff.fixed_per_month),
        (_("Fixed charge"), "day", tariff.fixed_per_day),
        (_("Minimum bill"), tariff.minimum_per, tariff.minimum_charge),
    ]
    return rows + [
        [label, "", str(SPANS[span]), "", "", numbers.amount(amount)] for label, span, amount in amounts if amount
    ]
