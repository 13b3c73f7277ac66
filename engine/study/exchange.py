"""A study's amounts and rates in another currency. The schema says which they are: see `Money` and `Rate`."""

from dataclasses import dataclass
from math import isclose
from typing import Annotated, Any

from pydantic import Field

from engine.study.document import Study, schema
from engine.study.sections.money import MAX_CONVERSIONS, WIDEST_RANGE, Conversion, CurrencyName, Finance
from engine.study.types.fields import Part

# Amounts keep more figures than a cell shows, so that converting back gives just what was typed.
KEPT_FIGURES, SHOWN_FIGURES = 15, 12
NOISE = 1e-13
# Those whose real value is shown beside them.
NOMINAL_RATES = [
    key
    for key, spec in schema().specs.items()
    if spec.is_nominal
    and "*" not in key
    and not key.startswith(("finance.inflation", "finance.devaluation", "contract."))
]
# A rate in the foreign currency stays as it is, whatever the study's becomes. By name, with its switch beside it.
_UNLESS_FOREIGN = {"debt_rate": "debt_is_foreign", "rate": "is_foreign", "escalation": "is_foreign"}


@dataclass(frozen=True)
class Exchange:
    """From one currency to another."""

    rate: float = 1.0  # how many of the other one buys today
    drift: float = 1.0  # the factor by which that grows each year: (1 + the other's inflation) / (1 + its own)

    @property
    def back(self) -> "Exchange":
        return Exchange(1 / self.rate, 1 / self.drift)

    def then(self, other: "Exchange") -> "Exchange":
        return Exchange(self.rate * other.rate, self.drift * other.drift)

    def matches(self, other: "Exchange") -> bool:
        return isclose(self.rate, other.rate, rel_tol=1e-11) and isclose(self.drift, other.drift, rel_tol=1e-11)

    def amount(self, value: float, is_back: bool = False) -> float:
        exact = value * self.rate
        short = float(f"{exact:.{SHOWN_FIGURES}g}")
        return short if is_back and isclose(short, exact, rel_tol=NOISE) else float(f"{exact:.{KEPT_FIGURES}g}")

    def yearly_rate(self, value: float, is_back: bool = False) -> float:
        """A nominal rate keeps its real value."""
        if self.drift == 1:
            return value
        return round((1 + value) * self.drift - 1, SHOWN_FIGURES if is_back else KEPT_FIGURES - 1) + 0.0

    def value(self, key: str, value: Any, is_back: bool = False) -> Any:
        """Whatever stands at this key, be it a figure, a row or a section. An unknown key is left as it is."""
        if isinstance(value, dict):
            kept = {name: each for name, each in value.items() if value.get(_UNLESS_FOREIGN.get(name))}
            moved = {name: self.value(f"{key}.{name}".lstrip("."), each, is_back) for name, each in value.items()}
            return moved | kept
        if isinstance(value, list):
            return [self.value(f"{key}.*", each, is_back) for each in value]
        if not isinstance(value, int | float) or isinstance(value, bool):
            return value
        try:
            spec = schema().spec(key)
        except KeyError:
            return value
        if spec.is_money:
            return self.amount(value, is_back)
        if spec.is_nominal:
            rate = self.yearly_rate(value, is_back)
            return max(rate, 0.0) if spec.low == 0 else rate  # nobody lends at less than nothing
        return value


