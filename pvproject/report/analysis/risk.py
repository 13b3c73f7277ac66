"""The risk analysis in a client's words."""

from dataclasses import dataclass
from math import inf

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from pvproject.number_format import significant
from pvproject.phrases import as_count
from pvproject.report.analysis.facts import Facts
from pvproject.risk.indicator import input_name

ALIKE = 0.1  # of the whole swing


@dataclass(frozen=True)
class Swing:
    """How far one input's range moves the result."""

    label: str
    spread: str
    low: float
    high: float
    # The least change that turns the verdict, in words and as a share of the range. Empty if none within it does.
    turning_change: str
    turns_within: float


_LABELS = {  # where the sheet's own would not do for a client
    "initial_cost": gettext_lazy("Cost to build"),
    "energy_escalation": gettext_lazy("Rise in energy prices"),
    "base_fixed_cost": gettext_lazy("Alternative's fixed costs"),
    "debt_ratio": gettext_lazy("Size of the loan"),
    "debt_term": gettext_lazy("Term of the loan"),
}
_NAMES = {
    "sunshine": gettext_lazy("the sunshine"),
    "initial_cost": gettext_lazy("the cost to build"),
    "annual_cost": gettext_lazy("the running costs"),
    "export_price": gettext_lazy("the export price"),
    "fuel_price": gettext_lazy("the fuel price"),
    "energy_escalation": gettext_lazy("the rise in energy prices"),
    "debt_ratio": gettext_lazy("the size of the loan"),
    "debt_rate": gettext_lazy("the interest rate"),
    "debt_term": gettext_lazy("the term of the loan"),
    "demand": gettext_lazy("the demand"),
    "demand_growth": gettext_lazy("the demand growth"),
    "battery_life": gettext_lazy("the battery life"),
    "base_fixed_cost": gettext_lazy("the alternative's fixed costs"),
    "devaluation": gettext_lazy("the rise of the foreign currency"),
}


def _label_and_name(facts: Facts, key: str) -> tuple[str, str]:
    if key == "energy_price":
        if facts.sells:
            return _("Tariff"), _("the tariff")
        if facts.study.base_case_kind == "water_price":
            return _("Water price"), _("the water price")
        return _("Electricity price"), _("the electricity price")
    label = str(_LABELS.get(key) or input_name(key, facts.study))
    return label, _("the sale price") if key == "export_price" and facts.study.is_solar_farm else str(_NAMES[key])


def swings(facts: Facts) -> list[Swing]:
    """Widest first."""
    found = []
    for bar in facts.risk["tornado"] if facts.risk else ():
        if bar["low"] is None or bar["high"] is None or bar["low"] == bar["high"]:
            continue
        label, name = _label_and_name(facts, bar["input"])
        low, high = sorted([bar["low"], bar["high"]])
        spread, change = bar["range"], bar.get("turns_at")
        rate = _varied_rate(facts, bar["input"])
        turning = ("", inf) if change is None else (_in_words(facts, name, rate, change), abs(change) / spread)
        found.append(Swing(label, _spread(facts, rate, spread), low, high, *turning))
    return found


def _varied_rate(facts: Facts, name: str) -> float:
    """The one rate that this input stands for, or 0. A share of a rate is easily read as points of it."""
    if name == "devaluation":
        return facts("finance.devaluation_used")
    finance = facts.study.finance
    rates = {
        "energy_escalation": {finance.energy_escalation, facts.study.income_escalation},
        "demand_growth": {facts.study.demand.growth},
        "debt_rate": set() if finance.more_loans else {finance.debt_rate},
    }.get(name, set())
    return rates.pop() if len(rates) == 1 else 0


def _spread(facts: Facts, rate: float, share: float) -> str:
    points = abs(100 * share * rate)
    if points < 0.1:
        return facts.say.rate(significant(share, 2))
    words = ngettext("{points} point", "{points} points", as_count(round(points, 1)))
    return words.format(points=facts.state.numbers.rounded(points, 1))


def _in_words(facts: Facts, name: str, rate: float, change: float) -> str:
    if rate:
        return _("{input} at {rate}").format(input=name, rate=facts.say.rate(significant(rate * (1 + change), 3)))
    words = _("{input} {share} lower") if change < 0 else _("{input} {share} higher")
    return words.format(input=name, share=facts.say.rate(significant(abs(change), 3)))


def outcome(facts: Facts, value: float) -> str:
    """A value of what the risk analysis follows."""
    return facts.say.money(significant(value, 3)) if facts.has_return else facts.say.price(value)


def movement(facts: Facts, swing: Swing) -> str:
    """From the study's own result. Where the two ways differ much, only the bad one is given."""
    own = facts.npv if facts.has_return else facts("finance.lcoe_real")
    down, up = own - swing.low, swing.high - own
    if abs(down - up) <= ALIKE * (down + up):
        return f"±{outcome(facts, (down + up) / 2)}"
    if facts.has_return:
        return _("{amount} less at worst").format(amount=outcome(facts, max(down, 0)))
    return _("{amount} more at worst").format(amount=outcome(facts, max(up, 0)))


def risk_heading(facts: Facts) -> str:
    assert facts.risk
    trials = facts.risk["monte_carlo"]
    if not facts.has_return:
        low, high = outcome(facts, trials["p90"]), outcome(facts, trials["p10"])
        return _("Each kWh is likely to cost {low} to {high}").format(low=low, high=high)
    chance = trials["chance_of_loss"]
    in_100 = round(100 * chance)
    if chance == 0:
        return _("It pays in every trial")
    if chance == 1:
        return _("It falls short in every trial")
    if in_100 == 0:
        return _("A loss is unlikely: under 1 chance in 100")
    if in_100 == 100:
        return _("A loss is all but certain")
    if chance < 0.1:
        words = ngettext(
            "A loss is unlikely: {count} chance in 100", "A loss is unlikely: {count} chances in 100", in_100
        )
    elif chance < 0.5:
        words = _("A loss is possible: {count} chances in 100")
    else:
        words = _("A loss is likely: {count} chances in 100")
    return words.format(count=in_100)
