"""The connection to the electricity grid, and its power cuts."""

from typing import Annotated, Literal

from engine.study.types.fields import NO_ROWS, WHOLE, Part, Price, Row, Rows, Share, Size, Years, between
from engine.study.types.origins import OfSize

MonthNumber = Annotated[int, between(1, 12), WHOLE]


class Outage(Row):
    start_hour: Annotated[float, between(0, 24)] = 18.0
    hours: Annotated[float, between(0, 24)] = 2.0
    days: Literal["every_day", "weekdays", "weekends"] = "every_day"
    first_month: MonthNumber = 1
    last_month: MonthNumber = 12


class Grid(Part):
    kind: Literal["central", "isolated"] = "central"
    absorption: Share = 1.0
    export_limit_kw: Size | None = None
    connection_kva: Annotated[float, between(0.1, 1e9)] | None = None
    outages: Rows[Outage] = NO_ROWS
    random_outages: Annotated[float, between(0, 4000)] = 0.0  # a year
    random_outages_origin: OfSize = None
    random_outage_hours: Annotated[float, between(0.01, 720)] = 2.0
    outage_years: Years | None = None  # None: the whole life
    critical_share: Share = 1.0
    lost_load_per_kwh: Price = 0.0

    @property
    def has_outages(self) -> bool:
        return self.random_outages > 0 or any(outage.hours for outage in self.outages)
