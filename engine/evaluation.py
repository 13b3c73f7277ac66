"""From a study to its results."""

from dataclasses import dataclass, field
from math import nan
from operator import attrgetter
from typing import Any

from engine.book import Book
from engine.checks import warnings_of
from engine.economics.contract.ways import ContractResults, Ways, npv_to_size_by, ways_and_contract
from engine.economics.cost_sheet import CostSheet, cost_sheet, due_years
from engine.economics.emissions import EmissionsSheet, emissions_sheet
from engine.economics.missing_prices import MissingPrices, missing_prices
from engine.economics.risk.exceedance import Exceedance, exceeded_energy
from engine.economics.risk.measured import Comparison
from engine.economics.risk.sensitivity import threshold_of
from engine.economics.saving import SavingParts, saving_parts
from engine.economics.summary import FinancialSummary, financial_summary
from engine.economics.timeline import inflation_in
from engine.economics.viability import Solver, Terms, Viability
from engine.figures import plain
from engine.messages import Message
from engine.model import Model
from engine.number_book import NUMBERS
from engine.plant.module import module_of
from engine.plant.sizes import Sizes
from engine.results.arrays import ArrayLine, array_lines
from engine.results.bill import BillResults, bill_results
from engine.results.demand import DemandResults, demand_results
from engine.results.energy import BatteryResults, EnergyResults, battery_results, energy_results
from engine.results.gensets import GensetResults, genset_results
from engine.results.hourly import HourlyResults, Hours, hourly_results, hours
from engine.results.losses import Losses, losses
from engine.results.measured import measured_results
from engine.results.performance import Performance, performance_figures
from engine.results.power_cuts import PowerCutResults, power_cut_results
from engine.results.site import ModuleResults, SiteResults, module_results, site_results
from engine.results.village import VillageResults, village_results
from engine.results.water import WaterResults, water_results
from engine.results.workings import Workings, workings
from engine.results.years import YearsResults, years_results
from engine.sizing.bill_of_materials import Materials
from engine.sizing.scoping import FirmPower, scoping
from engine.sizing.suggested import Suggested
from engine.sizing.whole_units import WholeUnits
from engine.study import NOMINAL_RATES, Study, real_rate


@dataclass(frozen=True)
class RiskThreshold:
    threshold_used: float


@dataclass(frozen=True)
class Results:
    """A section that does not apply is None."""

    site: SiteResults
    demand: DemandResults
    water: WaterResults | None
    module: ModuleResults
    suggested: Suggested
    sizes: Sizes
    energy: EnergyResults
    arrays: list[ArrayLine] | None
    battery: BatteryResults
    hourly: HourlyResults | None
    gensets: GensetResults | None
    power_cuts: PowerCutResults | None
    years: YearsResults
    losses: Losses
    performance: Performance | None
    bill: BillResults | None
    bill_of_materials: Materials | None
    whole_units: WholeUnits | None
    scoping: FirmPower | None
    costs: CostSheet
    emissions: EmissionsSheet
    finance: FinancialSummary
    ways: Ways | None
    contract: ContractResults | None
    real_rates: dict[str, float]
    village: VillageResults | None
    viability: Viability | None
    exceedance: Exceedance
    measured: Comparison | None
    risk: RiskThreshold
    warnings: list[Message]
    _model: Model = field(repr=False, compare=False)
    _missing_prices: MissingPrices = field(repr=False)

    @property
    def model(self) -> Model:
        """For the engine's further questions, which need not run the study's own life again."""
        return self._model

    @property
    def missing_prices(self) -> MissingPrices:
        return self._missing_prices

    @property
    def clients_npv(self) -> float:
        """The NPV of the way to pay that the Summary leads with."""
        if not (self.ways and self.contract):
            return self.finance.npv
        return nan if self.missing_prices else float(getattr(self.ways, self.ways.lead).npv)

    def npv_to_size_by(self) -> float:
        if not self.contract or self.missing_prices:
            return self.clients_npv
        return float(npv_to_size_by(self._model.ledger))

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON. What is undefined is None, with the reason under the same key plus `_note`."""
        results: dict[str, Any] = plain(self)
        if self.missing_prices:
            self.missing_prices.add_notes(results)
        return results | {"missing_prices": self.missing_prices.keys}

    def hours(self) -> Hours:
        """Each hour of an hourly study's first year."""
        return hours(self._model)

    def saving_parts(self) -> SavingParts:
        """What the first year's saving is made of."""
        return saving_parts(self._model.ledger)

    def replacement_years(self) -> list[list[tuple[int, int]]]:
        """For each periodic cost, the first and last year that pay for each replacement in the plant as first built."""
        return due_years(self._model.ledger.costs)

    def trade_off(self) -> list[Terms]:
        """For a study that sells its energy: the tariff that gives the target return with each of several grants."""
        return Solver(self._model.ledger).trade_off()

    def workings(self, life_years: int) -> Workings:
        """What a spreadsheet cannot work out for itself, for a life of up to this many years."""
        return workings(self._model, life_years)


