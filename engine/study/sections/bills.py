"""The load as a client knows it: a yearly total or twelve bills, and a kind of building."""

from typing import Annotated, Literal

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
        """Each bill's energy: as stated, or else the sum of its times of use, if it gives two or three."""
        parts = ([kwh for kwh in month if kwh is not None] for month in zip(*self.split_kwh, strict=True))
        return [
            sum(own) if whole is None and len(own) > 1 else whole
            for whole, own in zip(self.energy_kwh, parts, strict=True)
        ]
