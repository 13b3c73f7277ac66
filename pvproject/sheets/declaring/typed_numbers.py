"""The figure that typed text stands for: a number, a calculation, or a quantity in another unit than the cell's.

Each function also gives how the text was understood, where the user could be in doubt.
"""

import re
from decimal import Decimal

from django.utils.translation import gettext as _

from engine import Study
from engine.data_folder import ENGLISH
from engine.months import MONTH_DAYS
from engine.plant import year_kwh_of_shape
from engine.readers import (
    Mark,
    OtherUnit,
    ReadError,
    Sum,
    TypedEnergy,
    currency_named,
    in_other_unit,
    is_sum,
    read_number,
    read_sum,
    unit_named,
    without_unit,
)
from pvproject.languages.catalogues import language
from pvproject.languages.units import shown_unit, with_english_unit
from pvproject.number_format import NumberFormat, significant, with_percent_sign
from pvproject.sheets.declaring.layout import Input

WORKING_DAY = "demand.daily_kwh"
MONTHLY_BILL = "bills.energy_kwh"
DAYS = {"d": 1.0, "week": 7.0, "month": 365 / 12, "yr": 365.0}
GENSET_POWER_FACTOR = 0.8  # at which gensets are rated
_MULTIPLES = {"k|thousand|mil|mille": 1e3, "m|mn|millions?|millón|millones|milhão|milhões": 1e6, "bn": 1e9}
SHOWN_SIGNS = {"*": " × ", "/": " ÷ ", "+": " + ", "-": " − "}


def figure_of(field: Input, text: str, numbers: NumberFormat, mark: Mark) -> tuple[float, str]:
    if field.unit.strip().startswith("{currency}") and (short := _shortened(text)):
        figure = significant(read_number(short[0], mark).value * short[1], 12)
        return figure, _("Read as {figure}").format(figure=numbers.exact(figure))
    if is_sum(text):
        return _worked_out(field, read_sum(text, mark), numbers)
    number = read_number(text, mark)
    if number.is_percent and field.scale == 1:
        if field.unit:
            raise ReadError(_("A percentage cannot be used here"))
        return float(Decimal(repr(number.value)) / 100), ""
    if number.is_ambiguous and mark not in text:
        return number.value, _("Read as {figure}, without decimals").format(figure=f"{number.value:.0f}")
    if number.is_ambiguous and text.endswith("0"):
        return number.value, _("Read as {figure}").format(figure=numbers.exact(number.value))
    if field.scale == 100 and not number.is_percent and 0 < number.value < 1 and field.unit == "%":
        return number.value, _("Read as {figure} %").format(figure=numbers.exact(number.value))
    return number.value, ""


def _shortened(text: str) -> tuple[str, float] | None:
    """Of an amount such as 90k or 1.2m: the text without that word, and what the word multiplies by."""
    found = re.search(r"(?<=\d) ?([^\W\d]+)\b\.?(?=\D*$)", text)
    if not found or is_sum(rest := text[: found.start()] + text[found.end() :]):
        return None
    # “Mil” is a thousand in Spanish and Portuguese, and slang for a million in English. “Mille” is a thousand too.
    word, is_english = found[1], language() == ENGLISH
    if (word == "m" and not is_english) or (word.lower() == "mil" and is_english):
        raise ReadError(_("“{word}” may mean thousands or millions. Type k or M").format(word=word))
    return next(((rest, size) for words, size in _MULTIPLES.items() if re.fullmatch(words, word.lower())), None)


def check_unit(text: str, unit: str, field: Input) -> None:
    """Refuses a unit that is still in the text, since it is not of its cell's kind."""
    if not unit or field.unit.startswith("{currency}") or not (typed := unit_named(text)):
        return
    if field.key.endswith(".fuel_per_kwh") and typed.lower().endswith("/h"):
        words = _("This cell is in {unit}, not {typed}. Divide by the kW supplied meanwhile, as in =11/40")
    else:
        words = _("This cell is in {unit}, and {typed} cannot be converted to that")
    raise ReadError(words.format(unit=unit, typed=typed))


def check_currency(text: str, currency: str) -> None:
    """Reading a number drops any currency's sign, so a form must refuse one that it does not convert."""
    if currency and (named := currency_named(text, currency, ())) not in (None, currency):
        raise ReadError(_("An amount in {currency} cannot be used here").format(currency=named))


