"""What is true of an input, beyond its type and range. A mark stands in its `Annotated` type, and reaches its `Spec`.

A mark on a section or a list holds for everything in it. How an input is shown stands on its row of the sheet.
"""

from typing import Any, Literal, NamedTuple

from pydantic import Field


def _mark(**facts: Any) -> Any:
    return Field(json_schema_extra=facts)


# It is in the study's currency, so an exchange rate converts it.
IN_CURRENCY = _mark(is_money=True)
# It is a yearly rate that includes inflation, so it follows a change of currency.
NOMINAL = _mark(is_nominal=True)
# It is a price of the grid's, on which a battery's plan for the lowest bill rests.
GRID_PRICE = _mark(is_grid_price=True)
# It is a text that decides a figure or a unit, and is no mere label.
DECISIVE = _mark(is_decisive=True)
# A change to it leaves the optimiser's answer standing: it is a size that the optimiser chooses, or cannot move one.
KEEPS_DESIGN = _mark(keeps_design=True)

UsualKind = Literal["share", "fuel"]  # a fraction, or litres of diesel for each kWh


class Usual(NamedTuple):
    """Most projects have from `low` to `high`. A value below `least` or above `most` is warned of."""

    low: float
    high: float
    least: float
    most: float
    kind: UsualKind


def usually(low: float, high: float, *, warns_outside: tuple[float, float], kind: UsualKind = "share") -> Any:
    return _mark(usual=[low, high, *warns_outside, kind])


def varied_by(risk_input: str) -> Any:
    """The risk analysis multiplies it, in the accounts, by its draws of this `RiskInput`."""
    return _mark(varied_by=risk_input)


def means(words: str) -> Any:
    """For an input that no sheet shows, in place of a label."""
    return _mark(meaning=words)


def record(words: str, *, keeps_design: bool = True) -> Any:
    """The app writes it when another input changes, so a list of changes leaves it out."""
    return _mark(meaning=words, is_record=True, keeps_design=keeps_design)
