"""Figures rounded to what they are worth, in a client's words."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context

from babel.numbers import get_currency_precision
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine.study import FUELS_SOLD
from pvproject.languages.catalogues import locale
from pvproject.languages.units import shown_unit
from pvproject.number_format import LARGEST_SHARE, SPACE, WHOLE_SHARE, NumberFormat, short_scale, with_percent_sign
from pvproject.phrases import as_count
from pvproject.sheets.declaring.cells import shown_rate

MINUS = "\N{MINUS SIGN}"
NEGLIGIBLE = 1e-6
IN_FULL_BELOW = 10_000  # a household knows its bill to the unit, and rounding it would save no digit
CODES = {"CFA": "XOF", "FCFA": "XOF", "F CFA": "XOF", "¥": "JPY", "₩": "KRW"}  # of signs with no cents


def to_figures(value: float, figures: int) -> float:
    """Halves round up, as they do on the sheets and in the appendix."""
    return float(Context(prec=figures, rounding=ROUND_HALF_UP).create_decimal(f"{value:.15g}"))


def cent_digits(currency: str) -> int:
    """0 for one with no minor unit, such as the CFA franc."""
    return get_currency_precision(CODES.get(currency, currency))


@dataclass(frozen=True)
class Rounding:
    numbers: NumberFormat
    currency: str
    largest_kwh: float = 0.0  # of the study's yearly energies, which are all given in one unit

    def number(self, value: float, figures: int = 3) -> str:
        if abs(value) < NEGLIGIBLE:
            return "0"
        return self.numbers.exact(to_figures(value, figures)).replace("-", MINUS)

    def count(self, value: float) -> str:
        return self.numbers.rounded(value, 0)

    def money(self, amount: float) -> str:
        """Such as 1,575, 87,700 or 2.40 m."""
        if abs(amount) < IN_FULL_BELOW:
            return self.money_in_full(amount)
        size = to_figures(abs(amount), 3)
        scale, word = short_scale(size)
        return self._in_currency(amount, self.numbers.rounded(size / scale) + word)

    def money_between(self, first: float, second: float) -> str:
        """Their difference, no finer than they are given, so that it can be checked from them."""
        size = max(abs(first), abs(second))
        digits = 0 if size < IN_FULL_BELOW else 2 - math.floor(math.log10(size))
        return self.money(round(abs(first - second), digits) or abs(first - second))

    def money_in_full(self, amount: float, digits: int = 0) -> str:
        """For what the user typed, and for what must add up with that."""
        return self._in_currency(round(amount, digits), self.numbers.rounded(abs(amount), digits))

    def price(self, amount: float) -> str:
        """Of one kWh, litre or m³: to the cent, if the currency has cents, and to three figures where that is finer."""
        if abs(amount) >= 100:
            return self.money(amount)
        cents = cent_digits(self.currency)
        size = to_figures(abs(amount), 3) if abs(amount) >= NEGLIGIBLE else 0.0
        figure = self.numbers.rounded(abs(amount), cents) if round(size, cents) == size else self.number(size)
        return self._in_currency(amount if size else 0, figure)

    def _in_currency(self, amount: float, figure: str) -> str:
        sign = MINUS if amount < 0 else ""
        if not locale().currency_formats["standard"].pattern.startswith("¤"):
            return f"{sign}{figure}{SPACE}{self.currency}"
        gap = SPACE if self.currency[-1:].isalpha() else ""
        return f"{sign}{self.currency}{gap}{figure}"

    def quantity(self, value: float, unit: str, figures: int = 3) -> str:
        return f"{self.number(value, figures)}{SPACE}{shown_unit(unit)}"

    def energy_unit(self, kwh: float) -> tuple[float, str]:
        """Its size in kWh, and its name."""
        size_kwh = max(abs(kwh), self.largest_kwh)
        if size_kwh >= 1e7:
            return 1e6, "GWh"
        return (1e3, "MWh") if size_kwh >= 1e5 else (1, "kWh")

    @property
    def whole_energy_unit(self) -> tuple[float, str]:
        """For a table of whole numbers."""
        return (1e3, "MWh") if self.largest_kwh >= 1e6 else (1, "kWh")

    def energy(self, kwh: float) -> str:
        scale, unit = self.energy_unit(kwh)
        if scale > 1 and 1 <= abs(kwh) < scale / 10:  # 70.3 kWh, and not 0.0703 MWh
            scale, unit = (1e3, "MWh") if abs(kwh) >= 1e3 else (1, "kWh")
        return self.quantity(kwh / scale, unit)

    def fuel(self, amount: float, fuel: str) -> str:
        return self.quantity(amount, FUELS_SOLD[fuel].unit)

    def percent(self, share: float) -> str:
        """Never 100% or 0% of what is only nearly all or nearly nothing."""
        if share > LARGEST_SHARE:
            return _("over {percent}%").format(percent=self.count(100 * LARGEST_SHARE))
        if 0.999 < share < WHOLE_SHARE:
            return _("over {percent}%").format(percent=self.number(99.9))
        if NEGLIGIBLE < share < 0.005:
            return _("under 1%")
        if 0.97 < share < 1:
            return with_percent_sign(self.number(math.floor(1000 * share + 0.001) / 10, 4))
        return with_percent_sign(self.count(100 * share).replace("-", MINUS))

    def percent_finely(self, share: float) -> str:
        """To a tenth, as a rate of return or a yield assessment is given."""
        return with_percent_sign(self.numbers.percent(share, 1).replace("-", MINUS))

    def shortfall(self, share: float) -> str:
        """Adds up to 100% with the `percent` of what is met."""
        if 0.001 <= share < 0.03:
            return with_percent_sign(self.number(math.ceil(1000 * share - 0.001) / 10))
        return self.percent(share)

    def rate(self, share: float) -> str:
        """One that the study states, such as 7.5%."""
        return with_percent_sign(self.number(100 * shown_rate(share), 6))

    def years(self, years: float) -> str:
        if 0 < years < 0.05:
            return _("less than a month")
        figure = self.number(round(years, 1))
        words = ngettext("{count} year", "{count} years", as_count(round(years, 1)))
        return words.format(count=figure).replace(" ", SPACE)

    def hours(self, hours: float) -> str:
        return ngettext("{count} hour", "{count} hours", as_count(to_figures(hours, 3))).format(
            count=self.number(hours)
        )
