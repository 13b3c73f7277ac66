"""The prices that a study leaves out although its money rests on them, and the results that are then undefined.

The one rule: a price is missing if it is absent and something is bought, sold, spared or borrowed at it.
A load that is still to be entered is asked for in the same way, since the savings rest on it too.
"""

from collections.abc import Iterator
from dataclasses import dataclass, is_dataclass, replace
from math import nan
from typing import Any, Literal, TypeVar

import numpy as np

from engine.caching import cached_property
from engine.economics.output import Output
from engine.figures import Noted, noted_keys, undefined
from engine.messages import Message
from engine.study import BURNING, Study
from engine.study.sections.contract import PRICE_KEYS
from engine.tariff.rates import Rates

Side = Literal["income", "fuel", "loan", "contract", "developer", "load", "expansion"]
T = TypeVar("T")
ELECTRICITY, EXPORTS = "finance.energy_price_per_kwh", "finance.export_price_per_kwh"


def _under(section: str, names: str) -> tuple[str, ...]:
    return tuple(f"{section}.{name}" for name in names.split())


# One by one, since the developer's inputs stand under the same key.
_DEVELOPERS = " ".join(_under("developer", "debt equity table cash_flows npv irr"))
# The results that rest on every price, then those that rest on each side's. A key stands for all below it.
_NET = (
    *_under("finance", "npv annual_life_cycle_savings irr_pre_tax irr_after_tax benefit_cost_ratio cash_flows"),
    *_under("finance", "equity_payback_years lasting_payback_years lasting_payback_years_real debt_service_coverage"),
    *_under("finance", "break_even_price break_even_import_price break_even_fuel_price ghg_reduction_cost"),
    *_under("finance.table", "pre_tax taxable tax after_tax cumulative after_tax_real cumulative_real"),
    *_under("finance", "lender irr_from_building"),
    "viability.by_grant",
    *_under("contract", f"{_DEVELOPERS} payments client lowest_price highest_price matching_price"),
    *("ways", "contract.ppa", "contract.lease"),
)
_OPERATING = _under("finance", "first_year_savings project_irr simple_payback_years table.operating")
_BASE_CASE = _under("finance", "base_life_cycle_cost base_unit_cost base_unit_cost_real")
_REPAYMENT = _under("finance", "debt_payment table.interest table.principal table.debt table.balance")
_SIZE_OF_LOANS = (
    *_REPAYMENT,
    *_under("finance", "construction_interest loan_fee debt equity funding table.depreciation"),
)
_AT_THE_PRICE = f"{_DEVELOPERS} payments client.tax client.cash_flows client.npv"
_LIFE_CYCLE = (
    *_under("finance", "life_cycle_cost lcoe lcoe_real cost_per_m3 cost_per_m3_real grid_break_even_km"),
    *("years.running_cost", "village.monthly_cost_per_connection", "viability.by_tariff"),
)
_RESTING_ON: dict[Side, tuple[str, ...]] = {
    "income": (
        *_OPERATING,
        *_BASE_CASE,
        *_under("finance", "table.energy_income"),
        *_under("measured", "worth_per_kwh gap_money gap_money_in_like_weather"),
        *_under("viability", "mean_tariff first_year_tariff"),
        *_under("bill", "without with saving parts_without parts_with year by_year real"),
    ),
    "fuel": (
        *_OPERATING,
        *_BASE_CASE,
        *_LIFE_CYCLE,
        *_under("finance.table", "fuel back_up avoided_upkeep avoided_costs"),
        *_under("costs", "fuel_price fuel annual_total"),
    ),
    "expansion": (
        *_LIFE_CYCLE,
        *_under("finance", "project_irr table.investment"),
        *("costs.expansion", "village.cost_per_connection"),
    ),
    "load": (*_OPERATING, "viability.by_tariff"),
    "loan": (*_REPAYMENT, "viability.by_tariff"),
    "contract": (*_under("contract", _AT_THE_PRICE), "ways.best", "ways.lead"),
    "developer": tuple(
        key
        for offer in ("contract", "contract.ppa", "contract.lease")
        for key in _under(offer, f"{_DEVELOPERS} lowest_price")
    ),
}
_OF_THE_LINE = (
    *_SIZE_OF_LOANS,
    *_under("finance", "avoided_capital net_cost grid_break_even_km table.avoided_upkeep table.avoided_costs"),
)
_RESTING_ON_ONE = {
    "base_case.line_cost_per_km": _OF_THE_LINE,
    "base_case.grid_price_per_kwh": ("finance.grid_break_even_km",),
    "base_case.fuel_price": ("costs.fuel_price",),
    **{key: (f"ways.{kind}", *_under(f"contract.{kind}", _AT_THE_PRICE)) for kind, key in PRICE_KEYS.items()},
}


