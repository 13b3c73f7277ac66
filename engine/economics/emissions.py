"""Greenhouse gases of the base case and of the project, by the IPCC 2006 factors."""

from dataclasses import dataclass
from functools import partial
from math import nan
from typing import get_args

from engine.arrays import Amount, Array
from engine.book import Book
from engine.economics.base_case import Supply, base_fuel, engine_key
from engine.economics.output import Output
from engine.figures import Figure, Undefined, figure
from engine.messages import Message
from engine.study import BURNING, Fuel, Study
from engine.study.sections.money import MixFuel
from engine.study.tables import grid_factors


@dataclass
class FuelFacts:
    kg_per_unit: float  # of the unit that it is sold by
    mj_per_kg: float
    co2_kg_gj: float
    ch4_kg_gj: float
    n2o_kg_gj: float


FUELS = {
    "diesel": FuelFacts(0.84, 43.0, 74.1, 0.003, 0.0006),
    "gasoline": FuelFacts(0.74, 44.3, 69.3, 0.003, 0.0006),
    "kerosene": FuelFacts(0.80, 43.8, 71.9, 0.003, 0.0006),
    "lpg": FuelFacts(0.51, 47.3, 63.1, 0.001, 0.0001),
    "natural_gas": FuelFacts(0.75, 48.0, 56.1, 0.001, 0.0001),
    "butane": FuelFacts(1, 47.3, 63.1, 0.001, 0.0001),  # the IPCC counts it as LPG
    "lpg_kg": FuelFacts(1, 47.3, 63.1, 0.001, 0.0001),
    "heavy_fuel_oil": FuelFacts(0, 40.4, 77.4, 0.003, 0.0006),
    "coal": FuelFacts(0, 25.8, 94.6, 0.001, 0.0015),
    "no_fuel": FuelFacts(0, 0, 0, 0, 0),
}
_SOLD, _IN_MIXES = get_args(Fuel), get_args(MixFuel.model_fields["fuel"].annotation)
_MIX = "emissions.fuel_mix.*"
# Global warming potentials over 100 years, by IPCC assessment report.
METHANE_POTENTIALS = {"ar4": 25, "ar5": 28, "ar6": 27.9}
NITROUS_POTENTIALS = {"ar4": 298, "ar5": 265, "ar6": 273}
UNEVEN_MIX = Message("uneven_fuel_mix")


def basis_of(study: Study) -> str:
    if study.emissions.basis != "base_case":
        return study.emissions.basis
    if study.base_case_kind in BURNING:
        return "displaced_fuel"
    return "none" if study.base_case_kind == "primary_batteries" or not study.has_base_case else "country"


class FuelFactors:
    """Of CO₂ equivalent."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.methane = book.step("methane_potential", book.choose("emissions.warming_potentials", METHANE_POTENTIALS))
        self.nitrous = book.step("nitrous_potential", book.choose("emissions.warming_potentials", NITROUS_POTENTIALS))
        self._per_gj: dict[str, Amount] = {}

    def kg_per_gj(self, fuel: str) -> Amount:
        if fuel not in self._per_gj:
            facts = FUELS[fuel]
            kg = facts.co2_kg_gj + facts.ch4_kg_gj * self.methane + facts.n2o_kg_gj * self.nitrous
            self._per_gj[fuel] = self.book.step("kg_per_gj", kg, fuel=fuel)
        return self._per_gj[fuel]

    def kg_per_unit(self, key: str) -> Amount:
        """Of the fuel that is chosen under this key."""

        def of(fuel: str) -> Amount:
            return self.kg_per_gj(fuel) * (FUELS[fuel].kg_per_unit * FUELS[fuel].mj_per_kg / 1000)

        return self.book.choose(key, {fuel: partial(of, fuel) for fuel in _SOLD})

    def mix_t_mwh(self) -> Amount:
        """For each row of the grid's fuel mix."""
        book = self.book
        kg_per_gj = book.choose(f"{_MIX}.fuel", {fuel: partial(self.kg_per_gj, fuel) for fuel in _IN_MIXES})
        efficiency = book.input(f"{_MIX}.efficiency") * (1 - book.input("emissions.grid_losses"))
        return book.result(f"{_MIX}.t_mwh", 0.0036 * kg_per_gj / efficiency)


