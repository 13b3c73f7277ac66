"""The picture of a dynamic tariff: its mean day, in each half of the year."""

from django.utils.translation import gettext as _

from engine import Study
from engine.book import Array
from engine.months import MONTH_OF_DAY
from engine.tariff import Listed
from pvproject.charts.model import Chart, Series
from pvproject.sheets.declaring.state import filled

_APRIL_TO_SEPTEMBER = (MONTH_OF_DAY >= 3) & (MONTH_OF_DAY <= 8)


def mean_days(per_kwh: Array, labels: tuple[str, str], colours: tuple[str, str]) -> list[Series]:
    """Of October to March, and of April to September."""
    days = per_kwh.reshape(365, 24)
    means = days[~_APRIL_TO_SEPTEMBER].mean(axis=0), days[_APRIL_TO_SEPTEMBER].mean(axis=0)
    return [
        Series(label, mean.tolist(), colour, is_line=True)
        for label, mean, colour in zip(labels, means, colours, strict=True)
    ]


def price_chart(unit: str, buy_per_kwh: Array | None, sell_per_kwh: Array | None) -> Chart:
    lines = []
    if buy_per_kwh is not None:
        lines += mean_days(buy_per_kwh, (_("Buying, Oct–Mar"), _("Buying, Apr–Sep")), ("navy", "red"))
    if sell_per_kwh is not None:
        lines += mean_days(sell_per_kwh, (_("Selling, Oct–Mar"), _("Selling, Apr–Sep")), ("blue", "sun"))
    return Chart(unit, [f"{hour}:00" for hour in range(24)], lines, axis_title=_("The mean day, on standard time"))


def day_of_prices(study: Study) -> Chart:
    """With the mark-up, tax and fee."""
    listed, tariff, bought = Listed.of(study), study.tariff, None
    if listed.buy is not None:
        bought = (listed.buy * (tariff.buy_factor or 0.0) + tariff.surcharge_per_kwh) * (1 + tariff.tax_rate)
    return price_chart(filled("{currency}/kWh", study), bought, listed.export_per_kwh(study))
