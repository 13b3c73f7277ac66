"""The notes that go with a report or a workbook: warnings, sources and limits."""

from collections.abc import Iterator, Mapping
from datetime import date

from django.utils.translation import gettext as _

from engine import Study
from pvproject.energy.hourly import hourly_verdicts
from pvproject.languages.retelling import retold
from pvproject.phrases import with_stop
from pvproject.report.prose.price_sources import price_sources
from pvproject.resource.variation import can_vary
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.wording import Wording

NOTABLE_SNOW = 0.005  # of the year's output


def warnings(state: State) -> list[str]:
    wording = Wording(state.study, state.document, state.numbers)
    found = [f"{wording.label(key)}. {message}." for key, messages in state.warnings.items() for message in messages]
    return hourly_verdicts(state) + found


def _method(state: State) -> str:
    if state.study.method == "hourly":
        weather = state.value("hourly.weather")
        return _("Energy: PV Project's simulation of every hour. Weather: {weather}.").format(weather=weather)
    return _(
        "Energy: the monthly RETScreen method (Natural Resources Canada, 2005), with the corrections "
        "in PV Project's manual. PV Project is independent of RETScreen's makers."
    )


def sources(state: State, entered: Mapping[str, date] | None = None) -> list[str]:
    study, prices = state.study, price_sources(state, entered or {})
    if study.programme.sites:
        sites = _(
            "Climate: PV Project's built-in estimate for each site, unless the table of sites names another source. "
            "Energy: its simulation of every hour."
        )
        return [sites, *prices, *_emissions(state), *_water_sources(study)]
    source, uncertainty = (with_stop(state.value(f"site.climate_{name}")) for name in ("source", "uncertainty"))
    climate = _("Climate: {source} {uncertainty}").format(source=source, uncertainty=uncertainty)
    if study.series.array:
        words = _("Array output: {output}. It does not rest on the climate that is shown, which is from: {source}")
        climate = words.format(output=state.value("module.imported_source"), source=source)
    found = [climate, _method(state), *prices, *_emissions(state)]
    if study.has_loads and study.demand.source == "series":
        found.append(_("Load series: {source}.").format(source=state.value("demand.series_source")))
        if study.series.load and study.series.load.peak_kw:
            found.append(_("Peak demand: the meter's own peaks within each hour."))
    if study.has_hourly_prices:
        found += _hourly_prices(state)
    if study.uses_bills:
        found.append(_billed_load(state))
        if study.bills.has_split and study.uses_tariff and "bills.on_peak_kwh" not in state.warnings:
            found.append(_("The hours keep each bill's split by time of use, in the tariff's periods."))
    if study.adds_loads and any(row.kind == "heat_pump" for row in study.added_loads):
        found.append(_("Heat pump: degree-hours of the air's temperature, and the efficiency curve of When2Heat."))
    has_hourly_load = study.has_loads and study.method == "hourly" and not study.is_solar_farm
    if has_hourly_load and study.demand.variation and can_vary(study):
        found.append(_("Unless it is level, the load is given a scatter by day and by hour, fitted to real meters."))
    return [*found, *_water_sources(study)]


def _hourly_prices(state: State) -> Iterator[str]:
    prices = state.value("bill.hourly_prices")
    if state.study.buys_by_the_hour and prices["source"]:
        yield _("Hourly prices for buying: {source}.").format(source=retold(prices["source"]))
    if state.study.sells_by_the_hour and prices["sell_source"]:
        yield _("Hourly prices for selling: {source}.").format(source=retold(prices["sell_source"]))


def _emissions(state: State) -> list[str]:
    if state.value("emissions.net_t") is None:
        return []
    return [_("Emissions: {source}.").format(source=state.value("emissions.source"))]


def _billed_load(state: State) -> str:
    if state.study.bills.building in ("factory", "level"):
        return _("Load: the client's bills or yearly total, spread over the hours by PV Project's own sketch of a day.")
    return _(
        "Load: the client's bills or yearly total, spread over the hours by mean days of the US Department of Energy's "
        "reference buildings (NREL, ODC-BY 1.0)."
    )


