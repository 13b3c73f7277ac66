"""What the Summary and the report ask of a study, each worked out once."""

from collections.abc import Callable
from dataclasses import dataclass
from math import floor, log10
from typing import Any

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from engine import Results, Study, analyse_risk, evaluate
from engine.search import battery_worth, has_battery_price
from engine.study import BURNING, FUELS_SOLD
from pvproject.projects.storage.slow_results import Result, remembered
from pvproject.report.analysis.rounding import NEGLIGIBLE, Rounding, to_figures
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.declaring.state import State

MORE_DAYS = 10
LEAST_BATTERY_KWH = 0.001  # less is not spoken of
JUST_ENOUGH = 0.98  # of the tariff: one that could not fall this far only just meets the target


@dataclass(frozen=True)
class Support:
    """Income that is not the worth of the energy itself, and the net present value with none of it."""

    key: str
    words: str
    npv_without: float


@dataclass
class Facts:
    state: State
    compared: State | None = None  # the study with all its ways to pay, where `state` has only the one that leads

    def __call__(self, key: str) -> Any:
        return (self.whole if key.startswith(("contract.", "ways.")) else self.state).value(key)

    @property
    def whole(self) -> State:
        return self.compared or self.state

    @cached_property
    def lead(self) -> str:
        """The way to pay that the Summary tells of. Empty with no contract: it then tells of the purchase."""
        return self("ways.lead") if self.study.has_contract and self.has_return else ""

    @cached_property
    def as_led(self) -> "Facts":
        """So that nothing speaks of a loan that is not taken, and no variation of the study leads with another way."""
        if self.compared or not self.lead:
            return self
        return Facts(state_of(self.study.paid_for_by(self.lead), numbers=self.state.numbers), self.state)

    @property
    def weighs_loan_alone(self) -> bool:
        """Against cash, with no contract."""
        return self.has_return and self.whole.study.ways_to_pay == ["cash", "loan"]

    @property
    def today_heading(self) -> str:
        """Of the case without the project. With loads that are still to come, the client's own bills are not that."""
        return _("Today") if self.study.has_grid and not self.study.adds_loads else _("Without the project")

    @property
    def export_limit_kw(self) -> float | None:
        """The stated one, where it counts: the monthly method has none."""
        return self.study.grid.export_limit_kw if self.study.has_grid and self.study.method == "hourly" else None

    @property
    def is_under_contract(self) -> bool:
        return self.lead in self.study.offers

    @property
    def npv(self) -> float:
        """The client's."""
        return self.state.evaluation.clients_npv

    @property
    def study(self) -> Study:
        return self.state.study

    @cached_property
    def say(self) -> Rounding:
        largest_kwh = max(self("energy.year.array_kwh"), *self("years.load_kwh"))
        return Rounding(self.state.numbers, self.study.finance.currency, largest_kwh)

    def is_plain(self, key: str) -> bool:
        """It has a value that needs no note. One of several rates of return would mislead."""
        return self(key) is not None and not self.state.note(key)

    def money(self, key: str) -> str:
        return self.say.money(self(key))

    @cached_property
    def tonnes(self) -> dict[str, str]:
        """The first year's emissions by key. The base's are the sum of the others as shown, so that they add up."""
        net_t, project_t = self("emissions.net_t"), self("emissions.project_t")
        digits = 2 - floor(log10(abs(net_t) or project_t or 1))
        own_t = round(project_t, digits) or to_figures(project_t, 1)  # a little must not read as none
        shown = {"emissions.project_t": own_t, "emissions.net_t": round(net_t, digits)}
        shown["emissions.base_t"] = sum(shown.values())
        return {key: self.say.quantity(each, "t", 6) for key, each in shown.items()}

    @property
    def is_costed(self) -> bool:
        """Equipment may be given or leased, so a cost of nothing counts once any cost has been entered."""
        costs = self.study.costs
        has_costs = bool(costs.initial or costs.annual or costs.periodic or self("costs.initial_total"))
        return has_costs and self.is_priced and not self.builds_nothing

    @property
    def builds_nothing(self) -> bool:
        """Beside an array that the site has. There is then no money to tell of."""
        buys_genset = self.has_genset and not self.study.owns_genset
        return self.study.owns_array and not (self.has_battery or buys_genset)

    @property
    def is_priced(self) -> bool:
        """Until every price is given, the Summary tells of the energy alone."""
        return not self.state.evaluation.missing_prices

    @property
    def sells(self) -> bool:
        return self.study.sells

    @property
    def has_customers(self) -> bool:
        return self.study.has_customers and bool(self.state.results.get("village"))

    @property
    def has_return(self) -> bool:
        """Not where there is no electricity today, and so nothing to save."""
        return self.is_costed and self.study.has_return

    @property
    def pays(self) -> bool:
        """A shortfall of a millionth of the cost is only the rounding of a price that was solved for."""
        return self.has_return and self.npv >= -NEGLIGIBLE * self("finance.initial_cost")

    @property
    def just_meets_target(self) -> bool:
        """As it does with a tariff or a grant that was solved for the target return, and rounded up."""
        needed = self("viability.by_tariff.tariff") if self.sells and self.has_return else None
        return needed is not None and not self.misses_target and needed >= JUST_ENOUGH * self("viability.mean_tariff")

    @property
    def misses_target(self) -> bool:
        needed = self("viability.by_tariff.tariff") if self.sells else None
        return needed is not None and needed > (1 + NEGLIGIBLE) * self("viability.mean_tariff")

    @property
    def worst_later_year(self) -> tuple[int, int] | None:
        """The year with the most days short, and those days, if they are well above the first year's."""
        if self.study.method != "hourly" or self.study.has_grid:
            return None
        days = self("years.days_without")
        return (days.index(max(days)) + 1, round(max(days))) if max(days) > days[0] + MORE_DAYS else None

    @property
    def has_demand(self) -> bool:
        return self("energy.year.served_share") is not None

    @property
    def has_battery(self) -> bool:
        return self.study.has_battery and self("sizes.battery_kwh") >= LEAST_BATTERY_KWH

    @property
    def has_genset(self) -> bool:
        return self.study.has_genset and self("sizes.genset_kw") > 0

    @property
    def has_bills(self) -> bool:
        """There is a load on the grid whose bills can be compared."""
        has_any = self.has_demand and self.is_priced and bool(self.state.results.get("bill"))
        return has_any and self("bill.year.without") > 0

    @property
    def replaces_a_supply(self) -> bool:
        return self.has_return and not self.study.has_grid and not self.sells

    @property
    def replaces_an_engine(self) -> bool:
        return self.replaces_a_supply and self.study.base_case_kind in BURNING

    @property
    def unit(self) -> str:
        return "m³" if self.study.has_pump else "kWh"

    @property
    def unit_cost(self) -> float | None:
        """Over the whole life, in today's money."""
        return self("finance.cost_per_m3_real" if self.study.has_pump else "finance.lcoe_real")

    @property
    def alternative(self) -> str:
        """What the client would have without the project."""
        fuel = fuel_name(self.study.base_engine.fuel)
        if self.study.more_base_gensets:
            return _("a power house on {fuel}").format(fuel=fuel)
        return {
            "genset": _("a genset on {fuel}").format(fuel=fuel),
            "engine_pump": _("a pump on {fuel}").format(fuel=fuel),
            "electric_pump": _("a pump on the grid"),
            "grid_extension": _("extending the grid"),
            "primary_batteries": _("disposable batteries"),
            "thermoelectric": _("a thermoelectric generator"),
            "energy_price": _("buying the electricity"),
            "water_price": _("buying the water"),
        }[self.study.base_case_kind]

    def fuel_price(self, fuel: str, price: float) -> str:
        return _("{fuel} at {price}/{unit}").format(
            fuel=fuel_name(fuel), price=self.say.price(price), unit=FUELS_SOLD[fuel].unit
        )

    def remembered(self, work: Callable[[Study, Results], Result]) -> Result:
        """The answer to one of the engine's slow questions, which starts from the results that are in hand."""
        return remembered(work, self.study, self.state.evaluation)

    def npv_with(self, inputs: dict[str, Any]) -> float:
        return remembered(_clients_npv, self.study.with_inputs(inputs))

    @cached_property
    def supports(self) -> list[Support]:
        if not self.has_return:
            return []
        finance, say = self.study.finance, self.say
        lost_load = self.study.grid.lost_load_per_kwh if self.study.has_cuts else 0.0
        stated = [
            ("finance.grants", finance.grants, _("a grant of {amount}").format(amount=say.money(finance.grants))),
            (
                "finance.production_credit_per_kwh",
                finance.production_credit_per_kwh * finance.production_credit_years,
                _("a subsidy of {price}/kWh").format(price=say.price(finance.production_credit_per_kwh)),
            ),
            (
                "finance.ghg_credit_per_t",
                finance.ghg_credit_per_t * finance.ghg_credit_years,
                _("carbon credits at {price}/t").format(price=say.price(finance.ghg_credit_per_t)),
            ),
            (
                "grid.lost_load_per_kwh",
                lost_load,
                _("lost supply valued at {price}/kWh").format(price=say.price(lost_load)),
            ),
        ]
        found = [Support(key, words, self.npv_with({key: 0.0})) for key, amount, words in stated if amount]
        return [each for each in found if each.npv_without != self.npv]

    @cached_property
    def decisive_supports(self) -> list[Support]:
        """Those without which it would not pay: any that is so alone, else all if they are so together."""
        if not self.pays:
            return []
        alone = [each for each in self.supports if each.npv_without <= 0]
        if alone or len(self.supports) < 2:
            return alone
        return self.supports if self.npv_with({each.key: 0.0 for each in self.supports}) <= 0 else []

    @cached_property
    def battery_npv(self) -> float | None:
        """What a battery on the grid adds for a client who buys it, where it is not the whole project."""
        is_bought = self.has_battery and not self.is_under_contract and has_battery_price(self.study)
        if not (self.study.has_grid and is_bought and self.has_return) or self.study.owns_array:
            return None
        return self.remembered(battery_worth).added_npv

    @cached_property
    def risk(self) -> dict[str, Any] | None:
        """Of the net present value, or of the unit cost where there is no return. None if nothing is varied."""
        if not self.is_costed or not (self.has_return or self.unit_cost):
            return None
        indicator = "npv" if self.has_return else "lcoe_real"
        if self.study.risk_indicator == indicator:
            found = self.remembered(analyse_risk)
        else:
            other = self.study.with_inputs({"risk.indicator": indicator, "risk.threshold": None})
            found = remembered(analyse_risk, other)
        trials = found["monte_carlo"]
        return found if found["tornado"] and None not in (trials["p90"], trials["p10"]) else None


def _clients_npv(study: Study) -> float:
    return evaluate(study).clients_npv


def fuel_name(fuel: str) -> str:
    return {
        "diesel": _("diesel"),
        "gasoline": _("petrol"),
        "kerosene": _("kerosene"),
        "lpg": _("LPG"),
        "lpg_kg": _("LPG"),
        "natural_gas": _("natural gas"),
        "butane": _("butane"),
    }[fuel]
