"""The ways to pay of a study with a loan or a contract, as the Summary and the report speak of them."""

from dataclasses import dataclass

from pvproject.finance.ways_sheet import WAYS
from pvproject.report.analysis.facts import Facts


@dataclass(frozen=True)
class Way:
    """Its savings are in today's money, after all payments and tax."""

    name: str
    up_front: float
    first_year_saving: float
    worst_year: int
    worst_year_saving: float
    npv: float

    @property
    def label(self) -> str:
        return str(WAYS[self.name])


def way(facts: Facts, name: str) -> Way:
    found = facts(f"ways.{name}")
    return Way(
        name,
        found["up_front"],
        found["first_year_saving"],
        round(found["worst_year"]),
        found["worst_year_saving"],
        found["npv"],
    )


def ways(facts: Facts) -> list[Way]:
    return [way(facts, name) for name in facts.whole.study.ways_to_pay]


def ranked(facts: Facts) -> list[Way]:
    """The best first."""
    return sorted(ways(facts), key=lambda each: -each.npv)
