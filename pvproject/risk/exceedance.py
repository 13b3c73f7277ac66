"""How sure the yield is: its uncertainties, and the P50 and P90 that follow."""

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.study import Uncertainty
from pvproject.sheets.declaring import key_figures, when
from pvproject.sheets.declaring.layout import Input, Output, Section, Text


def _is_usual(study: Study) -> bool:
    return study.risk.uncertainty == Uncertainty() and not study.is_solar_farm


def _energy(name: str, label: Text, how: Text, strong: bool = False) -> Output:
    return Output(f"exceedance.{name}", label, "kWh/yr", how, strong=strong, when=when.electric)


UNCERTAINTY = Section(
    _("Uncertainty of the yield: P50 and P90"),
    [
        Input(
            "risk.uncertainty.climate",
            _("Long-term sunshine"),
            "%",
            _("Empty: as is usual for the climate's source"),
            follows="exceedance.climate_uncertainty",
            prints_zero=True,
        ),
        Input("risk.uncertainty.model", _("Model and losses"), "%", _("From the sun to the meter"), prints_zero=True),
        Input("risk.uncertainty.year_to_year", _("One year's weather"), "%", _("Less in deserts"), prints_zero=True),
        Output(
            "exceedance.one_year_uncertainty",
            _("Together, for one year"),
            "%",
            _("The root of the sum of their squares."),
            digits=1,
        ),
        Output(
            "exceedance.life_uncertainty",
            _("Together, over the life"),
            "%",
            _("The same, with the weather's square ÷ the years of the life. The trials draw the sunshine with it."),
            digits=1,
        ),
        *key_figures.of_delivered(
            _energy("p50_kwh", _("P50"), _("The PV energy delivered in a typical year, before ageing.")),
            _("P50, less battery losses"),
        ),
        _energy("p90_kwh", _("P90, one year"), _("P50 × (1 − 1.2816 × the uncertainty for one year)."), strong=True),
        _energy(
            "p90_ten_years_kwh",
            _("P90, mean of ten years"),
            _("The same, with the uncertainty of the weather ÷ the root of 10."),
        ),
        _energy("p99_kwh", _("P99, one year"), _("P50 × (1 − 2.3263 × the uncertainty for one year).")),
    ],
    note=_("Each is a standard deviation, as a share of the yield. P90 is exceeded nine times in ten."),
    folded=_is_usual,
    leading=["p50_kwh", "p90_kwh"],
    manual="risk#p50-and-p90",
)
