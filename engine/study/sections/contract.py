"""A PPA or a lease, under which a developer builds and owns the plant."""

from collections.abc import Iterator
from typing import Literal

from engine.messages import Message
from engine.study.sections.financing import Financing
from engine.study.types.fields import Price, Rate, WithPrices, Years, asked_for
from engine.study.types.origins import OfPrice

PRICE_KEYS = {"ppa": "contract.price_per_kwh", "lease": "contract.payment_per_month"}  # by kind


class Developer(Financing):
    discount_rate: Rate | None = None  # None follows the client's


class Contract(WithPrices):
    """With both prices, a PPA and a lease are compared on the same terms."""

    enabled: bool = True
    kind: Literal["ppa", "lease"] = "ppa"
    # Each is the first year's. A foreign one is at today's exchange rate.
    price_per_kwh: Price = asked_for()
    price_per_kwh_origin: OfPrice = None
    payment_per_month: Price = asked_for()
    payment_per_month_origin: OfPrice = None
    is_foreign: bool = False
    escalation: Rate = 0.0
    years: Years | None = None  # None: the whole life
    transfer_price: Price = 0.0  # in the money of the term's last year
    transfer_price_origin: OfPrice = None
    lead_with: Literal["best", "cash", "loan", "ppa", "lease"] = "best"
    developer: Developer = Developer()

    def price_of(self, kind: str) -> float:
        return self.price_per_kwh if kind == "ppa" else self.payment_per_month

    def bad_terms(self, life_years: int) -> Iterator[Message]:
        years = self.years or life_years
        if years > life_years:
            yield Message("contract_outlives_project", "contract.years", term_years=years, life_years=life_years)
        for each in self.developer.bad_terms("contract.developer", years):
            is_too_long = each.code == "debt_outlives_project"
            yield Message("debt_outlives_contract", each.key, **each.values) if is_too_long else each