def _grid_factor(book: Book, fuels: FuelFactors) -> Amount:
    """t/MWh at the point of use."""
    study, basis = book.study, basis_of(book.study)
    if basis == "none":
        return 0.0
    if basis == "fuel_mix":
        shares = book.input(f"{_MIX}.share")
        mean = book.dot(shares, fuels.mix_t_mwh())
        return book.where(abs(book.total(shares) - 1) > 0.005, book.undefined(UNEVEN_MIX), mean)
    kept = 1 - book.input("emissions.grid_losses")
    if basis == "stated":
        return book.input("emissions.stated_t_mwh") / kept
    country = grid_factors()["countries"][study.emissions.country]
    if country[study.emissions.factor] is None:
        code = "no_average_factor" if study.emissions.factor == "average" else "no_marginal_factor"
        return book.undefined(Message(code, country=country["name"]))
    return book.constant("country_factor", country[study.emissions.factor]) / kept


@dataclass
class Tonnes:
    """Those of the base case are undefined where its factor is."""

    base_t_mwh: Amount
    base_t: Amount  # in the first year
    project_t: Amount  # in the first year
    net_t: Amount  # in the first year
    net_life_t: Amount
    net: Amount  # by year, and 0 where it is not known


def tonnes(book: Book, output: Output, supply: Supply) -> Tonnes:
    study, fuels = book.study, FuelFactors(book)
    if basis_of(study) == "displaced_fuel":
        kg_per_unit = book.step("base_fuel_kg", fuels.kg_per_unit(engine_key(study, "fuel")))
        fuel = base_fuel(book, output, supply)
        if study.simulates_base_case:  # its running at part load counts too
            per_kwh = book.ratio(book.at(fuel, 1), book.at(supply.source_kwh, 1))
        else:
            per_kwh = book.input("base_case.fuel_per_kwh")
        factor, base = book.result("emissions.base_t_mwh", per_kwh * kg_per_unit), fuel * kg_per_unit / 1000
    else:
        factor = book.result("emissions.base_t_mwh", _grid_factor(book, fuels))
        base = supply.source_kwh * book.or_zero(factor) / 1000
    pv_g_per_kwh = 0.0 if study.owns_array else book.input("emissions.pv_g_per_kwh")  # of making the array
    own = output.delivered_kwh * pv_g_per_kwh / 1e6
    if study.has_genset:
        t_per_unit = book.step("genset_fuel_kg", fuels.kg_per_unit("genset.fuel")) / 1000
        own = own + output.fuel * t_per_unit
        if study.backs_up_today:
            base = base + output.base_fuel * t_per_unit
    own, base, is_known = book.step("project_t", own), book.step("base_t", base), book.is_number(factor)
    net = book.step("net_t", (base - own) * is_known)

    def if_known(name: str, amount: Amount) -> Amount:
        return book.result(f"emissions.{name}", book.where(is_known, amount, factor))

    return Tonnes(
        factor,
        base_t=if_known("base_t", book.at(base, 1)),
        project_t=book.result("emissions.project_t", book.at(own, 1)),
        net_t=if_known("net_t", book.at(net, 1)),
        net_life_t=if_known("net_life_t", book.total(net)),
        net=net,
    )


@dataclass
class MixLine:
    t_mwh: float


@dataclass
class EmissionsSheet:
    base_t_mwh: Figure
    base_t: Figure
    project_t: float
    net_t: Figure
    net_life_t: Figure
    source: Message  # of the base case's factor, or why there is none
    fuel_mix: list[MixLine]
    net_by_year_t: Array


def emissions_sheet(book: Book, found: Tonnes) -> EmissionsSheet:
    """Of one case in numbers."""
    study, factor = book.study, found.base_t_mwh
    return EmissionsSheet(
        base_t_mwh=figure(factor),
        base_t=figure(found.base_t),
        project_t=float(found.project_t),
        net_t=figure(found.net_t),
        net_life_t=figure(found.net_life_t),
        source=factor.reason if isinstance(factor, Undefined) else _source(study),
        fuel_mix=list(map(MixLine, FuelFactors(book).mix_t_mwh().tolist())) if study.emissions.fuel_mix else [],
        net_by_year_t=book.year * nan if isinstance(factor, Undefined) else found.net,
    )


def _source(study: Study) -> Message:
    emissions, basis = study.emissions, basis_of(study)
    if basis == "none" and not study.has_base_case:
        return Message("no_base_case_emissions")
    if basis == "none":
        return Message("primary_batteries_not_counted")
    if basis == "country":
        country, source = grid_factors()["countries"][emissions.country], grid_factors()["sources"][emissions.factor]
        return Message("country_factor_source", country=country["name"], source=source)
    return Message("factor_stated") if basis == "stated" else Message("ipcc_factors")
