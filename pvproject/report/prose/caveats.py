"""What could change the decision, the weightiest first."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from engine import Study, evaluate
from engine.economics import LEAST_COVERAGE
from engine.messages import Message
from engine.programme import targets_missed
from engine.search import second_opinion, without_cuts
from engine.study import schema
from pvproject.finance.samples import are_unconverted, sample_prices
from pvproject.number_format import LARGEST_SHARE
from pvproject.phrases import StudysLanguage, capitalised, labelled, listed, with_semicolons
from pvproject.projects.storage.slow_results import remembered
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.risk import swings
from pvproject.report.analysis.rounding import NEGLIGIBLE
from pvproject.report.prose import loans, ways
from pvproject.report.prose.verdict import is_inadequate
from pvproject.sheets.declaring.registry import is_shown
from pvproject.sheets.declaring.wording import Wording

MOST = 4
MUCH_EXPORTED = 0.05
# The warnings about the one study that hold at each site of a programme, whatever its place and sizes.
_AT_EVERY_SITE = ("unusual_share", "unusual_fuel", "base_fuel_is_free", "fuel_is_free", "two_fuel_prices")


@dataclass(frozen=True)
class _ClientsLanguage(StudysLanguage):
    """Away from its cell, a warning must name its input."""

    wording: Wording

    def label(self, key: str) -> str:
        return self.wording.label(key)


def _told(facts: Facts, messages: list[Message]) -> list[str]:
    """Those that concern the client, in the client's words, and each sentence once."""
    state = facts.state
    language = _ClientsLanguage(state.numbers, Wording(state.study, state.document, state.numbers))
    return list(dict.fromkeys(language.say(each, to_client=True) for each in messages if each.concerns_client))


def caveats(facts: Facts) -> list[str]:
    """The Summary shows the first `MOST`, and the report the rest too."""
    kinds = (
        _wrong_prices, _no_capital, _other_method, _reliability, _supports, _battery, _tipping_inputs, _loan,
        ways.caveats, _to_confirm, _short_days, _unknown_use, _net_metering, _hourly_prices, _power_cuts, _samples,
        _estimated_load, _modelled_fuel, _customers, _unknown_failures,
    )  # fmt: skip
    return [sentence for kind in kinds for sentence in kind(facts)]


def of_every_site(facts: Facts) -> list[str]:
    shared = _told(facts, [each for each in facts.state.messages if each.code in _AT_EVERY_SITE])
    return [*_wrong_prices(facts), *shared, *_samples(facts)]


def _wrong_prices(facts: Facts) -> Iterator[str]:
    if are_unconverted(facts.state):
        sentence = _("Some prices are still samples in US dollars, not in {currency}. The amounts cannot be relied on.")
        yield sentence.format(currency=facts.study.finance.currency)


def _no_capital(facts: Facts) -> Iterator[str]:
    """Such a project earns over 1,000% a year, so a cost is likely to be missing."""
    if facts.has_return and facts("costs.initial_total") * LARGEST_SHARE < facts("finance.first_year_savings"):
        yield _("Next to nothing is counted for building it. Unless it is given or leased, enter its costs.")


def _other_method(facts: Facts) -> Iterator[str]:
    if facts.study.method == "monthly" and facts.is_costed:
        yield from _told(facts, facts.remembered(second_opinion))


def _reliability(facts: Facts) -> Iterator[str]:
    if facts.study.has_grid or not facts.has_demand:
        return
    say, year, target = facts.say, facts("years.first_short_year"), facts.study.optimiser.reliability
    first, last = facts("years.served_share.0"), facts("years.served_share")[-1]
    if year == 1 or is_inadequate(facts):
        sentence = _("{share} of the demand goes unmet from the first year, and no cost is put on that.")
        yield capitalised(sentence.format(share=say.percent(1 - first)))
    elif target - last > 0.01:
        # The sheet's year may be an earlier one, in which only the limit on days with an outage is passed.
        is_short = ["served_share" in targets_missed(facts.study, share, 0) for share in facts("years.served_share")]
        year = 1 + is_short.index(True)
        sentence = _(
            "From year {year} the system misses its target of {target} of the demand. By the last year it meets "
            "{share}."
        )
        yield sentence.format(year=year, target=say.rate(target), share=say.percent(last))


