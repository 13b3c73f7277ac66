"""What the first year's saving is made of, for a client to add up."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.economics.ledger import Ledger


@dataclass
class SavingParts:
    """In year-0 money, with costs below zero. Debt and periodic costs are left out."""

    energy: Amount  # the lower bill, the sales, or the base case's fuel, energy or water
    genset_fuel: Amount  # what today's genset burns in power cuts, less what the project's burns
    lost_load: Amount
    avoided_upkeep: Amount
    credits: Amount
    upkeep: Amount
    total: Amount


def saving_parts(ledger: Ledger) -> SavingParts:
    book, spared, table = ledger.book, ledger.avoided, ledger.table

    def first(by_year: Amount) -> Amount:
        return book.at(by_year, 1)

    energy, lost_load = first(spared.energy_by_year), first(spared.lost_load_by_year)
    fuel, upkeep = first(table.fuel) / first(ledger.time.escalated), ledger.costs.upkeep
    avoided_upkeep = first(spared.upkeep_by_year) * first(spared.share)
    credits, todays_fuel = first(table.credits) / first(ledger.time.inflated), first(spared.fuel_by_year)
    total = book.without_noise(
        energy + todays_fuel - fuel + lost_load + avoided_upkeep + credits - upkeep, fuel + upkeep
    )
    total = book.result("finance.first_year_savings", total)
    return SavingParts(energy, todays_fuel - fuel, lost_load, avoided_upkeep, credits, -upkeep, total)
