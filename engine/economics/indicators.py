"""The financial indicators that have a closed form, and the reason for each that is undefined."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.arrays import Amount
from engine.book import FAR, Named
from engine.economics.financing.lender import NO_DEBT
from engine.economics.ledger import Ledger
from engine.economics.saving import saving_parts
from engine.economics.timeline import Timeline, devaluation
from engine.messages import Message
from engine.plant.loads.village import connections_by_year

NO_EQUITY = Message("no_equity")
NO_CUT = Message("no_emissions_cut")
NO_ENERGY = Message("no_energy_served")
NO_WATER = Message("no_water_pumped")
NOTHING_SOLD = Message("no_pv_delivered")
NO_SAVING = Message("no_net_saving")
COVERED = Message("grants_cover_equity")
NEVER_EARNED = Message("equity_never_earned")
NO_OUTLAY = Message("no_extra_outlay")
COST_NOT_EARNED = Message("cost_never_earned")
TOO_HIGH = Message("rate_too_high")
NO_LINE = Message("no_line_cost")
NOBODY = Message("nobody_connected")


class Return(NamedTuple):
    """A rate of return to solve for."""

    name: str  # in the results' `finance`
    flows: Amount
    stand_in: Amount  # if the solver finds none
    lead_years: Amount = 0  # how long before year 0 the first flow falls


class Paybacks(NamedTuple):
    first: Amount
    lasting: Amount  # the same, unless the cumulative flow dips below zero again


def life_cycle_cost(ledger: Ledger) -> Amount:
    """Without debt, tax or grants, or the back-up genset that a site on the grid has anyway."""
    table, worth = ledger.table, ledger.time.present_value
    running = worth(table.upkeep) + worth(table.fuel) + worth(table.periodic) - worth(table.end_of_life)
    return ledger.funding.initial_cost + running + worth(table.investment) - worth(table.salvage) - worth(table.back_up)


def base_life_cycle_cost(ledger: Ledger) -> Amount:
    """What the project earns or spares, on the same terms."""
    table, worth = ledger.table, ledger.time.present_value
    return (
        ledger.funding.avoided_capital + worth(table.energy_income) + worth(table.avoided_upkeep) - worth(table.back_up)
    )


def shown_lines(ledger: Ledger) -> dict[str, Amount]:
    """Those of the cash-flow table that are only for its reader, by name."""
    book, time, table, spared = ledger.book, ledger.time, ledger.table, ledger.avoided
    lines = Named(book, "finance.table")
    lines.add("cumulative", book.to_date(table.after_tax))
    lines.add("cumulative_real", book.to_date(lines.add("after_tax_real", table.after_tax / time.inflated)))
    # A client reads the salvage of today's equipment as coming off the project's, and not off the costs avoided.
    forgone = book.step("forgone_salvage", time.at_the_end(spared.salvage * spared.share * time.inflated))
    lines.add("avoided_costs", book.without_noise(table.avoided_upkeep + forgone, forgone))
    lines.add("net_salvage", book.without_noise(table.salvage - forgone, forgone))
    return lines


def closed_forms(ledger: Ledger, cumulative: Amount) -> dict[str, Amount]:
    """By their names in the results' `finance`."""
    book, time, funding, table = ledger.book, ledger.time, ledger.funding, ledger.table
    found = Named(book, "finance")

    def ratio(name: str, top: Amount, bottom: Amount, reason: Message) -> None:
        found.add(name, book.ratio(top, bottom, book.undefined(reason)))

    npv = found.add("npv", time.present_value(table.after_tax))
    annuity_factor = book.annuity_factor(book.input("finance.discount_rate"), time.last)
    yearly = found.add("annual_life_cycle_savings", npv / annuity_factor)
    ratio("benefit_cost_ratio", npv + funding.equity, funding.equity, NO_EQUITY)
    ratio("ghg_reduction_cost", -yearly, book.or_zero(ledger.emissions.net_life_t) / time.last, NO_CUT)
    found.add("base_fuel", book.at(ledger.base_fuel, 1))
    found.add("base_hours", book.at(ledger.output.base_hours, 1))

    own = found.add("life_cycle_cost", life_cycle_cost(ledger))
    base = found.add("base_life_cycle_cost", base_life_cycle_cost(ledger))
    for name, cost, made, reason in (
        ("lcoe", own, ledger.supply.metered_kwh, NO_ENERGY),
        ("cost_per_m3", own, ledger.output.water_m3, NO_WATER),
        ("base_unit_cost", base, ledger.supply.sold, NOTHING_SOLD),
    ):
        ratio(name, cost, time.present_value(made), reason)
        # Weighting the output by inflation puts the cost in today's money: SAM's real LCOE.
        real_output = book.step("real_output", made * time.inflated, key=name)
        ratio(f"{name}_real", cost, time.present_value(real_output), reason)
    found.add("grid_break_even_km", book.undefined(NO_LINE) if book.study.has_grid else _grid_distance_km(ledger, own))

    found["devaluation_used"] = devaluation(book)
    payment = found.add("debt_payment", book.greatest(table.debt))
    cover = book.step("debt_cover", book.ratio(table.operating - table.reserve, table.debt, FAR))
    found.add("debt_service_coverage", book.where(payment > 0, book.least(cover), book.undefined(NO_DEBT)))
    found["first_year_savings"] = savings = saving_parts(ledger).total
    ratio("simple_payback_years", book.maximum(funding.net_cost - ledger.grants, 0), savings, NO_SAVING)
    first, lasting = paybacks(time, table.after_tax, cumulative, payback_at_once(ledger))
    found.add("equity_payback_years", first)
    found.add("lasting_payback_years", lasting)
    return found


