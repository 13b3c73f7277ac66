"""What a solar farm is paid. It has no load, so these blocks take the place of the tariff's and the bills'."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Input, Months, Output, Rows, Section, always
from pvproject.sheets.declaring.result_charts import Plot, by_month
from pvproject.tariff.inputs import ENERGY_PRICE, EXPORT_PRICE, METERING, has_export_series, has_export_term, times
from pvproject.tariff.pasted import paste_tariff

MANUAL = "tariffs#a-solar-farms-sale"
is_hourly_farm = when.all_of(when.solar_farm, when.hourly)
SALES_HOW = _("Each hour's energy fed in × its price, at today's prices.")

SALE = Section(
    _("Sale of the energy"),
    [
        replace(
            EXPORT_PRICE,
            label=_("Sale price"),
            hint=_("Today's. Any escalation starts in year 1"),
            when=when.no(has_export_series),
        ),
        Input(
            "tariff.export_escalation",
            _("Its escalation"),
            "%",
            _("0 for a fixed price. Empty: as other energy"),
            follows="finance.energy_escalation",
            prints_zero=True,
        ),
        Input("tariff.export_years", _("Term of the sale"), "years", _("Empty: the project's life")),
        Input(
            "tariff.export_price_after",
            _("Price after the term"),
            "{currency}/kWh",
            _("It has the same escalation, from today"),
            when=has_export_term,
            prints_zero=True,
        ),
        replace(ENERGY_PRICE, hint=_("Earned while the sale price is empty"), when=when.equals(EXPORT_PRICE.key, None)),
        Input(
            "tariff.metering",
            _("Metering"),
            "",
            _("Another choice, or a load, brings back the whole tariff"),
            choices=METERING,
            is_printed=False,
        ),
    ],
    when=when.solar_farm,
    manual=MANUAL,
)
BY_TIME = Rows(
    _("Sale prices by time of day"),
    "tariff.energy_rates",
    [
        Input("tariff.energy_rates.*.name", _("Period")),
        *times("tariff.energy_rates"),
        Input("tariff.energy_rates.*.export_price", _("Price"), "{currency}/kWh"),
    ],
    add=_("Add a period"),
    pasted_as=paste_tariff,
    when=when.all_of(is_hourly_farm, when.no(has_export_series)),
    folded=when.unused("tariff.energy_rates"),
    note=_("Type months as Jun-Aug and hours as 6-9, 17-19; empty means all. Other hours earn the sale price."),
    manual=MANUAL,
)
CHART = Figure(
    _("Sales in the first year"), by_month("{currency}", Plot("bill.saving", _("Sales"), "green")), when=is_hourly_farm
)
BY_MONTH = Months(
    _("Sales by month"),
    [Output("bill.saving", _("Sales"), "{currency}", SALES_HOW, total="bill.year.saving")],
    when=is_hourly_farm,
    place="side",
    folded=always,
    manual=MANUAL,
)
BLOCKS = [SALE, BY_TIME, CHART, BY_MONTH]
