"""The loads that a file gives."""

from dataclasses import dataclass, field
from typing import Any

from engine.messages import Message
from engine.readers.choices import Reading
from engine.study.sections.bills import Bills
from engine.study.sections.series import HourlyLoad

_ON_A_BILL = {"energy_kwh", "on_peak_kwh", "shoulder_kwh", "off_peak_kwh", "peak_kw", "peak_kva", "amount"}


@dataclass(frozen=True, kw_only=True)
class Loads(Reading):
    """An appliance list, as rows of a study's `loads`, or a year of hours."""

    source: Message
    rows: list[dict[str, Any]] = field(default_factory=list)
    hourly: HourlyLoad | None = None
    bills: Bills | None = None  # that the hours were made from

    def to_dict(self) -> dict[str, Any]:
        return {
            "power_kw": list(self.hourly.power_kw) if self.hourly else None,
            "peak_kw": list(self.hourly.peak_kw) if self.hourly and self.hourly.peak_kw else None,
            "loads": self.rows or None,
            "bills": self.bills.model_dump(include=_ON_A_BILL) if self.bills else None,
            "source": str(self.source),
            "warnings": self.warnings_in_english,
        }