def evaluate(study: Study) -> Results:
    model = Model(study)
    output, ledger = model.output, model.ledger
    billed = model.bills.priced_kwh if study.uses_tariff and study.has_one_price else None
    finance = financial_summary(ledger, billed)
    hourly = hourly_results(model) if model.is_hourly else None
    bill = bill_results(model) if model.is_hourly and study.has_grid else None
    water = water_results(model) if study.has_pump else None
    missing = missing_prices(study, output)
    lost = losses(model)
    ways, contract = ways_and_contract(ledger) if study.ways_to_pay else (None, None)
    results = Results(
        site=site_results(model),
        demand=demand_results(model),
        water=water,
        module=module_results(model),
        suggested=model.suggested,
        sizes=model.sizes,
        energy=energy_results(model),
        arrays=array_lines(model) if study.more_arrays else None,
        battery=battery_results(model),
        hourly=hourly,
        gensets=genset_results(model) if hourly and (study.has_genset or study.more_base_gensets) else None,
        power_cuts=power_cut_results(model) if study.has_cuts else None,
        years=years_results(model),
        losses=lost,
        performance=_performance(model, lost) if study.has_grid else None,
        bill=bill,
        bill_of_materials=model.bill_of_materials,
        whole_units=model.whole_units,
        scoping=_scoping(model) if study.scoping.enabled else None,
        costs=cost_sheet(ledger.costs),
        emissions=emissions_sheet(ledger.book, ledger.emissions),
        finance=finance,
        ways=ways,
        contract=contract,
        real_rates=_real_rates(model.book),
        village=village_results(model, model.trend.village, finance) if model.trend.village else None,
        viability=Solver(ledger).viability() if study.sells else None,
        exceedance=exceeded_energy(ledger.book, model.first_year.delivered_kwh),
        measured=measured_results(model) if study.is_metered else None,
        risk=RiskThreshold(threshold_of(study, missing.blanked(finance, "finance"))),
        warnings=warnings_of(model, hourly, water, finance, missing.blanked(contract, "contract"), bill, missing),
        _model=model,
        _missing_prices=missing,
    )
    return missing.blanked(results)


def _performance(model: Model, lost: Losses) -> Performance:
    open_plane_kwh_m2 = NUMBERS.ratio(lost.steps["orientation"].left_kwh, model.sizes.array_kwp)
    return performance_figures(model.book, vars(model.sizes), model.first_year.delivered_kwh, open_plane_kwh_m2)


def _real_rates(book: Book) -> dict[str, float]:
    """The real value of each nominal rate that is stated, by the last part of its key."""
    study = book.study
    rates = {key: attrgetter(key)(study) for key in NOMINAL_RATES}
    if study.leaves_out("finance.debt_rate"):
        del rates["finance.debt_rate"]
    return {
        key.rpartition(".")[2]: real_rate(rate, inflation_in(book, key))
        for key, rate in rates.items()
        if rate is not None
    }


def _scoping(model: Model) -> FirmPower:
    study = model.study
    return scoping(study.scoping, model.plane_kwh_m2_d, model.days_used, module_of(model.book).efficiency)