def _shade(state: State) -> str:
    study = state.study
    if study.series.array:
        return _("Shade is counted only as far as the imported output has it.")
    if study.site.horizon_deg and study.array.has_row_shade:
        return _("Shade from the skyline and between rows is counted, but not that of nearby objects.")
    if study.site.horizon_deg:
        return _("Shade from the skyline is counted, but not that of nearby objects or other rows.")
    if study.array.has_row_shade:
        return _("Shade between rows is counted, but not that of the horizon or buildings.")
    return _("Shade from the horizon, buildings and other rows is not counted.")


def _snow(state: State) -> list[str]:
    share = state.value("losses.snow_share")
    if share < NOTABLE_SNOW:
        return []
    words = _("Snow on the modules is estimated to take {share}% of the year's output, and {most}% in the worst month.")
    return [words.format(share=f"{100 * share:.0f}", most=f"{100 * max(state.value('losses.snow')):.0f}")]


def _water_sources(study: Study) -> Iterator[str]:
    if study.has_pump and study.crops:
        yield _("Crops' need for water: FAO Irrigation and Drainage Paper 56 (Allen et al., 1998).")


def _water_limits(study: Study) -> Iterator[str]:
    if not study.has_pump:
        return
    if study.crops and not any(study.irrigation.rain_mm):
        yield _("No rain is counted. Rain in the season would lower the water pumped, and so the savings.")
    if study.crops and None in study.irrigation.reference_mm_d:
        yield _("The crops' need is estimated from sun and temperature. Dry wind can raise it by a fifth or more.")
    if study.pump.is_typical:
        yield _("The pump's curve is a typical one. Check the design against the maker's table before ordering.")


def limits(state: State) -> list[str]:
    """Of any study of this kind. What bears on this one's decision is in `caveats.py`."""
    study = state.study
    found = [
        _("This is a feasibility estimate, not a design or a guarantee. {shade}").format(shade=_shade(state)),
        *_snow(state),
        _("Results are for a typical year. Real years are a few percent sunnier or duller, and single months more."),
        _("Prices are today's, and rise with inflation, or as is stated. Rates of return include inflation."),
    ]
    if study.is_solar_farm:
        found.append(_("The buyer is taken to pay in full and on time for all that is delivered."))
    elif study.uses_tariff:
        found.append(_("The tariff is taken to keep today's periods and rules for the project's life."))
    is_planned = study.has_grid and study.has_battery and study.battery.dispatch == "lowest_bill"
    if is_planned and state.value("sizes.battery_kwh") and study.battery.foresight == "perfect":
        found.append(_("The battery is run knowing the sun and the load to come. A real one saves somewhat less."))
    later = "finance.table.investment"
    if study.finance.tax_rate and (state.is_unpriced(later) or any(state.value(later))):
        found.append(
            _(
                "For tax, later connections and any expansion are deducted in the year they are paid. If they must "
                "be depreciated, tax falls due sooner and the return is lower."
            )
        )
    return [*found, *_water_limits(study)]


def workbook_limits(state: State) -> list[str]:
    """For the workbook's notes, which are read without the report's chapters."""
    study = state.study
    found = [
        *limits(state),
        _("The chance of a loss covers only the inputs and ranges on the Sensitivity & Risk sheet."),
    ]
    if study.uses_bills:
        found.append(
            _(
                "The hours of the load are estimated, not metered. Savings on demand charges, and a "
                "battery's worth, are the least certain."
            )
        )
    if study.method == "monthly" and study.application != "on_grid":
        found.append(_("The monthly method cannot say how often supply fails; the hourly method can."))
    return found


def workbook_guide() -> list[str]:
    return [
        _(
            "Yellow cells are inputs: change them and the results follow. An empty size follows the suggestion "
            "beside it."
        ),
        _(
            "Purple cells are inputs that need the app to take full effect. Change one and a notice appears at the "
            "top of each tab."
        ),
        _(
            "Grey figures come from the app and are not formulas: sun geometry, hourly results, the table of years, "
            "the risk analysis, the loss diagram, the bill of materials and the scoping factor. "
            "The optimiser is only in the app."
        ),
        _(
            "To bring changes back, upload this workbook to PV Project. A row that you insert in a list or type under "
            "it counts only after that. Do not delete the hidden tabs."
        ),
    ]
