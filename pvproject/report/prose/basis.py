"""What the verdict rests on: its prices and terms, in a client's words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine.study import BURNING
from pvproject.languages.retelling import retold
from pvproject.phrases import listed
from pvproject.report.analysis.facts import Facts
from pvproject.report.prose.loans import exchange_trend, loan_terms
from pvproject.report.prose.ways import terms

LARGE_PART = 0.2  # of the net present value


def rests_on(facts: Facts) -> list[str]:
    """The prices and terms behind the verdict, as phrases."""
    if not facts.is_costed:
        return []
    finance, say = facts.study.finance, facts.say
    phrases = [each.words for each in facts.supports] + prices(facts)
    if facts.study.income_escalation != finance.energy_escalation:
        phrases.append(_trend(facts, _("the tariff"), facts.study.income_escalation))
        if facts.has_genset:
            phrases.append(_trend(facts, _("the fuel price"), finance.energy_escalation))
    elif facts.study.is_solar_farm and (rise := facts.study.tariff.export_escalation) is not None:
        phrases += [_trend(facts, _("the price"), rise)] if rise else []
    elif finance.energy_escalation and prices(facts):
        phrases.append(_trend(facts, _("energy prices"), finance.energy_escalation))
    if facts.has_return:
        phrases += loan_terms(Facts(facts.whole)) + [terms(facts, kind) for kind in facts.study.offers]
    if facts.has_return and facts.whole.study.follows_exchange_rate:
        phrases.append(exchange_trend(facts))
    if not facts.has_return:
        phrases.append(
            _("a life of {years}, discounted at {rate}").format(
                years=say.years(finance.life_years), rate=say.rate(finance.discount_rate)
            )
        )
    return phrases


def costs_spared(facts: Facts) -> list[str]:
    """The alternative's own equipment, where sparing it is a large part of the answer."""
    costs = equipment_costs(facts)
    if not facts.replaces_a_supply or not costs:
        return []
    by_year = enumerate(facts("finance.table.avoided_upkeep"))
    later = sum(amount / (1 + facts.study.finance.discount_rate) ** year for year, amount in by_year)
    worth = facts("finance.avoided_capital") + later
    if worth <= LARGE_PART * abs(facts("finance.npv")):
        return []
    sentence = _("It also counts {amount}, discounted, that {alternative} would cost besides its energy: {costs}.")
    return [sentence.format(amount=facts.say.money(worth), alternative=facts.alternative, costs=listed(costs))]


def equipment_costs(facts: Facts) -> list[str]:
    """Of the base case, as phrases."""
    study = facts.study
    if not study.base_case_wears_out:
        return []
    base, say = study.base_case, facts.say
    if study.shares_genset:
        words = _("its servicing and replacement, at the same prices as with the project")
        if base.annual_cost:
            words = _("{amount} a year for upkeep, plus its servicing and replacement at the project's own prices")
        return [words.format(amount=say.money_in_full(base.annual_cost))]
    life = say.years(base.replacement_years)
    if study.simulates_base_case and base.life_hours is not None:
        words = ngettext("{hours} running hour", "{hours} running hours", round(base.life_hours))
        life = words.format(hours=say.count(base.life_hours))
    hourly = base.upkeep_per_hour if study.simulates_base_case else 0.0
    costs = [
        (base.initial_cost, _("{amount} to buy").format(amount=say.money_in_full(base.initial_cost))),
        (base.annual_cost, _("{amount} a year for upkeep").format(amount=say.money_in_full(base.annual_cost))),
        (hourly, _("{amount} for each running hour").format(amount=say.price(hourly))),
        (
            base.replacement_cost,
            _("{amount} to replace it every {life}").format(amount=say.money_in_full(base.replacement_cost), life=life),
        ),
    ]
    return [words for amount, words in costs if amount]


def _trend(facts: Facts, subject: str, rate: float) -> str:
    if not rate:
        return _("{prices} never rising").format(prices=subject)
    words = _("{prices} rising {rate} a year") if rate > 0 else _("{prices} falling {rate} a year")
    return words.format(prices=subject, rate=facts.say.rate(abs(rate)))


def mean_tariff(facts: Facts, today: float) -> str:
    say, rise = facts.say, facts.study.income_escalation
    if not rise:
        return _("a mean tariff of {price}/kWh").format(price=say.price(today))
    words = _("a mean tariff of {price}/kWh in today's money ({first_price} in year 1)")
    return words.format(price=say.price(today), first_price=say.price(today * (1 + rise)))


