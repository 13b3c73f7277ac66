"""The few inputs that a client may try on the Summary. What they try is in the page's address, and is never stored."""

import re
from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from engine import Study, StudyError
from engine.study import (
    AT_ELECTRICITY_PRICE,
    BURNING,
    FUELS_SOLD,
    PRICE_KEYS,
    building_costs,
    electricity_prices,
    export_prices,
)
from pvproject.number_format import with_percent_sign
from pvproject.phrases import listed
from pvproject.projects.refusals import Refusal
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.rounding import MINUS
from pvproject.sheets.declaring.registry import state_of

REACH_PERCENT = 50


@dataclass(frozen=True)
class Lever:
    """It changes all of its inputs by the same percentage."""

    name: str
    label: str
    inputs: dict[str, float]
    shown: float | None = None  # the one figure that stands for them, if there is one
    unit: str = ""  # of a size, or what a price is per; an amount has none
    is_money: bool = True
    is_typed: bool = False  # an amount that is shown in full
    lowest: int = -REACH_PERCENT
    highest: int = REACH_PERCENT
    unmoved: dict[str, float] = field(default_factory=dict)  # a further part of an input, which stays as it is

    def reading(self, facts: Facts, percent: int) -> str:
        change = with_percent_sign(f"{percent:+}".replace("-", MINUS))
        if self.shown is None:
            return change if percent else _("as in the study")
        value = self.shown * (1 + percent / 100)
        if not self.is_money:
            figure = facts.say.quantity(value, self.unit)
        elif self.unit:
            figure = f"{facts.say.price(value)}/{self.unit}"
        elif self.is_typed:
            figure = facts.say.money_in_full(value)
        else:
            figure = facts.say.money(value)
        return f"{figure} ({change})" if percent else figure


def levers(facts: Facts) -> list[Lever]:
    found = _of_programme(facts) if facts.study.programme.sites else _of_one_site(facts)
    return [lever for lever in found if lever and any(lever.inputs.values())]


def _building(study: Study) -> Lever:
    """It shows no amount, since that also follows the sizes that are tried."""
    return Lever("cost", _("Unit costs to build"), building_costs(study))


def _of_programme(facts: Facts) -> list[Lever | None]:
    """Off the grid its totals are costs only, on which today's supply has no bearing."""
    study = facts.study
    budget, shared_cost = study.programme.budget or 0.0, study.programme.shared_cost
    found: list[Lever | None] = [
        Lever("budget", _("Budget"), {"programme.budget": budget}, budget, is_typed=True),
        _building(study),
        Lever("shared", _("Shared costs"), {"programme.shared_cost": shared_cost}, shared_cost, is_typed=True),
    ]
    if study.has_grid:
        found.append(_price(facts))
    if study.hour_by_hour().has_genset:
        price, unit = study.genset_fuel_price, FUELS_SOLD[study.genset.fuel].unit
        found.append(Lever("fuel", _("Fuel price"), {"genset.fuel_price": price}, price, unit))
    return found


def _of_one_site(facts: Facts) -> list[Lever | None]:
    if not facts.is_costed:
        return []
    study = facts.study
    found = [_price(facts), _fuel(facts), _building(study)]
    found += [_offer(study, kind) for kind in study.offers]
    if facts.has_return:
        found.append(
            Lever("grant", _("Grant"), {"finance.grants": study.finance.grants}, study.finance.grants, lowest=-100)
        )
    # Under a lump sum, a larger size would look free.
    if not study.owns_array and study.costs.prices("array"):
        found.append(_array(facts))
    if facts.has_battery and study.costs.prices("battery"):
        size, lowest = facts("sizes.battery_kwh"), -100 if study.has_grid else -REACH_PERCENT
        found.append(
            Lever("battery", _("Battery"), {"battery.capacity_kwh": size}, size, "kWh", is_money=False, lowest=lowest)
        )
    return found


def _price(facts: Facts) -> Lever | None:
    study, kind, flat = facts.study, facts.study.base_case_kind, "finance.energy_price_per_kwh"
    if not facts.has_return:
        return None
    if facts.sells:
        keys = (
            [f"customers.{index}.tariff_per_kwh" for index in range(len(study.customers))]
            if facts.has_customers
            else [flat]
        )
        return Lever(
            "price", _("Mean tariff"), {key: facts(key) for key in keys}, facts("viability.mean_tariff"), "kWh"
        )
    if study.sells_everything and (paid := export_prices(study)):
        # Exports in hours that have no price of their own earn the price of electricity.
        paid |= {} if study.earns_export_price_alone else {flat: facts(flat)}
        label = _("Price of exports")
        if study.is_solar_farm:
            label = _("Sale price")
            paid.pop("tariff.export_price_after", None)  # the market sets that
        return Lever("price", label, paid, max(paid.values()) if len(paid) == 1 else None, "kWh")
    if study.uses_tariff:
        return Lever("price", _("Electricity prices"), electricity_prices(study))
    keys_by_kind = {
        **dict.fromkeys(AT_ELECTRICITY_PRICE, (flat, _("Electricity price"), "kWh")),
        "grid_extension": ("base_case.grid_price_per_kwh", _("Electricity price"), "kWh"),
        "primary_batteries": ("base_case.battery_cost_per_kwh", _("Disposable batteries"), "kWh"),
        "water_price": ("base_case.price_per_m3", _("Water price"), "m³"),
    }
    if kind not in keys_by_kind:
        return None
    key, label, unit = keys_by_kind[kind]
    return Lever("price", label, {key: facts(key)}, facts(key), unit)