def figure_in(
    unit: str, text: str, numbers: NumberFormat, currency: str = "", power_factor: float = 1.0
) -> tuple[float, str]:
    """For a form's field, which takes a figure as a cell does, with or without its unit, or in another."""
    field, text = Input("", "", unit), with_english_unit(text)
    if unit.strip().startswith("{currency}"):
        check_currency(text, currency)
    other = in_other_unit(text, unit.strip())
    text = without_unit(other.figure if other else text, unit.strip(), currency)
    if other and other.unit:
        figure, _reading = figure_of(field, text, numbers, numbers.mark)
        return in_cell_unit(figure, other, unit.replace("{currency}", currency), power_factor, numbers)
    check_unit(text, shown_unit(unit.strip()), field)
    return figure_of(field, text, numbers, numbers.mark)


def _worked_out(field: Input, found: Sum, numbers: NumberFormat) -> tuple[float, str]:
    """In a cell of percent, 5+2 and 5%+2% both make 7%."""
    figure = significant(found.value * field.scale, 12) if found.has_percent else found.value
    shown = ""
    for token in found.tokens:
        if isinstance(token, str):
            shown += SHOWN_SIGNS.get(token, token)
        else:
            term = _ungrouped(token.value, numbers)
            shown += with_percent_sign(term) if token.is_percent else term
    result = _ungrouped(significant(figure, 6), numbers) + (" %" if field.scale > 1 else "")
    return figure, _("Read as {figure}").format(figure=f"{shown.strip()} = {result}")


def _ungrouped(value: float, numbers: NumberFormat) -> str:
    """So that 1,200 is seen to be 1200 or 1.2."""
    return f"{value:.12g}".replace(".", numbers.mark)


def power_factor_of(key: str, study: Study) -> float:
    """Between the kVA and the kW of what this cell is about."""
    if "genset" in key or key.startswith("base_case."):
        return GENSET_POWER_FACTOR
    if key.startswith("tariff."):
        return study.tariff.power_factor or study.bills.power_factor
    is_load = key.startswith(("bills.", "loads.", "customers.", "demand.", "pump.", "grid.connection"))
    return study.bills.power_factor if is_load else 1.0


def in_cell_unit(
    figure: float, typed: OtherUnit, unit: str, power_factor: float, numbers: NumberFormat
) -> tuple[float, str]:
    in_cell = significant(figure * typed.factor * power_factor**typed.apparent + typed.offset, 12)
    figures = {
        "typed": f"{_ungrouped(figure, numbers)} {typed.unit}".replace(" /", "/"),
        "made": f"{numbers.exact(significant(in_cell, 6))} {unit}",
        "factor": numbers.exact(power_factor),
    }
    if typed.apparent:
        return in_cell, _("Read as {typed}, which makes {made} at a power factor of {factor}").format(**figures)
    return in_cell, _("Read as {typed}, which makes {made}").format(**figures)


def period_of(field: Input) -> str | None:
    """What the cell's energy is counted over. None for any other cell."""
    if field.key == MONTHLY_BILL:
        return "month"
    first, *divisors = field.unit.split("/")
    return divisors[-1] if first == "kWh" and divisors and divisors[-1] in DAYS else None


def energy_of(
    field: Input, key: str, typed: TypedEnergy, study: Study, numbers: NumberFormat, mark: Mark
) -> tuple[float, str]:
    check_unit(typed.figure, shown_unit(field.unit), field)
    figure, reading = figure_of(field, typed.figure, numbers, mark)
    own = period_of(field)
    assert own is not None
    kwh, period = figure * typed.kwh_per_unit, typed.period or own
    if period == own and typed.kwh_per_unit == 1:
        return figure, reading
    month = key.rpartition(".")[2]
    days = DAYS | {"month": float(MONTH_DAYS[int(month)])} if month.isdecimal() else DAYS
    in_cell = kwh * days[own] / days[period]
    if key == WORKING_DAY and period != own:
        in_cell *= _working_day_to_mean(study)
    in_cell = significant(in_cell, 12)
    words = {
        "d": _("{energy} a day"),
        "week": _("{energy} a week"),
        "month": _("{energy} a month"),
        "yr": _("{energy} a year"),
    }
    said = words[period].format(energy=f"{_ungrouped(kwh, numbers)} {field.unit.removesuffix(f'/{own}')}")
    return in_cell, _("Read as {typed}, which makes {figure} {unit}").format(
        typed=said, figure=numbers.rounded(in_cell), unit=shown_unit(field.unit)
    )


def _working_day_to_mean(study: Study) -> float:
    """Days off and quiet months use less, so a working day is more than a 365th of the year."""
    year_kwh = year_kwh_of_shape(study.demand.model_copy(update={"daily_kwh": 1.0}))
    if not year_kwh:
        raise ReadError(_("The load runs on no day of the year, so give its energy by the day"))
    return 365 / year_kwh
