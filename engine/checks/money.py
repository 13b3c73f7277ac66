"""Whether the prices, the base case, the replacements and the way to pay make sense together."""

import numpy as np

from engine.arrays import Array, ratio
from engine.checks.inputs import Warnings
from engine.economics.contract.ways import ContractResults
from engine.economics.costs import quote_for
from engine.economics.financing.lender import LEAST_COVERAGE, LendersView
from engine.economics.missing_prices import MissingPrices
from engine.economics.summary import FinancialSummary
from engine.economics.wear import follows_genset, genset_years, replaces_battery
from engine.figures import Undefined, number
from engine.messages import Message
from engine.model import Model
from engine.plant.account import Account
from engine.plant.wear import at_intervals, when_worn_out
from engine.study import AT_ELECTRICITY_PRICE, BURNING, PRICE_KEYS, Finance, Study

SHORT_LIFE = 0.8  # of the interval stated
MOST_OVER_INFLATION = 0.05


def _base_genset(model: Model, years: Account) -> Warnings:
    key, unmet = "base_case.power_kw", ratio(years.unmet_kwh, years.load_kwh)
    if unmet[0] > 0.01 or unmet[-1] > 0.1:
        year = 1 if unmet[0] > 0.01 else len(unmet)
        yield Message("base_genset_short", key, year=year, unmet=unmet[year - 1])
    peak_kw = model.needs.peak_ac_kw + model.needs.peak_dc_kw
    power_kw = model.sizes.genset_kw if model.study.shares_genset else model.study.base_case.power_kw
    if (power_kw or 0) > 10 * peak_kw > 0:
        yield Message("base_genset_oversized", key)


def prices(model: Model, missing: MissingPrices) -> Warnings:
    study = model.study
    if study.is_off_grid and study.has_base_case and study.base_case_kind != study.base_case.kind:
        yield Message("base_case_is_for_pumping", "base_case.kind")
    if study.simulates_base_case and model.base_years:
        yield from _base_genset(model, model.base_years)
    if isinstance(factor := model.ledger.emissions.base_t_mwh, Undefined):
        yield Message("no_emissions", "emissions.basis", reason=factor.reason)
    for index, row in enumerate(study.costs.periodic):
        if row.unit_cost is None and row.price_of and quote_for(study, row) is None:
            yield Message("replacement_is_free", f"costs.periodic.{index}.price_of")
    yield from (Message("price_missing", key) for key in missing.keys if key not in missing.on("load"))
    if not missing and study.costs.initial:
        yield from _gensets_fuel(study)
        yield from _earnings(model)


def _gensets_fuel(study: Study) -> Warnings:
    if not study.has_genset:
        return
    price, base_burns_fuel = study.genset_fuel_price, study.base_case_kind in BURNING
    if not price and not study.leaves_out("genset.fuel_price"):
        if not (base_burns_fuel and study.genset_follows_base_fuel):  # else the base case's cell is warned of
            yield Message("fuel_is_free", "genset.fuel_price")
    elif price and base_burns_fuel and study.base_case.fuel == study.genset.fuel and study.base_fuel_price != price:
        yield Message("two_fuel_prices", "genset.fuel_price")


def _earnings(model: Model) -> Warnings:
    study, kind = model.study, model.study.base_case_kind
    if not study.has_return or (study.sells and study.has_customers):
        return
    key = "finance.energy_price_per_kwh" if kind in (*AT_ELECTRICITY_PRICE, "sales") else "base_case.kind"
    earned = model.ledger.book.at(model.ledger.avoided.energy_by_year, 1)
    if kind in BURNING and not study.base_fuel_price:
        if study.genset_follows_base_fuel or not study.shares_genset:  # else the genset's own cell is warned of
            yield Message("base_fuel_is_free", "base_case.fuel_price")
    elif not earned and model.output.served_kwh.any() and not (study.energy_rates or study.has_hourly_prices):
        yield Message("earns_nothing", key)
    elif earned > model.ledger.costs.initial > 0:
        yield Message("earns_too_much", key)
    elif kind in BURNING and study.base_case.annual_cost > 3 * earned > 0:
        yield Message("base_upkeep_high", "base_case.annual_cost")