def prices(facts: Facts) -> list[str]:
    study, say = facts.study, facts.say
    found = energy_prices(facts) if facts.has_return else []
    if facts.has_genset:
        found.append(facts.fuel_price(study.genset.fuel, study.genset_fuel_price))
    if facts.sells and facts("finance.collection") < 1:
        found.append(_("{share} of bills being paid").format(share=say.rate(facts("finance.collection"))))
    return list(dict.fromkeys(found))


def _tariff(facts: Facts) -> str:
    """The mean is over what is bought, which in power cuts is less than the load."""
    name = retold(facts.study.tariff.name)
    unnamed = _("hourly prices") if facts.study.buys_by_the_hour else _("the utility's tariff")
    words = _("the tariff “{name}”").format(name=name) if name else unnamed
    bought_kwh = sum(period["bought_without_kwh"] for period in facts("bill.periods")) if facts.has_bills else 0.0
    if not bought_kwh:
        return words
    paid = facts("bill.year.without") - facts("bill.year.parts_without.exports")  # before an existing array's credit
    return _("{tariff} ({price}/kWh today, all told)").format(tariff=words, price=facts.say.price(paid / bought_kwh))


def _exports_on_tariff(facts: Facts) -> list[str]:
    """Under net metering, or where one price is paid for them all."""
    tariff, price, say = facts.study.tariff, facts.study.finance.export_price_per_kwh, facts.say
    if tariff.banks_kwh and facts("energy.year.exported_kwh"):
        return [_("net metering")]
    if facts.study.sells_by_the_hour and facts("energy.year.exported_kwh"):
        return [_("exports at each hour's price")]
    has_one_price = all(row.export_price is None for row in facts.study.energy_rates)
    if price is None or not has_one_price or not facts("energy.year.exported_kwh"):
        return []
    words = _("exports at a fixed {price}/kWh") if tariff.export_escalation == 0 else _("exports at {price}/kWh")
    words = words.format(price=say.price(price))
    if tariff.export_years:
        return [_("{what} for {span}").format(what=words, span=say.years(tariff.export_years))]
    return [words]


def _sale(facts: Facts) -> list[str]:
    """Of a solar farm."""
    study, tariff, say = facts.study, facts.study.tariff, facts.say
    price = study.finance.export_price_per_kwh
    words = (
        _("a fixed sale price of {price}/kWh") if tariff.export_escalation == 0 else _("a sale price of {price}/kWh")
    )
    words = words.format(price=say.price(study.finance.energy_price_per_kwh if price is None else price))
    if not study.has_one_price:
        words = _("sale prices by time of day")
    if tariff.export_years is None or tariff.export_years >= study.finance.life_years:
        return [words]
    return [
        _("{what} for {span}").format(what=words, span=say.years(tariff.export_years)),
        _("{price}/kWh after that").format(price=say.price(tariff.export_price_after)),
    ]


def energy_prices(facts: Facts) -> list[str]:
    study, say, base, kind = facts.study, facts.say, facts.study.base_case, facts.study.base_case_kind
    if facts.sells:
        return [mean_tariff(facts, facts("viability.mean_tariff"))]
    if study.is_solar_farm:
        return _sale(facts)
    if study.uses_tariff:
        return [_tariff(facts), *_exports_on_tariff(facts)]
    if kind in BURNING:
        return [facts.fuel_price(study.base_engine.fuel, study.base_fuel_price)]
    if kind == "water_price":
        return [_("water at {price}/m³").format(price=say.price(base.price_per_m3))]
    if kind == "primary_batteries":
        return [_("disposable batteries at {price}/kWh").format(price=say.price(base.battery_cost_per_kwh))]
    if kind == "grid_extension":
        length, price = say.quantity(base.distance_km, "km"), say.money(base.line_cost_per_km)
        return [
            _("{length} of line at {price}/km").format(length=length, price=price),
            _("electricity at {price}/kWh").format(price=say.price(base.grid_price_per_kwh)),
        ]
    found = [_("electricity at {price}/kWh").format(price=say.price(study.finance.energy_price_per_kwh))]
    if study.has_grid and study.has_loads and study.finance.export_price_per_kwh is not None:
        sold = _("exports at {price}/kWh").format(price=say.price(study.finance.export_price_per_kwh))
        return [*found, sold] if facts.has_demand else [sold]
    return found