def _short_days(facts: Facts) -> Iterator[str]:
    if facts.study.method != "hourly" or facts.study.has_grid:
        return
    days, worst = round(facts("hourly.days_without")), facts.worst_later_year
    if worst:
        sentence = _(
            "The days on which the supply falls short rise from {first_days} in the first year to about {days} in year "
            "{year}."
        )
        yield sentence.format(first_days=days or _("none"), days=worst[1], year=worst[0])
    elif days:
        yield _("Expect the supply to fall short on about {days} of the 365 days, from the first year on.").format(
            days=days
        )


def _supports(facts: Facts) -> Iterator[str]:
    for each in facts.decisive_supports:
        if each.key == "finance.grants":
            yield _("Have the grant confirmed before you commit: the project does not pay on its own.")
        else:
            yield _("Without {support}, the net present value is {npv}.").format(
                support=each.words, npv=facts.say.money(each.npv_without)
            )


def _battery(facts: Facts) -> Iterator[str]:
    if facts.battery_npv is not None and facts.battery_npv < 0:
        sentence = _(
            "The battery does not pay for itself: with the same array and no battery the net present value is {npv}, "
            "which is {gain} more."
        )
        without = facts("finance.npv") - facts.battery_npv
        yield sentence.format(npv=facts.say.money(without), gain=facts.say.money_between(without, facts("finance.npv")))


def _tipping_inputs(facts: Facts) -> Iterator[str]:
    if not facts.has_return:
        return
    turning = sorted((swing for swing in swings(facts) if swing.turning_change), key=lambda swing: swing.turns_within)
    # A project that was solved to break even is told as paying, and may lie a rounding error below zero.
    changes = [swing.turning_change for swing in turning if facts.pays == (facts.npv >= 0)]
    sentence = _("It would no longer pay with {changes}.") if facts.pays else _("It would pay with {changes}.")
    if changes:
        yield sentence.format(changes=listed(changes[:2], is_choice=True))


def _loan(facts: Facts) -> Iterator[str]:
    if not loans.borrows(facts) or round(coverage := facts("finance.lender.p50.least_cover"), 4) >= LEAST_COVERAGE:
        return
    if coverage < 1:
        yield _(
            "In at least one year the project's cash does not cover the loan payment, and you would make up the rest."
        )
    else:
        sentence = _(
            "In the leanest year the cash is {times} times the loan payment. Lenders usually ask for {least} times."
        )
        yield sentence.format(times=loans.cover(facts, coverage), least=facts.say.number(LEAST_COVERAGE))


def _to_confirm(facts: Facts) -> list[str]:
    is_told_already = facts("years.first_short_year") == 1  # by the caveat on reliability
    return _told(facts, [each for each in facts.state.messages if each.code != "short_of_array" or not is_told_already])


def _unknown_use(facts: Facts) -> Iterator[str]:
    study = facts.study
    if not study.has_grid or not facts.has_return or study.uses_tariff:
        return
    has_export_price = study.has_loads and study.finance.export_price_per_kwh is not None
    if not has_export_price and (not facts.has_demand or facts("energy.year.exported_kwh") > 0):
        sentence = _("Every kWh is valued at {price}. If exports earn less than that, the return is lower.")
        yield sentence.format(price=facts.say.price(study.finance.energy_price_per_kwh))


def _hourly_prices(facts: Facts) -> Iterator[str]:
    if facts.study.has_hourly_prices and facts.has_return:
        yield _(
            "One year of hourly prices stands for every year. The gap between cheap and dear hours can change widely."
        )


def _net_metering(facts: Facts) -> Iterator[str]:
    study, year = facts.study, facts("energy.year")
    if not study.uses_tariff or not study.tariff.banks_kwh or not facts.has_return:
        return
    if year["exported_kwh"] <= MUCH_EXPORTED * year["delivered_kwh"]:
        return
    unpaid = {f"tariff.energy_rates.{index}.export_price": None for index in range(len(study.tariff.energy_rates))}
    npv = facts.npv_with(unpaid | {"tariff.metering": "net_billing", "finance.export_price_per_kwh": 0.0})
    sentence = _("If exports earned neither credit nor payment, the net present value would be {npv}.")
    yield f"{_credit(facts)} {sentence.format(npv=facts.say.money(npv))}"


