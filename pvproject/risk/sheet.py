from collections.abc import Container, Iterator

from django.utils.translation import gettext_lazy as _

from engine import Study, analyse_risk
from engine.search import inputs_in_play
from pvproject.finance.ways_sheet import WAY_AT_RISK
from pvproject.projects.document import Document
from pvproject.projects.storage.slow_results import remembered
from pvproject.risk import blocks
from pvproject.risk.exceedance import UNCERTAINTY
from pvproject.risk.indicator import (
    INDICATORS,
    INPUTS,
    SALE_PRICE,
    UNIT_COSTS,
    UNITS,
    WATER_PRICE,
    in_each_unit,
    input_name,
    is_in,
)
from pvproject.risk.price_map.blocks import MAP, TABLE
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import (
    Choices,
    Computed,
    Figure,
    Input,
    Output,
    Section,
    Sheet,
    Text,
    When,
    always,
)
from pvproject.sheets.declaring.state import State

THRESHOLD_HINTS = {
    "{currency}": _("Empty: 0"),
    "%": _("Empty: the discount rate"),
    "years": _("Empty: the project's life"),
    "{currency}/kWh": _("Empty: the base case's cost"),
    "{currency}/m³": _("Empty: the base case's cost"),
}
NAMED_INPUTS = [*INPUTS.items(), ("energy_price", WATER_PRICE), ("export_price", SALE_PRICE)]
NO_RESULT = {"%": _("Trials with no IRR"), "years": _("Trials with no payback")}
OPEN_TABLES = ("initial_cost", "energy_price", "export_price", "fuel_price", "demand")
TWO_WAY = _("Each cell is the whole cash flow, with the two inputs changed by these shares of their own values.")


def forget_threshold(before: Document, after: Document, keys_set: Container[str]) -> dict[str, object]:
    """A threshold of 50,000 dollars must not become one of 50,000 years."""
    is_other = before["risk"]["indicator"] != after["risk"]["indicator"] or (
        after["risk"]["indicator"] in UNIT_COSTS
        and (before["application"] == "pumping") != (after["application"] == "pumping")
    )
    return {"risk.threshold": None} if is_other and "risk.threshold" not in keys_set else {}


def in_play(name: str, label: Text) -> When:
    return lambda study: name in inputs_in_play(study) and input_name(name, study) is label


def idle_results(state: State) -> Iterator[str]:
    risk = state.study.risk
    if not state.results["risk"].get("monte_carlo", {}).get("undefined_draws"):
        yield "risk.monte_carlo.undefined_draws"
    if risk.indicator == "npv" and not risk.threshold:  # it is then the chance of a loss
        yield "risk.monte_carlo.chance_of_missing"


def varied(study: Study) -> Choices:
    return {name: input_name(name, study) for name in inputs_in_play(study)}


def threshold(unit: str, hint: Text) -> Input:
    key = "risk.irr_threshold" if unit == "%" else "risk.threshold"
    return Input(
        key, _("Threshold"), unit, hint, follows="risk.threshold_used", when=when.all_of(when.returns, is_in(unit))
    )


SHEET = Sheet(
    "risk",
    _("Sensitivity & Risk"),
    [
        Section(
            _("What to test"),
            [
                WAY_AT_RISK,
                Input(
                    "risk.indicator",
                    _("Indicator"),
                    "",
                    _("What the tables and charts show"),
                    choices=INDICATORS,
                    when=when.all_of(when.returns, when.unused("contract_may_lead")),
                    is_printed=False,
                ),
                *(threshold(unit, hint) for unit, hint in THRESHOLD_HINTS.items()),
                Input("risk.against", _("Second input in each table"), choices=varied, is_printed=False),
                Input(
                    "risk.span",
                    _("Range of the tables, ±"),
                    "%",
                    _("Cells marked ▼ miss the threshold"),
                    is_printed=False,
                ),
                Input(
                    "risk.seed",
                    _("Random seed"),
                    "",
                    _("The same seed gives the same trials"),
                    grouped=False,
                    is_printed=False,
                ),
            ],
            leading=["lead_with"],
            manual="risk#sensitivity-and-risk",
        ),
        Section(
            _("How far each input may be off, either way"),
            [
                Input(f"risk.ranges.{name}", label, "%", when=in_play(name, label))
                for name, label in NAMED_INPUTS
                if name != "sunshine"
            ],
            note=_("Shares of each input's own value. Each is drawn alone, most often near the middle of its range."),
            is_printed=False,  # the report's chapter gives them, and a rate's in points
            leading=[],
            manual="risk#sensitivity-and-risk",
        ),
        UNCERTAINTY,
        *(
            Computed(
                label,
                blocks.two_way(name),
                TWO_WAY,
                manual="risk#sensitivity-and-risk",
                when=in_play(name, label),
                is_slow=True,
                folded=None if name in OPEN_TABLES else always,
            )
            for name, label in NAMED_INPUTS
        ),
        Section(
            _("Monte Carlo"),
            [
                Output(
                    "risk.monte_carlo.chance_of_loss",
                    _("Chance of a loss"),
                    "%",
                    _("The share of the trials whose NPV is below zero."),
                    digits=1,
                    strong=True,
                    when=when.returns,
                ),
                Output(
                    "risk.monte_carlo.chance_of_missing",
                    _("Chance of missing the threshold"),
                    "%",
                    _("The share of the trials on the wrong side of the threshold."),
                    when=when.returns,
                    digits=1,
                    strong=True,
                ),
                *in_each_unit(
                    "risk.monte_carlo.p90",
                    _("The value exceeded in 90% of the trials."),
                    _("P90, the cautious end"),
                    _("P90, the hopeful end"),
                ),
                *in_each_unit("risk.monte_carlo.median", _("The value exceeded in half of the trials."), _("Median")),
                *in_each_unit(
                    "risk.monte_carlo.p10",
                    _("The value exceeded in 10% of the trials."),
                    _("P10, the hopeful end"),
                    _("P10, the cautious end"),
                ),
                Output("risk.monte_carlo.draws", _("Trials"), "", _("Each runs the whole cash flow."), digits=0),
                *(
                    Output(
                        "risk.monte_carlo.undefined_draws",
                        NO_RESULT.get(unit, _("Trials with no result")),
                        "",
                        _("They count in every chance and percentile, but have no bar in the histogram."),
                        digits=0,
                        when=is_in(unit),
                        is_printed=False,
                    )
                    for unit in UNITS
                ),
            ],
            place="side",
            is_slow=True,
            note=_("P90 is the value exceeded in 90% of the trials, as lenders to solar projects use it."),
            manual="risk#sensitivity-and-risk",
        ),
        Figure(_("Spread of the result"), blocks.histogram, is_slow=True),
        Figure(_("Effect of each input (tornado)"), blocks.tornado, is_slow=True),
        Figure(_("Each input's share of the spread"), blocks.shares, is_slow=True),
        MAP,
        TABLE,
    ],
    consequences=forget_threshold,
    idle_results=idle_results,
    extra_results=lambda state: {"risk": remembered(analyse_risk, state.study, state.evaluation)},
)