class Currency(Part):
    """What a study's amounts were in at some moment, with the conversions that had led there."""

    name: CurrencyName
    conversions: Annotated[list[Conversion], Field(max_length=MAX_CONVERSIONS + 1)] = []

    @classmethod
    def of(cls, finance: Finance) -> "Currency":
        steps = list(finance.conversions)
        if finance.converted_from and finance.converted_from not in [step.currency for step in steps]:
            # A study file may state only its first currency and the whole rate since.
            rate = finance.exchange_rate
            for step in steps:
                rate /= step.rate
            steps.insert(0, Conversion.model_construct(currency=finance.converted_from, rate=rate, drift=1.0))
        return cls(name=finance.currency, conversions=steps)

    def earlier(self) -> dict[str, Exchange]:
        """From each currency that came before to this one, the latest first."""
        found: dict[str, Exchange] = {}
        since = Exchange()
        for step in reversed(self.conversions):
            since = Exchange(step.rate, step.drift).then(since)
            if step.currency != self.name:
                found.setdefault(step.currency, since)
        return found

    def exchange_to(self, other: "Currency") -> Exchange | None:
        """By the rates that either has recorded. None if they have none in common, or one is the other renamed."""
        if self.name.upper() == other.name.upper():
            return Exchange()
        to_mine, to_theirs = self.earlier(), other.earlier()
        if self.name in to_theirs:
            return to_theirs[self.name]
        if other.name in to_mine:
            return to_mine[other.name].back
        for name in to_theirs:
            if name in to_mine:
                across = to_mine[name].back.then(to_theirs[name])
                return None if across.matches(Exchange()) else across
        return None


def converted(study: Study, currency: str, rate: float, drift: float = 1.0) -> Study:
    """The study in another currency: see `Exchange`. Raises StudyError if a figure would leave its range."""
    exchange, own = Exchange(rate, drift), study.finance
    way_back = Currency.of(own).earlier().get(currency)
    is_back = way_back is not None and way_back.back.matches(exchange)
    document = exchange.value("", study.model_dump(exclude={"series"}), is_back)
    if study.risk.indicator == "equity_payback_years":  # its threshold is then in years
        document["risk"]["threshold"] = study.risk.threshold

    for name in ("energy_escalation",) if own.debt_is_foreign else ("energy_escalation", "debt_rate"):
        _keep_real_range(document["risk"]["ranges"], name, getattr(own, name), exchange)

    document["contract"] |= _contract_prices(study, exchange, is_back)

    finance, first_currency = document["finance"], own.converted_from or own.currency
    if currency == first_currency:
        finance |= {"converted_from": "", "exchange_rate": 1.0}
    else:
        finance |= {"converted_from": first_currency, "exchange_rate": exchange.amount(own.exchange_rate, is_back)}
    steps = finance["conversions"]
    if is_back:
        places = [index for index, step in enumerate(steps) if step["currency"] == currency]
        del steps[max(places, default=0) :]
    else:
        steps[:] = [*steps, {"currency": own.currency, "rate": rate, "drift": drift}][-MAX_CONVERSIONS:]
    finance["currency"] = currency
    return Study.from_dict(document | {"series": study.series})


def _contract_prices(study: Study, exchange: Exchange, is_back: bool) -> dict[str, float]:
    """These are in the money of a later year, by when the exchange rate has drifted."""
    contract, stated = study.contract, study.contract.model_fields_set
    years = {name: 0 if contract.is_foreign else 1 for name in ("price_per_kwh", "payment_per_month") if name in stated}
    prices = {
        name: Exchange(exchange.rate * exchange.drift**year).amount(getattr(contract, name), is_back)
        for name, year in (years | {"transfer_price": study.contract_years}).items()
    }
    # With no price yet there is no rise to keep, and the offer may well come in the foreign currency.
    return prices if years else prices | {"escalation": contract.escalation}


def _keep_real_range(ranges: dict[str, float], name: str, rate: float, exchange: Exchange) -> None:
    """A range is a share of its rate, and a fifth of 23% is a far wider doubt than a fifth of 2.5%."""
    moved = exchange.yearly_rate(rate, is_back=True)
    if exchange.drift != 1 and rate > 0 and moved > 0:
        share = float(f"{ranges[name] * rate * exchange.drift / moved:.{SHOWN_FIGURES}g}")
        ranges[name] = min(round(share, 6) if isclose(share, round(share, 6), abs_tol=1e-10) else share, WIDEST_RANGE)