def payback_at_once(ledger: Ledger) -> Amount:
    """For an owner who is never out of pocket."""
    return ledger.book.where(ledger.funding.equity <= 0, ledger.book.undefined(NO_EQUITY), 0.0)


def paybacks(time: Timeline, flows: Amount, cumulative: Amount, at_once: Amount) -> Paybacks:
    """Where the cumulative flow turns positive."""
    book, earlier, later = time.book, slice(-1), slice(1, None)
    before, after = book.taken(cumulative, earlier), book.taken(cumulative, later)
    with np.errstate(all="ignore"):  # a year with no flow is not one in which it turns
        turning = book.taken(time.year, earlier) - before / book.taken(flows, later)
    years = book.step("payback_year", book.joined(FAR, book.where(book.both(before < 0, after >= 0), turning, FAR)))
    first, last = book.least(years), book.greatest(book.step("payback_year_or_zero", book.where(years < FAR, years, 0)))
    never = book.undefined(Message("not_within", years=time.last))
    return Paybacks(
        book.where(first < FAR, first, book.where(book.least(cumulative) < 0, never, at_once)),
        book.where(book.at(cumulative, -1) < 0, never, book.where(first < FAR, last, at_once)),
    )


def flows_for_irr(ledger: Ledger) -> Iterator[Return]:
    book, funding, table = ledger.book, ledger.funding, ledger.table
    no_equity = book.where(funding.equity <= 0, book.undefined(NO_EQUITY), book.undefined(COVERED))
    unfinanced = book.joined(-funding.net_cost, book.taken(table.operating - table.investment, slice(1, None)))
    for name, flows, no_outlay, never_earned in (
        ("irr_pre_tax", table.pre_tax, no_equity, NEVER_EARNED),
        ("irr_after_tax", table.after_tax, no_equity, NEVER_EARNED),
        ("project_irr", book.step("unfinanced_flow", unfinanced), book.undefined(NO_OUTLAY), COST_NOT_EARNED),
    ):
        beyond_reach = book.where(book.total(flows) < 0, book.undefined(never_earned), book.undefined(TOO_HIGH))
        rate = Return(name, flows, book.where(book.at(flows, 0) >= 0, no_outlay, beyond_reach))
        yield rate
        if name == "irr_after_tax" and book.study.finance.has_loans:
            yield rate._replace(name="irr_from_building", lead_years=book.input("finance.construction_months") / 12)


def _grid_distance_km(ledger: Ledger, project_cost: Amount) -> Amount:
    """The length of line at which the grid would cost as much as the project."""
    book, time, share = ledger.book, ledger.time, ledger.output.base_share
    # Whichever base case is chosen, the grid would bear a mini-grid's line losses.
    bought_kwh = ledger.output.served_kwh if book.study.has_customers else ledger.supply.source_kwh
    energy = book.step("grid_energy", bought_kwh * book.input("base_case.grid_price_per_kwh") * time.escalated)
    upkeep = book.step("grid_upkeep", book.input("base_case.line_upkeep") * share * time.inflated)
    left = project_cost - book.input("base_case.connection_cost") * book.at(share, 1) - time.present_value(energy)
    line = book.input("base_case.line_cost_per_km")
    per_km = line * (book.at(share, 1) + time.present_value(upkeep))
    km = book.ratio(book.maximum(left, 0), per_km, book.undefined(NOTHING_SOLD))
    return book.where(line > 0, km, book.undefined(NO_LINE))


class PerConnection(NamedTuple):
    final_connections: Amount
    cost: Amount
    monthly_cost: Amount  # in today's money


def per_connection(ledger: Ledger, life_cycle_cost: Amount) -> PerConnection:
    """Of a mini-grid."""
    book, time, nobody = ledger.book, ledger.time, ledger.book.undefined(NOBODY)
    counts = book.constant("connections", connections_by_year(book.study)[: len(time.year)])
    final = book.result("village.final_connections", book.in_year(counts, time.last))
    invested = ledger.funding.initial_cost + (book.total(ledger.costs.later_by_year) if ledger.costs.added else 0)
    months = time.present_value(book.step("months_of_supply", 12 * counts * time.running * time.inflated))
    return PerConnection(
        final,
        book.result("village.cost_per_connection", book.ratio(invested, final, nobody)),
        book.result("village.monthly_cost_per_connection", book.ratio(life_cycle_cost, months, nobody)),
    )
