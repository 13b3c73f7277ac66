"""The scoping factor of a firm-power plant."""

from django.utils.translation import gettext_lazy as _

from engine import Study
from pvproject.charts.model import Chart, Series
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Input, Months, Output, Section, Text
from pvproject.sheets.declaring.state import State

is_on = when.is_set("scoping.enabled")


def only_exports(study: Study) -> bool:
    """A power station, with no building behind its meter."""
    return study.has_grid and study.lists_no_load


def given(name: str, label: Text, unit: str, hint: Text | Phrase = "") -> Input:
    return Input(f"scoping.{name}", label, unit, hint, when=is_on)


def found(name: str, label: Text, unit: str, how: Text | Phrase) -> Output:
    return Output(f"scoping.{name}", label, unit, how, when=is_on)


def cost_curve(state: State) -> Chart:
    curve = state.value("scoping.curve")
    series = [Series(str(_("Energy cost")), curve["energy_cost"], "navy", is_line=True)]
    if target := state.study.scoping.target_price_per_kwh:
        series.append(Series(str(_("Target")), [target] * len(curve["factor"]), "sun", is_line=True))
    labels = [state.numbers.rounded(factor, 1) for factor in curve["factor"]]
    return Chart(f"{state.study.finance.currency}/kWh", labels, series, axis_title=str(_("Scoping factor")))


FIRM_POWER_BLOCKS = [
    Section(
        _("Firm-power plant"),
        [
            Input("scoping.enabled", _("Size such a plant"), "", _("A plant that holds its rated power for set hours")),
            given("rated_kw", _("Rated power"), "kW"),
            given("service_hours", _("Service in the worst month"), "h/d"),
            given("cost_per_wp", _("Cost that grows with the array"), "{currency}/Wp"),
            given(
                "fixed_cost_per_w", _("Fixed cost"), "{currency}/W", _("Per rated watt: storage, inverter, connection")
            ),
            given("charge_rate", _("Fixed charge rate"), "%/yr", _("Of the capital. With interest, tax and insurance")),
            given("running_cost_per_kwh", _("Running cost"), "{currency}/kWh"),
            found(
                "factor",
                _("Scoping factor"),
                "",
                _("Peak ÷ rated power = service hours ÷ the worst month's peak solar hours (eq. 1, 8)."),
            ),
            found("peak_kw", _("Peak power"), "kWp", _("Factor × rated power, with no allowance for losses.")),
            found("area_m2", _("Area"), "m²", _("Peak power ÷ module efficiency (eq. 3).")),
            found(
                "capacity_factor",
                _("Plant capacity factor"),
                "%",
                Phrase(_("The year's hours of service ÷ {hours:,}."), hours=8760),
            ),
            found(
                "cost_per_rated_w",
                _("Cost per rated watt"),
                "{currency}/W",
                _("Factor × cost per peak watt + fixed cost (eq. 9, 10)."),
            ),
            found(
                "energy_cost",
                _("Energy cost"),
                "{currency}/kWh",
                Phrase(
                    _("Cost per rated kW × charge rate ÷ ({hours:,} × capacity factor) + running cost (eq. 11)."),
                    hours=8760,
                ),
            ),
            given("target_price_per_kwh", _("Target energy price"), "{currency}/kWh"),
            given("cost_per_m2", _("Array cost by area"), "{currency}/m²"),
            found(
                "target_factor",
                _("Least factor that meets it"),
                "",
                _("Eq. 11 solved for the factor, at the costs above."),
            ),
            found(
                "target_cost_per_wp",
                _("Allowable cost per peak watt"),
                "{currency}/Wp",
                _("Eq. 11 solved for that cost, at the present factor."),
            ),
            found(
                "target_efficiency",
                _("Module efficiency that meets it"),
                "%",
                Phrase(_("Cost per m² ÷ ({sun_w_m2:,} × the allowable cost per peak watt)."), sun_w_m2=1000),
            ),
        ],
        when=when.any_of(is_on, only_exports),
        folded=when.no(is_on),
        tools="energy/scoping_tools.html",
        manual="sizing#firm-power-plants",
    ),
    Figure(_("Energy cost against the scoping factor"), cost_curve, when=is_on),
    Months(
        _("Hours of service"),
        [
            Output(
                "scoping.hours",
                _("At rated power"),
                "h/d",
                _("Factor × the month's peak solar hours, up to 24 (eq. 7)."),
                digits=1,
            )
        ],
        when=is_on,
        place="side",
        manual="sizing#firm-power-plants",
    ),
]
