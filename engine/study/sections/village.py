"""A mini-grid's customers, and the plant's one later expansion."""

from typing import Annotated, Literal

from pydantic import Field

from engine.study.types.fields import (
    MAX_YEARS,
    WHOLE,
    Part,
    Price,
    Row,
    Share,
    Size,
    WithPrices,
    Years,
    asked_for,
    between,
)
from engine.study.types.marks import KEEPS_DESIGN, varied_by
from engine.study.types.origins import OfPrice, OfSize

MAX_CLASSES = 50


class CustomerClass(Row, WithPrices):
    """Customers who are alike. Each figure but the count is for one of them."""

    count: Annotated[int, between(0, 1_000_000), WHOLE] = 1
    count_origin: OfSize = None
    daily_kwh: Size = 0.0  # of a working day in the first year, at the meter
    daily_kwh_origin: OfSize = None
    shape: Literal["village", "household", "office", "workshop", "night", "level"] = "village"
    days_per_week: Annotated[float, between(0, 7)] = 7.0
    peak_w: Size = 0.0
    motor_kw: Size = 0.0  # the largest that is started straight on the line
    first_year_share: Share = 1.0
    years_to_connect: Years = 3  # for the rest, evenly
    tariff_per_kwh: Annotated[Price, KEEPS_DESIGN, varied_by("energy_price")] = asked_for()
    tariff_per_kwh_origin: OfPrice = None
    connection_fee: Annotated[Price, KEEPS_DESIGN] = 0.0
    connection_fee_origin: OfPrice = None


Customers = Annotated[list[CustomerClass], Field(max_length=MAX_CLASSES)]


class Expansion(Part):
    year: Annotated[int, between(2, MAX_YEARS), WHOLE] = 8  # the first in which it runs
    array_kwp: Size = 0.0
    battery_kwh: Size = 0.0
    inverter_kw: Size = 0.0
    # Of all of it, with any contingency. None follows the initial rows.
    price: Annotated[Price | None, varied_by("initial_cost")] = None

    @property
    def adds_anything(self) -> bool:
        return bool(self.array_kwp or self.battery_kwh or self.inverter_kw)
