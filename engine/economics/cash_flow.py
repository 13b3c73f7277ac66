"""The one cash-flow table that every indicator reads."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import Book, Named
from engine.economics.base_case import Avoided
from engine.economics.costs import CostAnalysis
from engine.economics.financing.flows import Flows, Funding
from engine.economics.financing.party import Venture
from engine.economics.output import Output
from engine.economics.timeline import Timeline
from engine.study import BURNING


@dataclass
class Operations:
    """Money of the day for each year from 0. Costs are positive."""

    energy_income: Amount
    connection_fees: Amount
    avoided_upkeep: Amount
    credits: Amount
    upkeep: Amount
    fuel: Amount
    periodic: Amount
    end_of_life: Amount
    salvage: Amount
    operating: Amount  # the sum of the above, before debt and tax
    investment: Amount  # after year 0
    back_up: Amount  # the part of the costs, less salvage, that keeps the genset of a site on the grid running


@dataclass
class Table(Flows, Operations):
    """The owner's."""


@dataclass
class Outlay:
    """In year 0, before any loan."""

    initial_cost: Amount
    avoided_capital: Amount
    net_cost: Amount


@dataclass
class OwnersFunding(Funding, Outlay):
    pass


def operations(
    time: Timeline, output: Output, costs: CostAnalysis, spared: Avoided, fees: Amount, credits: Amount
) -> Operations:
    """From amounts in year-0 money."""
    book, inflated, escalated = time.book, time.inflated, time.escalated
    lines = Named(book, "finance.table")
    if book.study.uses_tariff:
        exports = output.export_income
        income = (spared.energy_by_year - exports) * escalated + exports * time.export_index()
    else:
        income = spared.energy_by_year * (time.export_index() if book.study.is_solar_farm else time.income_escalated)
    income = lines.add("energy_income", income)
    avoided = (spared.upkeep_by_year + spared.lost_load_by_year + spared.replacements_by_year) * spared.share * inflated
    if book.study.backs_up_today:
        avoided = avoided + spared.fuel_by_year * escalated
    fees, avoided = lines.add("connection_fees", fees * inflated), lines.add("avoided_upkeep", avoided)
    credits = lines.add("credits", credits * inflated)
    upkeep = lines.add("upkeep", costs.annual_by_year * inflated)
    fuel = lines.add("fuel", output.fuel * costs.fuel_price * escalated if book.study.has_genset else 0 * inflated)
    periodic = lines.add("periodic", costs.periodic_by_year * inflated)
    end_of_life = lines.add("end_of_life", time.at_the_end(costs.if_built("costs.end_of_life_value") * inflated))
    salvage = lines.add("salvage", time.at_the_end(costs.salvage * inflated))
    operating = income + fees + avoided + credits - upkeep - fuel - periodic + end_of_life + salvage
    back_up = (costs.back_up.upkeep_by_year + costs.back_up.replacements_by_year) * inflated
    lines.add("operating", book.without_noise(operating, upkeep + fuel + periodic))
    lines.add("investment", costs.later_by_year * inflated)
    lines.add("back_up", back_up + fuel if book.study.backs_up_today else back_up)
    return Operations(**lines)


def outlay_of(book: Book, initial_cost: Amount, spared: Avoided) -> Outlay:
    initial_cost = book.result("finance.initial_cost", initial_cost)
    capital = book.result("finance.avoided_capital", spared.capital * book.at(spared.share, 1))
    net_cost = book.result("finance.net_cost", book.without_noise(initial_cost - capital, initial_cost))
    return Outlay(initial_cost, capital, net_cost)


def venture_of(book: Book, net_cost: Amount, grants: Amount, flows: Operations, output: Output) -> Venture:
    """The owner's. In a hybrid, what follows the yield is the fuel that is saved, or else PV's share of the income."""
    study, income, pv_share = book.study, flows.energy_income, 1.0
    if study.is_hybrid and study.base_case_kind in BURNING:
        income = income - flows.fuel
    elif study.is_hybrid:
        pv_share = book.ratio(output.delivered_kwh, output.served_kwh)
        income = income * pv_share
    from_pv = income + flows.credits
    return Venture(net_cost, grants, flows.operating, flows.investment, flows.periodic, from_pv, pv_share)