@dataclass(frozen=True)
class MissingPrices:
    sides: dict[str, list[Side]]  # by key. One fuel may be both spared and burnt
    has_some_tariff: bool = False  # with none at all, the one that pays can still be solved for
    sizes_loans: bool = False  # what is borrowed rests on one of them

    def __bool__(self) -> bool:
        return bool(self.sides)

    @property
    def keys(self) -> list[str]:
        return list(self.sides)

    def on(self, side: Side) -> list[str]:
        return [key for key, sides in self.sides.items() if side in sides]

    @property
    def note(self) -> Message:
        return Message("no_load_yet") if self.on("load") else Message("no_price", keys=self.keys)

    @cached_property
    def undefined_keys(self) -> tuple[str, ...]:
        if not self:
            return ()
        keys = [key for side, resting in _RESTING_ON.items() if self.on(side) for key in resting]
        if all(key.startswith("contract.") for key in self.sides):  # the purchase rests on none of them
            return (*keys, *(key for price in self.sides for key in _RESTING_ON_ONE.get(price, ())))
        keys += _NET
        if self.has_some_tariff:
            keys.append("viability.by_tariff")
        if self.sizes_loans:
            keys += _SIZE_OF_LOANS
        keys += [key for price in self.sides for key in _RESTING_ON_ONE.get(price, ())]
        return tuple(dict.fromkeys(keys))

    @cached_property
    def _undefined_prefixes(self) -> tuple[str, ...]:
        return tuple(f"{each}." for each in self.undefined_keys)

    def leave_undefined(self, key: str) -> bool:
        return f"{key}.".startswith(self._undefined_prefixes)

    def blanked(self, results: T, key: str = "") -> T:
        """The same results with NaN for each figure that was worked out as if the price were nothing."""
        found: Any = results
        if key and self.leave_undefined(key) and not _is_section(found):
            return self._blank(found)
        is_above_any = any(each.startswith(f"{key}." if key else "") for each in self.undefined_keys)
        if not _is_section(found) or not (is_above_any or self.leave_undefined(key)):
            return results
        parts = {name: each for name, each in vars(found).items() if not name.startswith("_")}
        below = {
            name: self.blanked(each, f"{key}.{name.removesuffix('_')}".lstrip(".")) for name, each in parts.items()
        }
        return replace(found, **below)

    def _blank(self, value: Any) -> Any:
        if isinstance(value, Noted):
            return undefined(self.note)
        if isinstance(value, dict):
            return {name: self._blank(each) for name, each in value.items()}
        if isinstance(value, np.ndarray):
            return np.full(value.shape, nan)
        return None if value is None else nan

    def add_notes(self, results: dict[str, Any], key: str = "") -> None:
        """To results as JSON."""
        for name, value in list(results.items()):
            below = f"{key}.{name}".lstrip(".")
            if isinstance(value, dict) and not name.endswith("_reason"):
                self.add_notes(value, below)
            elif self.leave_undefined(below) and not name.endswith(("_note", "_reason")):
                results |= noted_keys(name, undefined(self.note))


def _is_section(value: Any) -> bool:
    return is_dataclass(value) and not isinstance(value, Noted)


def prices_in_use(study: Study, output: Output | None = None) -> dict[str, list[Side]]:
    """For the design whose `output` is given, or else for a design of any size."""
    used: dict[str, list[Side]] = {key: ["income"] for key in _earned_at(study, output)}
    if study.has_genset and (
        output is None or output.fuel.any() or (study.has_genset_today and output.base_fuel.any())
    ):
        for key in _gensets_price(study):
            used.setdefault(key, []).append("fuel")
    for loan in study.finance.loans_in_use("finance"):
        used[f"{loan}rate"] = ["loan"]
    if study.has_contract:
        used[PRICE_KEYS[study.contract.kind]] = ["contract"]
        for loan in study.contract.developer.loans_in_use("contract.developer"):
            used[f"{loan}rate"] = ["developer"]
    return used