def _credit(facts: Facts) -> str:
    say, year, price = facts.say, facts("energy.year"), facts("bill.statement_with.credit.price_per_kwh")
    left_kwh = facts("bill.statement_with.credit.left_kwh")
    figures = {
        "exported": say.percent(year["exported_kwh"] / year["delivered_kwh"]),
        "left": say.percent(left_kwh / year["exported_kwh"]),
        "energy": say.energy(left_kwh),
        "price": say.price(price),
    }
    if left_kwh <= NEGLIGIBLE * year["exported_kwh"]:
        sentence = _("Net metering credits the {exported} of the solar energy that is exported.")
    elif price:
        sentence = _(
            "Of the solar energy, {exported} is exported, and {left} of that ({energy} a year) is more than net "
            "metering can credit, and is paid {price}/kWh."
        )
    else:
        sentence = _(
            "Of the solar energy, {exported} is exported, and {left} of that ({energy} a year) lapses unpaid, "
            "since net metering credits no more than is bought."
        )
    return sentence.format(**figures)


def _npv_without_cuts(study: Study) -> float:
    return evaluate(without_cuts(study)).clients_npv


def _power_cuts(facts: Facts) -> Iterator[str]:
    if facts.study.has_cuts and facts.has_return:
        years = min(facts.study.grid.outage_years or facts.study.finance.life_years, facts.study.finance.life_years)
        without = remembered(_npv_without_cuts, facts.study)
        sentence = _(
            "Power cuts are taken to last {hours} a year for {years}. With none, and the same demand, the net "
            "present value is {npv}."
        )
        if facts.has_genset and not facts.study.has_genset_today:
            sentence = _(
                "Power cuts are taken to last {hours} a year for {years}. With none, the same demand and no "
                "genset, the net present value is {npv}."
            )
        say = facts.say
        yield sentence.format(
            hours=say.hours(facts("power_cuts.hours")), years=say.years(years), npv=say.money(without)
        )


def _samples(facts: Facts) -> Iterator[str]:
    if sample_prices(facts.state) and not are_unconverted(facts.state):
        yield _("Some prices are typical ones, not quotations. Get quotations before you commit.")
    state, wording = facts.state, Wording(facts.state.study, facts.state.document, facts.state.numbers)
    # A client cannot read these by their places on the sheets, and has no use for those with no name.
    plain = {
        "array.slope_deg": _("The array's slope"),
        "array.roof_area_m2": _("Usable roof area"),
        "bills.air_conditioned": _("Air conditioning"),
        "bills.winter_rise": _("Extra use in midwinter"),
        "array.surface": _("How the array is mounted"),
        "base_case.fuel_per_kwh": labelled(_("Base case"), _("Fuel use")),
        "battery.temperature_c": _("Battery temperature"),
        "battery.voltage_v": "",
        "optimiser.min_genset_kw": "",
    }
    guesses = [key for key in state.samples if not schema().spec(key).is_money and is_shown(key, state.study)]
    if names := with_semicolons(filter(None, (plain.get(key, wording.label(key)) for key in guesses))):
        yield _("These figures are our own guesses, and have not been checked for this site: {names}.").format(
            names=names
        )


def _estimated_load(facts: Facts) -> Iterator[str]:
    if not facts.has_demand:
        return
    if facts.study.uses_bills and facts.study.has_cuts and not facts.study.bills.metered_in_cuts:
        yield _(
            "The bills' kWh are taken as the site's whole use, cuts included. "
            "If they were metered during such cuts, it uses more, and pays more today, than is shown."
        )
    if facts.study.uses_bills:
        yield _("The hours of the load are estimated, not metered. A meter's record would firm up the savings.")
    load = facts.study.series.load
    if facts.study.demand.source == "series" and load and load.metered_share:
        sentence = _(
            "The meter's record covers {share} of the year. The rest repeats it, with no seasons, so check the year's "
            "use against bills or fuel receipts."
        )
        yield sentence.format(share=facts.say.percent(load.metered_share))


def _modelled_fuel(facts: Facts) -> Iterator[str]:
    if facts.study.simulates_base_case and facts("finance.base_fuel"):
        fuel = facts.say.fuel(facts("finance.base_fuel"), facts.study.base_engine.fuel)
        yield _("The {fuel} of fuel a year without the project is worked out. Check it against any receipts.").format(
            fuel=fuel
        )


def _customers(facts: Facts) -> Iterator[str]:
    if facts.has_customers:
        yield _("The customers' use is a forecast. Lower use raises the cost of each kWh, so check it with a survey.")


def _unknown_failures(facts: Facts) -> Iterator[str]:
    if facts.study.method == "monthly" and not facts.study.has_grid and not facts.has_genset:
        yield _("The study works from monthly averages, so it cannot say on how many days the supply fails.")
