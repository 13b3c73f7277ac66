"""A plant as its equipment. The two methods see this, and not the kind of study that it came from."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Amount, Array
from engine.book import Book
from engine.caching import cached_property
from engine.plant.battery import Bank
from engine.plant.gensets import Generator
from engine.plant.power_cuts import PowerCuts
from engine.plant.pump_set import PumpSet

# A battery stands behind no more inverter than this, so that the standby vanishes with the battery.
INVERTER_KW_PER_KWH = 12.0


def standby_kw(book: Book, inverter_kw: Amount, battery_kwh: Amount) -> Amount:
    return book.input("inverter.standby") * book.minimum(inverter_kw, INVERTER_KW_PER_KWH * battery_kwh)


@dataclass(frozen=True)
class Connection:
    """The connection to the electricity grid."""

    absorption: float
    capacity_kw: float
    export_limit_kw: float
    cuts: PowerCuts | None
    has_tariff: bool
    has_own_meter: bool  # so the plant serves the load only in a power cut
    may_export: Array  # false in the hours whose own price is negative, when the array is turned down
    hourly_export_years: float  # after which exports have one price, and go on in every hour
    # How a battery behind it is run.
    seeks_lowest_bill: bool
    charges_battery: bool
    takes_from_battery: bool
    reserve: float  # the share of the usable charge kept for cuts
    knows_future: bool  # a plan for the lowest bill sees each hour beforehand, and needs no forecast


@dataclass(frozen=True)
class ArrayInverter:
    """The inverter of an array on the AC side."""

    power_kw: float
    efficiency: float

    def output_kw(self, array_kw: Array) -> Array:
        return np.minimum(array_kw * self.efficiency, self.power_kw)


@dataclass(frozen=True)
class Plant:
    array_kwp: float
    inverter_kw: float
    inverter_efficiency: float
    battery: Bank | None = None
    genset: Generator | None = None
    pump: PumpSet | None = None
    grid: Connection | None = None
    array_inverter: ArrayInverter | None = None  # with one, the other inverter is the battery's alone

    @cached_property
    def standby_kw(self) -> float:
        """What the inverter draws in every hour. With no battery it runs on the array alone, and sleeps at night."""
        return standby_kw(self.battery.book, self.inverter_kw, self.battery.nominal_kwh) if self.battery else 0.0

    def with_more_array(self, more_kwp: float) -> "Plant":
        """If the array has an inverter of its own, that grows by as much."""
        own = self.array_inverter
        larger = own and replace(own, power_kw=own.power_kw + more_kwp)
        return replace(self, array_kwp=self.array_kwp + more_kwp, array_inverter=larger)

    def battery_wear(self, discharged_kwh: Array) -> Array:
        """The share of a battery's life that each year uses, or zeros with no battery."""
        return self.battery.wear(discharged_kwh) if self.battery else np.zeros_like(discharged_kwh)
