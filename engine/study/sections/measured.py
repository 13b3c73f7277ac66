"""What the plant made once it was built, to set against the study."""

from typing import Annotated

from engine.study.sections.system import Irradiation
from engine.study.types.fields import Part, Twelve, Years, between, each_month


class Measured(Part):
    """Each list runs from January, with null for a month that is not known."""

    energy_kwh: Twelve[Annotated[float, between(0, 1e12)] | None] = each_month(None)
    ghi_kwh_m2_d: Twelve[Irradiation | None] = each_month(None)
    year: Years = 1  # of the plant's life

    @property
    def has_energy(self) -> bool:
        return any(kwh is not None for kwh in self.energy_kwh)

    @property
    def has_weather(self) -> bool:
        """The irradiation is given for some month that was metered."""
        return any(None not in month for month in zip(self.energy_kwh, self.ghi_kwh_m2_d, strict=True))
