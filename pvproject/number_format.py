"""Numbers shown in the user's own format."""

import math
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal

from babel import Locale, UnknownLocaleError
from babel.numbers import get_decimal_symbol, get_group_symbol
from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import gettext as _

from engine.readers import Mark
from pvproject.languages.catalogues import language, locale

COOKIE = "decimal"
SPACE = "\N{NO-BREAK SPACE}"
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)
# Beyond these sizes a row of digits cannot be read, so a number is shown with a power of ten.
HUGE, TINY = 1e16, 1e-12
MOST_DIGITS = 9
AMOUNT_FIGURES = 6
LARGEST_SHARE = 10  # a return above 1,000% says only that next to nothing was invested
WHOLE_SHARE = 1 - 1e-9  # all, but for the noise of arithmetic


def short_scale(size: float) -> tuple[float, str]:
    """What to divide a large figure by, and the word that then follows it."""
    if not abs(size) >= 1e6:
        return 1.0, ""
    # Translators: trillions, billions and millions, abbreviated after a figure.
    words = {1e12: _("tn"), 1e9: _("bn"), 1e6: _("m")}
    return next((scale, SPACE + word) for scale, word in words.items() if abs(size) >= scale)


def with_percent_sign(figure: str) -> str:
    return re.sub("[#,0]+", figure, locale().percent_formats[None].pattern)


def digits_for(size: float) -> int:
    """Enough decimals for three significant figures."""
    if not math.isfinite(size) or abs(size) < 1e-7:
        return 0
    return min(max(2 - math.floor(math.log10(abs(size))), 0), 4)


def digits_to_check(factor: float, product: float, product_digits: int) -> int:
    """The fewest decimals at which a factor still gives the product as that is printed. It keeps three figures."""
    tidy = round(factor, digits_for(factor))
    for digits in range(MOST_DIGITS):
        shown = round(factor, digits)
        by_hand = product * shown / factor if factor else 0.0
        is_close = abs(shown - factor) <= abs(tidy - factor)
        # A product that ends on a half may round either way, even from the exact factor.
        is_exact = math.isclose(shown, factor, rel_tol=1e-12)
        if is_exact or (is_close and round(by_hand, product_digits) == round(product, product_digits)):
            return digits
    return MOST_DIGITS


def significant(value: float, figures: int) -> float:
    """A few figures make a tidy size. Twelve or more only drop the noise of arithmetic."""
    return float(f"{value:.{figures}g}")


@dataclass(frozen=True)
class NumberFormat:
    mark: Mark = "."
    is_spaced: bool = False  # thousands are parted by a space, and not by the other mark

    @classmethod
    def of(cls, request: HttpRequest) -> "NumberFormat":
        """What the user chose, else what is usual in their browser's country. Another language brings its own."""
        if language() != getattr(request, "LANGUAGE_CODE", language()):
            return cls.usual_in(locale())
        if choice := request.COOKIES.get(COOKIE):
            return CHOICES.get(choice, cls())
        asked = re.split("[,;]", request.headers.get("Accept-Language", ""))[0][:20]
        try:
            browser = Locale.parse(asked, sep="-")
        except (ValueError, UnknownLocaleError):
            return cls.usual_in(locale())
        chose_another = settings.LANGUAGE_COOKIE_NAME in request.COOKIES and browser.language != language()
        return cls.usual_in(locale() if chose_another else browser)

    @classmethod
    def usual_in(cls, place: Locale) -> "NumberFormat":
        return cls(",", get_group_symbol(place).isspace()) if get_decimal_symbol(place) == "," else cls()

    def rounded(self, value: float, digits: int | None = None) -> str:
        """Halves round up, as they do in the workbook."""
        if not abs(value) < HUGE:
            return self.with_power(value, 3)
        digits = digits_for(value) if digits is None else digits
        if (scaled := abs(value) * 10**digits) < 1e9 and abs(scaled % 1 - 0.5) > 1e-5:
            return self._marked(f"{value:z,.{digits}f}")  # far from a half, the quick way agrees
        shown = Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-digits), context=_WIDE)
        return self._marked(f"{shown:z,f}")

    def percent(self, share: float, digits: int | None = None) -> str:
        """Without the sign. Never 100 for what is only nearly all."""
        if share > LARGEST_SHARE:
            return _("over {percent}").format(percent=self.rounded(100 * LARGEST_SHARE))
        digits = digits_for(100 * share) if digits is None else digits
        if share < WHOLE_SHARE:
            return self.rounded(min(100 * share, 100 - 10**-digits), digits)
        return self.rounded(100 * share, digits)

    def shortened(self, value: float) -> str:
        """Such as 24.1 m, where there is little room."""
        scale, word = short_scale(value) if abs(value) < HUGE else (1.0, "")
        return self.rounded(value / scale) + word

    def exact(self, value: float) -> str:
        """An input, with all the figures that anyone would have typed."""
        if value and not TINY <= abs(value) < HUGE:
            return self.with_power(value, 12)
        return self._marked(f"{Decimal(f'{value:.12g}'):z,f}")

    def amount(self, value: float) -> str:
        """An input in money, to the cent or to six figures: a change of currency leaves it with many more."""
        return self.exact(round(value, 2) if abs(value) >= 1000 else significant(value, AMOUNT_FIGURES))

    def written(self, value: float, format_spec: str) -> str:
        """As `format` would write it, but with these marks and the language's percent sign."""
        figure = self._marked(format(value, format_spec))
        return with_percent_sign(figure[:-1]) if figure.endswith("%") else figure

    def with_power(self, value: float, figures: int) -> str:
        """As a cell would take it: 1.5e24."""
        if math.isnan(value):
            return _("none")
        if math.isinf(value):
            return "∞" if value > 0 else "-∞"
        return self._marked(f"{value:.{figures}g}".replace("e+", "e"))

    def _marked(self, text: str) -> str:
        if self.mark == ".":
            return text
        spaced = text.replace(",", SPACE).replace(".", ",")
        return spaced if self.is_spaced else spaced.replace(SPACE, ".")


CHOICES = {"point": NumberFormat(), "comma": NumberFormat(","), "space": NumberFormat(",", is_spaced=True)}
