"""Many cases of one study through the one cash flow, all at once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.arrays import Array, ratio
from engine.economics import indicators
from engine.economics.contract.ways import clients_flows
from engine.economics.irr import irr
from engine.economics.ledger import Ledger, ledger_of
from engine.economics.output import Output
from engine.economics.timeline import devaluation
from engine.number_book import NumberBook
from engine.plant.sizes import Sizes
from engine.study import Study, schema

# Cases that are run together, so that the memory stays small. An IRR holds each case's NPV at hundreds of rates.
_BLOCK, _BLOCK_FOR_IRR = 1000, 500
HIGHER_IS_BETTER = ("npv", "irr_after_tax")


@cache
def _inputs_varied_by(name: str) -> list[str]:
    """There are none for a name that changes the output instead, such as the sunshine."""
    return [key for key, spec in schema().specs.items() if spec.varied_by == name]


@dataclass(frozen=True)
class Cases:
    """A study's indicator under changed inputs."""

    stated: Ledger
    sizes: Sizes
    output_at: Callable[[Mapping[str, Array]], Output]  # for columns of multipliers, by input name
    way: str  # the way to pay: "loan" is the study's own purchase, even if it borrows nothing

    @property
    def study(self) -> Study:
        return self.stated.study

    def figures(self, ledger: Ledger) -> Array:
        """A row for the chosen indicator and one for the NPV, with a column for each of the ledger's cases."""
        time, flows, indicator = ledger.time, np.atleast_2d(clients_flows(ledger, self.way)), self.study.risk_indicator
        npv = values = time.present_value(flows)
        if indicator == "irr_after_tax":
            values = irr(flows, self.study.finance.discount_rate)[0]
        elif indicator == "equity_payback_years":
            values = indicators.paybacks(time, flows, flows.cumsum(axis=1), at_once=0.0).first
        elif indicator in ("lcoe", "lcoe_real"):
            sold = ledger.supply.sold * (time.inflated if indicator == "lcoe_real" else 1)
            values = ratio(indicators.life_cycle_cost(ledger), time.present_value(sold), np.nan)
        return np.array(np.broadcast_arrays(values.ravel(), npv.ravel()))

    def run(self, factors: Mapping[str, Array]) -> Array:
        """Those figures, for lists of multipliers by input name."""
        figures = np.empty((2, len(next(iter(factors.values())))))
        count = _BLOCK_FOR_IRR if self.study.risk_indicator == "irr_after_tax" else _BLOCK
        for start in range(0, figures.shape[1], count):
            block = slice(start, start + count)
            figures[:, block] = self.figures(self._ledger({name: each[block, None] for name, each in factors.items()}))
        return figures

    def run_each(self, trials: list[dict[str, Array]]) -> list[Array]:
        """The same for several trials of one length, which are far quicker to run together."""
        if not trials:
            return []
        stated = np.ones_like(next(iter(trials[0].values())))
        names = dict.fromkeys(name for trial in trials for name in trial)
        together = {name: np.concatenate([trial.get(name, stated) for trial in trials]) for name in names}
        return np.hsplit(self.run(together), len(trials))

    def _ledger(self, columns: Mapping[str, Array]) -> Ledger:
        output = self.output_at(columns)
        return ledger_of(self.study, self.sizes, output, self._inputs(columns), columns.get("battery_life"))

    def _inputs(self, columns: Mapping[str, Array]) -> dict[str, Array]:
        """By key, with each case's multiplier."""
        stated = NumberBook(self.study, {"finance.devaluation": devaluation(NumberBook(self.study))})
        inputs = {
            key: value * factor
            for name, factor in columns.items()
            for key in _inputs_varied_by(name)
            if np.count_nonzero(abs(value := stated.input(key)) > 0)  # or it is empty or 0, and stays a single figure
        }
        # An overrun on the plant must not also make the genset that the site has, and so the base case, dearer.
        if any(are_gensets := list(map(self.study.prices_todays_genset, self.study.costs.initial))):
            key = "costs.initial.*.unit_cost"
            prices = stated.input(key)
            inputs[key] = np.where(are_gensets, prices * columns.get("base_fixed_cost", 1), inputs.get(key, prices))
        if "finance.debt_ratio" in inputs:
            most = 1 - self.study.finance.further_share
            inputs["finance.debt_ratio"] = np.minimum(inputs["finance.debt_ratio"], most)
        if "finance.debt_term_years" in inputs:
            inputs["finance.debt_term_years"] = np.maximum(np.rint(inputs["finance.debt_term_years"]), 1)
        return inputs

    def ranked(self, values: Array, npv: Array) -> Array:
        """Undefined values sent to the end of the scale where they belong, so that none is dropped."""
        is_top = npv >= 0 if self.study.risk_indicator == "irr_after_tax" else True
        return np.where(np.isnan(values), np.where(is_top, np.inf, -np.inf), values)

    def misses(self, values: Array, npv: Array, threshold: float) -> Array:
        ranked = self.ranked(values, npv)
        return ranked < threshold if self.study.risk_indicator in HIGHER_IS_BETTER else ranked > threshold
