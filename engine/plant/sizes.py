"""The sizes that go into either method."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import Book
from engine.plant.datasheet import bus_voltage_v, module_w
from engine.plant.loads.village import village_of
from engine.plant.module import module_of


@dataclass(frozen=True)
class Sizes:
    """The design as built: what the user stated, else the suggestion; 0 for what the system lacks."""

    array_kwp: Amount
    array_m2: Amount
    battery_ah: Amount
    battery_kwh: Amount
    modules: Amount
    batteries: Amount
    inverter_kw: Amount
    array_inverter_kw: Amount  # of an array on the AC side
    genset_kw: Amount = 0.0
    pump_kw: Amount = 0.0
    tank_m3: Amount = 0.0
    connections: Amount = 0.0  # in the first year
    customers: Amount = 0.0  # all who are to be connected

    @classmethod
    def of(cls, book: Book, array_kwp: Amount, battery_kwh: Amount, **rest: Amount) -> "Sizes":
        study, village, voltage_v = book.study, village_of(book.study), book.input("battery.voltage_v")
        battery_ah = book.result("sizes.battery_ah", battery_kwh * 1000 / voltage_v)
        unit_v, unit_ah = (book.input(f"bill_of_materials.battery_unit_{unit}") for unit in ("v", "ah"))
        in_series = book.count(bus_voltage_v(book) / unit_v)
        in_parallel = book.count(1000 * battery_kwh / (in_series * unit_v * unit_ah))
        return cls(
            array_kwp=array_kwp,
            array_m2=book.result("sizes.array_m2", array_kwp / module_of(book).efficiency),
            battery_ah=battery_ah,
            battery_kwh=battery_kwh,
            modules=book.result("sizes.modules", book.count(1000 * array_kwp / module_w(book))),
            batteries=book.result("sizes.batteries", in_series * in_parallel),
            connections=float(village.connected[1].sum()) if village else 0.0,
            customers=float(sum(row.count for row in study.customers)) if village else 0.0,
            **rest,
        )


def stated_kwp(book: Book, otherwise: Amount) -> tuple[Amount, Amount]:
    """The power of the first array, which may be left empty, and that of them all."""
    first_kwp = book.optional("array.power_kwp", otherwise)
    if not book.study.more_arrays:
        return (array_kwp := book.result("sizes.array_kwp", first_kwp)), array_kwp
    first_kwp = book.result("arrays.0.power_kwp", first_kwp)
    return first_kwp, book.result("sizes.array_kwp", first_kwp + book.total(book.input("more_arrays.*.power_kwp")))


def stated_battery_kwh(book: Book, otherwise: Amount) -> Amount:
    ah = book.input("battery.capacity_ah")
    from_ah = book.where(book.is_number(ah), ah * book.input("battery.voltage_v") / 1000, otherwise)
    return book.optional("battery.capacity_kwh", from_ah)