def lives(model: Model) -> Warnings:
    """Whole-year intervals rest on the first year's use, rounded down, which can be far from a part's real life."""
    study, output = model.study, model.output
    if study.costs.salvage:
        return
    wears = {}  # each part's wear in each year, by the code of its name
    for row, amount in zip(study.costs.periodic, model.ledger.costs.periodic_rows.amount, strict=True):
        if row.every_years is None and amount:
            if follows_genset(row, study):
                wears["the_genset"] = (
                    max(output.hours_by_genset, key=sum)[1 : genset_years(study) + 1] / study.genset.life_hours
                )
            elif study.has_battery:
                wears["the_battery"] = output.battery_wear[1:]
    base, busiest = study.base_case, max(output.base_hours_by_genset, key=sum)
    if study.shares_genset:
        if "the_genset" in wears:
            wears["the_base_genset"] = busiest[1:] / study.genset.life_hours
    elif study.simulates_base_case and base.life_hours is not None and base.replacement_cost:
        wears["the_base_genset"] = busiest[1:] / base.life_hours
    for code, wear in wears.items():
        booked, real = number(at_intervals(wear).interval_years), number(when_worn_out(wear).interval_years)
        if min(booked, real) < len(wear) and abs(booked - real) > 0.2 * real:
            yield Message("interval_rounded", "costs.salvage", part=Message(code), life_years=real, every_years=booked)


def stated_intervals(model: Model) -> Warnings:
    """A typed interval stands, but one far longer than the battery lasts flatters the project."""
    study = model.study
    if not study.has_battery or not model.sizes.battery_kwh:
        return
    for index, row in enumerate(study.costs.periodic):
        if row.every_years and replaces_battery(row, study) and model.ledger.costs.periodic_rows.amount[index] > 0:
            real = 1 / model.life.battery_wear.mean()
            if real < SHORT_LIFE * min(row.every_years, study.finance.life_years):
                key, part = f"costs.periodic.{index}.every_years", Message("the_battery")
                yield Message("interval_too_long", key, part=part, life_years=real, every_years=row.every_years)


def funding(model: Model, finance: FinancialSummary) -> Warnings:
    stated, funds = model.study.finance, finance.funding
    if funds.left_over > 1e-9 * funds.total and finance.initial_cost > 0:
        code = "overfunded_with_loan" if finance.debt and stated.debt_basis == "cost" else "overfunded"
        yield Message(code, "finance.grants", share=funds.total / finance.initial_cost)


def offers(study: Study, results: ContractResults | None) -> Warnings:
    contract = study.contract
    if not results:
        if contract.enabled:
            yield Message("contract_ignored", "contract.enabled")
        return
    if contract.is_foreign and contract.escalation > study.finance.foreign_inflation + MOST_OVER_INFLATION:
        yield Message("contract_rises_twice", "contract.escalation")
    if contract.lead_with not in ("best", *study.ways_to_pay):
        yield Message("lead_is_not_compared", "contract.lead_with")
    for kind in study.offers:
        offer = getattr(results, kind)
        if offer.highest_price.value <= max(offer.lowest_price.value, 0):
            yield Message("no_price_suits_both", PRICE_KEYS[kind])


def coverage(model: Model, finance: FinancialSummary) -> Warnings:
    if not finance.lender or not model.study.has_return:
        return
    stated, table, cover = model.study.finance, finance.table, finance.lender.p50.cover.value
    if stated.is_sculpted and stated.debt_ratio:
        yield from _sculpted(stated, finance.lender, table.balance)
    times = round(finance.lender.p50.least_cover.value, 4)  # a loan that is sculpted to the usual cover meets it
    # With no income at all, the missing price is the cause, and has its own warning.
    if times < LEAST_COVERAGE and (table.energy_income.any() or (table.operating > 0).any()):
        year = np.nanargmin(cover)
        shown = min(times, LEAST_COVERAGE - 0.01)  # or 1.198 would be rounded up to what lenders ask
        code = "thin_debt_cover" if times > 0 else "no_debt_cover"
        if not stated.replacement_reserve and cover[year] + table.periodic[year] / table.debt[year] >= LEAST_COVERAGE:
            code = "replacement_sinks_cover"
        yield Message(code, "finance.debt_ratio", year=year, times=shown, least=LEAST_COVERAGE)


def _sculpted(stated: Finance, lender: LendersView, owed: Array) -> Warnings:
    cash = lender.p90.cash if stated.debt_sized_on == "p90" else lender.p50.cash
    repaying = range(stated.debt_grace_years + 1, stated.debt_term_years + 1)
    lean = [year for year in repaying if cash[year] <= 0]
    if len(lean) == len(repaying):
        yield Message("no_cash_for_loan", "finance.debt_cover")
    elif owing := [year for year in lean if owed[year] > 0]:
        yield Message("year_without_cash", "finance.replacement_reserve", year=owing[0])
