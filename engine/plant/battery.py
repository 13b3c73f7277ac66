"""A battery: how much of its rating can be used (our approximation of RETScreen's Fig. 15), and how it wears."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import inf

from engine.arrays import Amount
from engine.book import Book, once

# Lead-acid's typical cycle life is for this depth of discharge, and goes inversely with the depth.
LEAD_ACID_DEPTH = 0.5


@dataclass(frozen=True)
class Chemistry:
    """Capacity against the 25 °C, 20-hour rating. docs/method.md gives the sources."""

    by_hours: dict[float, float]
    by_temp_c: dict[float, float]
    # Our own round figures, which a study can override.
    max_charge_per_h: float
    max_discharge_per_h: float
    cycle_life: float
    calendar_life_years: float


_LEVEL = {1.0: 1.0, 100.0: 1.0}
CHEMISTRIES = {
    "lead_acid": Chemistry(
        {5: 0.82, 10: 0.92, 20: 1, 48: 1.07, 100: 1.11},
        {-60: 0, -27.7: 0.37, -18.3: 0.51, -8.7: 0.62, 4.4: 0.77, 10: 0.84, 15.6: 0.90, 25: 1},
        0.25,
        1,
        1500,
        10,
    ),
    "nicd": Chemistry(_LEVEL, {-60: 0.3, -20: 0.65, 20: 1}, 0.25, 1, 2000, 20),
    "lifepo4": Chemistry(_LEVEL, {-60: 0.32, -20: 0.72, -10: 0.82, 0: 0.89, 10: 0.93, 25: 1}, 0.5, 1, 4500, 15),
    "ideal": Chemistry(_LEVEL, _LEVEL, inf, inf, 1e6, 100),
}


def battery_temp_c(book: Book) -> Amount:
    temp_c = book.optional("battery.temperature_c", book.input("site.air_temp_c"))
    return book.column("Battery temperature, °C", temp_c, 12)


def _of_chemistry(book: Book, amount: Callable[[Chemistry], Amount]) -> Amount:
    return book.choose("battery.chemistry", {name: partial(amount, each) for name, each in CHEMISTRIES.items()})


@once
def usable_fraction(book: Book) -> Amount:
    """f_B of eq. 42 for each month, at a discharge that lasts the days of autonomy."""
    hours, temp_c = 24 * book.input("battery.autonomy_days"), battery_temp_c(book)
    by_rate = book.step("Battery rate factor", _of_chemistry(book, lambda its: book.interpolate(hours, its.by_hours)))
    by_cold = _of_chemistry(book, lambda its: book.interpolate(temp_c, its.by_temp_c))
    return book.step("Usable fraction (eq. 42)", by_rate * by_cold)


@once
def cycle_life(book: Book) -> Amount:
    """The cycles that it lasts, at the maximum depth of discharge."""
    typical = {name: each.cycle_life for name, each in CHEMISTRIES.items()}
    typical["lead_acid"] *= LEAD_ACID_DEPTH / book.input("battery.max_depth_of_discharge")
    cycles = book.optional("battery.cycle_life", book.choose("battery.chemistry", typical))
    return book.result("battery.rated_cycle_life", cycles)


@once
def calendar_life_years(book: Book) -> Amount:
    years = book.optional("battery.calendar_life_years", _of_chemistry(book, lambda its: its.calendar_life_years))
    return book.result("battery.rated_calendar_life_years", years)


def yearly_wear(book: Book, cycling: Amount, calendar_life_years: Amount) -> Amount:
    """The share of its life that a year uses: by its cycles or by its age, whichever is more."""
    return book.maximum(cycling, 1 / calendar_life_years)


def fastest_kw(nominal_kwh: float, stated_kw: float | None, stated_per_h: float | None, typical_per_h: float) -> float:
    """The lower of the limits that the user states, or else the chemistry's."""
    if stated_per_h is not None:
        return min(stated_per_h * nominal_kwh, inf if stated_kw is None else stated_kw)
    if stated_kw is not None:
        return stated_kw
    return typical_per_h * nominal_kwh if nominal_kwh else 0.0


@dataclass(frozen=True)
class Bank:
    """A battery of a given size."""

    book: Book
    nominal_kwh: Amount
    max_depth: Amount
    efficiency: Amount  # of the round trip
    controller_efficiency: Amount
    cycle_life: Amount
    calendar_life_years: Amount
    # By month, since a cold battery holds less.
    usable_fraction: Amount
    usable_kwh: Amount  # between full and the lowest charge allowed, when new

    @classmethod
    def of(cls, book: Book, nominal_kwh: Amount) -> "Bank":
        depth, usable = book.input("battery.max_depth_of_discharge"), usable_fraction(book)
        return cls(
            book,
            nominal_kwh,
            depth,
            book.input("battery.efficiency"),
            book.input("battery.controller_efficiency"),
            cycle_life(book),
            calendar_life_years(book),
            usable,
            book.step("Usable storage, kWh", nominal_kwh * usable * depth),
        )

    def cycles(self, discharged_kwh: Amount) -> Amount:
        """Counted as full cycles to the maximum depth of discharge."""
        return self.book.ratio(discharged_kwh, self.nominal_kwh * self.max_depth)

    def cycling(self, discharged_kwh: Amount) -> Amount:
        """The share of its cycle life that this uses."""
        return self.cycles(discharged_kwh) / self.cycle_life

    def wear(self, discharged_kwh: Amount) -> Amount:
        return yearly_wear(self.book, self.cycling(discharged_kwh), self.calendar_life_years)

    # What only the hourly method needs.

    @property
    def fade(self) -> float:
        return self.book.study.battery.fade

    @property
    def max_charge_kw(self) -> float:
        battery = self.book.study.battery
        typical_per_h = CHEMISTRIES[battery.chemistry].max_charge_per_h
        return fastest_kw(self.nominal_kwh, battery.power_kw, battery.max_charge_per_h, typical_per_h)

    @property
    def max_discharge_kw(self) -> float:
        battery = self.book.study.battery
        typical_per_h = CHEMISTRIES[battery.chemistry].max_discharge_per_h
        return fastest_kw(self.nominal_kwh, battery.power_kw, battery.max_discharge_per_h, typical_per_h)