def _offer(study: Study, kind: str) -> Lever:
    price = study.contract.price_of(kind)
    if kind == "ppa":
        return Lever(kind, _("PPA price"), {PRICE_KEYS[kind]: price}, price, "kWh")
    return Lever(kind, _("Lease payment, a month"), {PRICE_KEYS[kind]: price}, price)


def _fuel(facts: Facts) -> Lever | None:
    study, prices, fuel = facts.study, {}, facts.study.genset.fuel
    if facts.has_genset:
        prices["genset.fuel_price"] = study.genset_fuel_price
    if facts.replaces_a_supply and study.base_case_kind in BURNING:
        prices["base_case.fuel_price"], fuel = study.base_fuel_price, study.base_engine.fuel
    if not prices:
        return None
    distinct = set(prices.values())
    return Lever("fuel", _("Fuel price"), prices, distinct.pop() if len(distinct) == 1 else None, FUELS_SOLD[fuel].unit)


def _array(facts: Facts) -> Lever:
    """On the grid the inverter goes with it. An array that keeps its size stays, as does its share of the inverter."""
    study, total_kwp = facts.study, facts("sizes.array_kwp")
    inputs = {"array.power_kwp": max(total_kwp - study.more_kwp, 0)}
    kept_names, unmoved = [], {}
    for index, row in enumerate(study.more_arrays):
        if row.keeps_size:
            kept_names.append(facts(f"arrays.{index + 1}.name"))
        else:
            inputs[f"more_arrays.{index}.power_kwp"] = row.power_kwp
    key = "array.inverter_kw" if study.is_ac_coupled else "inverter.power_kw"
    if (study.has_grid or study.is_ac_coupled) and (inverter_kw := facts(key)):
        kept_kw = inverter_kw * study.kept_kwp / (total_kwp or 1)
        inputs[key], unmoved[key] = inverter_kw - kept_kw, kept_kw
    label = _("PV array, besides {kept}").format(kept=listed(kept_names)) if kept_names else _("PV array")
    return Lever("array", label, inputs, total_kwp - study.kept_kwp, "kWp", is_money=False, unmoved=unmoved)


@dataclass(frozen=True)
class Trial:
    """The levers of a study, and where the reader has set them."""

    own: Facts
    settings: list[tuple[Lever, int]]

    @classmethod
    def of(cls, own: Facts, query: QueryDict) -> "Trial":
        return cls(own, [(lever, _percent(lever, query.get(lever.name, "0"))) for lever in levers(own)])

    @property
    def moved(self) -> list[tuple[Lever, int]]:
        return [(lever, percent) for lever, percent in self.settings if percent]

    @property
    def query(self) -> str:
        return urlencode({lever.name: percent for lever, percent in self.moved})

    @property
    def sliders(self) -> list[dict[str, Any]]:
        return [
            {"lever": lever, "percent": percent, "reading": lever.reading(self.own, percent)}
            for lever, percent in self.settings
        ]

    @property
    def changes(self) -> list[list[str]]:
        """Label, the study's own value, and the one tried."""
        return [
            [lever.label, lever.reading(self.own, 0), lever.reading(self.own, percent)] for lever, percent in self.moved
        ]

    def study(self) -> Study:
        inputs: dict[str, float | None] = {
            key: value * (1 + percent / 100) + lever.unmoved.get(key, 0)
            for lever, percent in self.moved
            for key, value in lever.inputs.items()
        }
        if "battery.capacity_kwh" in inputs:
            inputs["battery.capacity_ah"] = None
        try:
            return self.own.study.with_inputs(inputs)
        except StudyError:
            raise Refusal(_("That takes an input beyond what a study allows. Try a smaller change.")) from None

    def facts(self) -> Facts:
        """Of the study as it is being tried."""
        return Facts(state_of(self.study(), numbers=self.own.state.numbers)) if self.moved else self.own


def _percent(lever: Lever, text: str) -> int:
    if not re.fullmatch(r"[-+]?[0-9]{1,3}", text.strip()) or not lever.lowest <= int(text) <= lever.highest:
        words = _("{input}: the change must be a whole percentage from {low} to {high}.")
        raise Refusal(words.format(input=lever.label, low=lever.lowest, high=lever.highest))
    return int(text)
