"""The load as a client knows it: a yearly total or twelve bills, and a kind of building."""

from typing import Annotated, Any, Literal

from engine.study.types.fields import Money, Part, Twelve, between, each_month
from engine.study.types.marks import KEEPS_DESIGN
from engine.study.types.origins import OfSize

Building = Literal[
    "home", "office", "shop", "supermarket", "restaurant", "hotel", "school", "clinic", "hospital", "warehouse",
    "factory", "level",
]  # fmt: skip
# When each kind that keeps working hours opens and closes, as its shape has them.
USUAL_HOURS = {
    "office": (8.0, 17.0),
    "shop": (9.0, 21.0),
    "supermarket": (7.0, 22.0),
    "restaurant": (6.0, 24.0),
    "school": (7.0, 17.0),
    "clinic": (6.0, 18.0),
    "warehouse": (8.0, 17.0),
    "factory": (6.0, 22.0),
}
TIMES_OF_USE = ("on_peak_kwh", "shoulder_kwh", "off_peak_kwh")
_Energy = Annotated[float, between(0, 1e12)]
_Power = Annotated[float, between(0, 1e9)]
_Hour = Annotated[float, between(0, 24)]


def energy_on_bill(has_whole: Any, whole_kwh: Any, parts_given: Any, parts_kwh: Any) -> tuple[Any, Any]:
    """Whether a bill gives its energy, and its kWh: as stated, or else the sum of two or three times of use.

    Of numbers, or of a workbook's cells. What is not given is 0.
    """
    is_from_parts = (1 - has_whole) * (parts_given > 1)
    return has_whole + is_from_parts > 0, whole_kwh + is_from_parts * parts_kwh


class Bills(Part):
    """Each list runs from January, with null for a month that is not known."""

    annual_kwh: _Energy | None = None
    annual_kwh_origin: OfSize = None
    energy_kwh: Twelve[_Energy | None] = each_month(None)
    # The same energy by time of use. The tariff's periods give the hours.
    on_peak_kwh: Twelve[_Energy | None] = each_month(None)
    shoulder_kwh: Twelve[_Energy | None] = each_month(None)
    off_peak_kwh: Twelve[_Energy | None] = each_month(None)
    peak_kw: Twelve[_Power | None] = each_month(None)
    peak_kva: Twelve[_Power | None] = each_month(None)  # for a month without the above
    power_factor: Annotated[float, between(0.3, 1)] = 0.95
    amount: Annotated[Twelve[Money | None], KEEPS_DESIGN] = each_month(None)
    metered_in_cuts: bool = True  # so that they leave out what the site would have used in its power cuts
    show_whole_use: bool = False  # beside an array that the site has, and not only what is bought
    building: Building = "office"
    air_conditioned: bool = True
    air_conditioned_origin: OfSize = None
    winter_rise: Annotated[float, between(0, 0.9)] = 0.0  # of midwinter's use over the mean, in months with no bill
    winter_rise_origin: OfSize = None
    # Null leaves each as the building's shape has it.
    days_per_week: Annotated[float, between(0, 7)] | None = None
    opens_h: _Hour | None = None
    closes_h: _Hour | None = None

    @property
    def keeps_hours(self) -> bool:
        return self.building in USUAL_HOURS

    @property
    def split_kwh(self) -> tuple[list[float | None], ...]:
        return self.on_peak_kwh, self.shoulder_kwh, self.off_peak_kwh

    @property
    def has_split(self) -> bool:
        return any(kwh is not None for months in self.split_kwh for kwh in months)

    @property
    def month_kwh(self) -> list[float | None]:
        """Each bill's energy, or None."""
        if not self.has_split:
            return self.energy_kwh
        parts = ([kwh for kwh in month if kwh is not None] for month in zip(*self.split_kwh, strict=True))
        months = zip(self.energy_kwh, parts, strict=True)
        found = (energy_on_bill(whole is not None, whole or 0.0, len(own), sum(own)) for whole, own in months)
        return [kwh if is_given else None for is_given, kwh in found]