def missing_prices(study: Study, output: Output | None = None) -> MissingPrices:
    sides = {key: its for key, its in prices_in_use(study, output).items() if study.leaves_out(key)}
    if expansion_looks_free(study):
        sides["expansion.price"] = ["expansion"]
    has_some_tariff = bool(sides) and study.has_customers and any(row.tariff_per_kwh for row in study.customers)
    finance, lacks_rate = study.finance, ["loan"] in sides.values()
    sizes_loans = (finance.is_sculpted and finance.debt_ratio > 0) or (lacks_rate and finance.construction_months > 0)
    if study.awaits_load:
        sides = {_demands_key(study): ["load"], **sides}
    return MissingPrices(sides, has_some_tariff, sizes_loans)


def expansion_looks_free(study: Study) -> bool:
    """Whether it adds a part whose size no initial cost follows, as after a quote of lump sums."""
    more = study.expansion
    if not study.expands or more.price is not None or more.year > study.finance.life_years or not study.costs.initial:
        return False
    added = {"array": more.array_kwp, "battery": more.battery_kwh, "inverter": more.inverter_kw}
    return any(size and not study.costs.prices(part) for part, size in added.items())


def _demands_key(study: Study) -> str:
    if not study.has_pump:
        return "demand.source"
    return "crops" if study.crops else "water_uses"


def _gensets_price(study: Study) -> Iterator[str]:
    """With none of its own it takes the base case's, which is asked for only where the base case burns fuel too."""
    if study.genset.fuel_price is not None:
        return
    is_asked_there = study.base_case_kind in BURNING and not study.shares_genset
    if study.genset_follows_base_fuel and (is_asked_there or not study.leaves_out("genset.fuel_price")):
        yield "base_case.fuel_price"
    elif not study.genset_follows_base_fuel or study.leaves_out("base_case.fuel_price"):
        yield "genset.fuel_price"


def _earned_at(study: Study, output: Output | None) -> Iterator[str]:
    kind = study.base_case_kind
    if study.has_grid:
        yield from _on_the_grid(study, output)
    elif kind == "sales" and study.has_customers:
        rows = enumerate(study.customers)
        yield from (f"customers.{index}.tariff_per_kwh" for index, row in rows if row.count and row.daily_kwh)
    elif kind in BURNING:
        yield from _gensets_price(study) if study.shares_genset else ["base_case.fuel_price"]
    elif kind == "grid_extension":
        yield "base_case.grid_price_per_kwh"
        if study.base_case.distance_km:
            yield "base_case.line_cost_per_km"
    elif kind != "none":
        by_kind = {"water_price": "base_case.price_per_m3", "primary_batteries": "base_case.battery_cost_per_kwh"}
        yield by_kind.get(kind, ELECTRICITY)


def _on_the_grid(study: Study, output: Output | None) -> Iterator[str]:
    """Where there is no load, nothing is bought, and the price of electricity may be that of what is sold."""
    tariff, has_load = study.tariff, _describes_a_load(study)
    first_rows: list[int | None] = [None]
    if study.energy_rates:
        first_rows = [period.tiers[0].row for period in Rates(study).periods]
    if study.uses_tariff and has_load:
        for name, rows in ("energy_rates", study.energy_rates), ("demand_rates", tariff.demand_rates):
            yield from (f"tariff.{name}.{index}.price" for index in range(len(rows)))
    if has_load and None in first_rows and not study.buys_by_the_hour:
        yield ELECTRICITY
    if study.sells_by_the_hour and study.series.prices and study.series.prices.sell_per_kwh:
        return
    has_own_prices = all(row is not None and tariff.energy_rates[row].export_price is not None for row in first_rows)
    if has_own_prices or (study.uses_tariff and tariff.banks_kwh) or study.finance.export_price_per_kwh is not None:
        return
    # The monthly method works its exports out only once they have a price.
    is_known = output is not None and study.method == "hourly"
    if output.exported_kwh.any() if output is not None and is_known else study.grid.export_limit_kw != 0:
        if has_load and study.leaves_out(EXPORTS):
            yield EXPORTS
        elif not study.buys_by_the_hour:
            yield ELECTRICITY


def _describes_a_load(study: Study) -> bool:
    stated = {"appliances": study.loads, "shape": study.demand.daily_kwh, "series": study.series.load, "customers": ()}
    return bool(stated.get(study.demand.source, True) or study.added_loads)
