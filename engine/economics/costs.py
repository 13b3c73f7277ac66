"""The cost rows, priced at the design's sizes and use, in year-0 money."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, get_args

from engine.arrays import Amount
from engine.book import Book, once
from engine.economics.output import Output
from engine.economics.timeline import Timeline, exchange_index
from engine.economics.wear import BATTERY_BASES, Fleet, Wear, worth_of_last
from engine.number_book import NumberBook
from engine.plant.expansion import added_units
from engine.study import CostBasis, Fuel, Study
from engine.study.sections.money import PARTS, PeriodicCost

INITIAL, ANNUAL, PERIODIC = "costs.initial.*", "costs.annual.*", "costs.periodic.*"
_FUELS = get_args(Fuel)
_PART_NUMBERS = {part: number for number, part in enumerate(PARTS, 1)}
_NO_PARTS = [basis for basis in get_args(CostBasis) if basis not in PARTS]


class Rows(NamedTuple):
    """A figure for each row of a list of costs."""

    unit_cost: Amount
    units: Amount
    amount: Amount


class Renewals(NamedTuple):
    by_year: Amount = 0.0
    salvage: Amount = 0.0


@dataclass(frozen=True)
class GensetCosts:
    """Of the rows that follow a genset's size or its running hours."""

    upkeep_by_year: Amount = 0.0
    replacements_by_year: Amount = 0.0  # less the salvage, in the final year
    salvage: Amount = 0.0

    def plus(self, part: "GensetCosts", by_year: Amount, at_the_end: Amount) -> "GensetCosts":
        """With these multiples of a part of them added."""
        return GensetCosts(
            self.upkeep_by_year + part.upkeep_by_year * by_year,
            self.replacements_by_year + part.replacements_by_year * by_year,
            self.salvage + part.salvage * at_the_end,
        )


def if_same_fuel(book: Book, amount: Amount) -> Amount:
    """The amount if the genset burns the base case's fuel, and otherwise 0."""
    same = {fuel: book.where(book.chosen("base_case.fuel", fuel), amount, 0.0) for fuel in _FUELS}
    return book.choose("genset.fuel", same)


def _is_built(book: Book, sizes: Mapping[str, Amount]) -> Amount:
    """1, or 0 where nothing is added to an array that the site has. Then no lump sum is paid or received."""
    if not book.study.owns_array:
        return 1.0
    added = sizes["battery_kwh"] + (0.0 if book.study.owns_genset else sizes["genset_kw"])
    return book.step("is_built", book.where(added > 0, 1.0, 0.0))


class CostAnalysis:
    """Making one prices every row."""

    def __init__(self, time: Timeline, sizes: Mapping[str, Amount], quotes: Amount, output: Output, wear: Wear) -> None:
        book, study = time.book, time.book.study
        self.book, self.time, self.output, self.wear, self.quotes = book, time, output, wear, quotes
        self.is_built = _is_built(book, sizes)
        self.sizes = {"item": self.is_built, **sizes} | dict.fromkeys(study.owned_sizes, 0.0)
        # Later connections and the expansion, by the size that a row follows: how much more is in service each year.
        added = added_units(study, len(time.year) - 1).items()
        self.added = {size: book.constant("added", units, size=size) for size, units in added if units.any()}

        # A genset that the site has is not paid for again.
        self.initial_rows = self._priced(INITIAL, self.sizes | {"genset_kw": 0.0} if study.owns_genset else self.sizes)
        self.spent = book.step("spent", book.maximum(self.initial_rows.amount, 0))
        self.arrays_extra = self._arrays_extra() if study.more_arrays and not study.owns_array else 0.0
        # On the costs alone: a credit does not make a project less likely to overrun.
        contingency = (book.total(self.spent) + self.arrays_extra) * book.input("costs.contingency")
        self.contingency = book.result("costs.groups.contingency.amount", contingency)
        initial = book.total(self.initial_rows.amount) + self.arrays_extra + self.contingency
        self.initial = book.result("costs.initial_total", initial)

        self.fuel_price = self._fuel_price() if study.has_genset else 0.0
        self.annual_rows = self._priced(ANNUAL, self.sizes | {"genset_hours": book.at(output.genset_hours, 1)})
        self.upkeep = book.result("costs.upkeep", book.total(self.annual_rows.amount))  # in the first year
        self.periodic_rows = self._periodic_rows()
        if study.costs.periodic:
            self._find_lives()

        self.expands = bool(self.added.keys() - {"connections"})
        self.expansion_price = book.or_zero(book.input("expansion.price")) if self.expands else 0.0

        self._spread_over_years()
        if study.prices_in_foreign_currency:
            self._follow_exchange_rate()
        self.salvage: Amount = book.result("costs.salvage_value", self.salvage)

    def if_built(self, key: str) -> Amount:
        """A lump sum that comes with the project."""
        amount = self.book.input(key)
        return amount * self.is_built if self.book.study.owns_array else amount

    def _spread_over_years(self) -> None:
        book, study, output = self.book, self.book.study, self.output
        self.cost_of_adding = self._cost_of_adding()
        self.later_by_year = self._later() if self.added else 0.0
        self.per_running_hour = (
            self._per_unit("annual", "genset_hours", self.annual_rows.unit_cost) if study.has_genset else 0.0
        )
        self.annual_by_year = self._annual()
        self.periodic_by_year, self.salvage = self._periodic() if study.costs.periodic else Renewals()

        # What a genset that the site has would cost without the project and, on grid, what it costs with it.
        self.todays_genset = self.back_up = GensetCosts()
        if study.has_genset_today:
            self.todays_genset = self._genset_costs(
                book.section("todays_genset"), output.base_hours, output.base_hours_by_genset
            )
        if study.backs_up_today:
            self.back_up = self._genset_costs(book.section("back_up"), output.genset_hours, output.hours_by_genset)

    def _follow_exchange_rate(self) -> None:
        """The foreign rows are spread over the years again, alone, to add what they gain on local prices."""
        book, part = self.book.section("foreign_rows"), copy(self)

        def is_foreign(row: str) -> Amount:
            return book.step("is_foreign", book.where(book.chosen(f"{row}.is_foreign", True), 1, 0))

        def only(rows: Rows, kept: Amount) -> Rows:
            return Rows(rows.unit_cost * kept, rows.units, book.step("foreign_amount", rows.amount * kept))

        initial, periodic = is_foreign(INITIAL), is_foreign(PERIODIC)
        periodic = book.maximum(periodic, self._own_or_quoted(0, lambda: initial))
        part.book, part.initial_rows = book, only(self.initial_rows, initial)
        part.annual_rows, part.periodic_rows = (
            only(self.annual_rows, is_foreign(ANNUAL)),
            only(self.periodic_rows, periodic),
        )
        part.upkeep, part.expansion_price = book.total(part.annual_rows.amount), 0.0
        part._spread_over_years()

        prices = (1 + book.input("finance.foreign_inflation")) ** book.year * exchange_index(self.book)
        gain = book.step("gain_on_local_prices", prices / self.time.inflated - 1)
        last_gain = book.in_year(gain, self.time.last)
        self.annual_by_year = self.annual_by_year + part.annual_by_year * gain
        self.periodic_by_year = self.periodic_by_year + part.periodic_by_year * gain
        self.salvage = self.salvage + part.salvage * last_gain
        if self.added:
            self.later_by_year = book.step("later_investment", self.later_by_year + part.later_by_year * gain)
        if book.study.has_genset_today:
            self.todays_genset = self.todays_genset.plus(part.todays_genset, gain, last_gain)
        if book.study.backs_up_today:
            self.back_up = self.back_up.plus(part.back_up, gain, last_gain)

    def _priced(self, row: str, sizes: Mapping[str, Amount]) -> Rows:
        book = self.book
        unit_cost, units = book.input(f"{row}.unit_cost"), book.result(f"{row}.units", self._units(row, sizes))
        return Rows(unit_cost, units, book.result(f"{row}.amount", unit_cost * units))

    def _units(self, row: str, sizes: Mapping[str, Amount]) -> Amount:
        return self.book.input(f"{row}.quantity") * self.book.choose(f"{row}.per", sizes)

    def _per_unit(self, kind: str, size: str, unit_costs: Amount) -> Amount:
        """What the rows that follow this size cost for each unit of it."""
        book, row = self.book, f"costs.{kind}.*"
        by_row = book.where(book.chosen(f"{row}.per", size), unit_costs * book.input(f"{row}.quantity"), 0)
        return book.total(book.step(f"{kind}_per_unit", by_row, size=size))

    # Initial costs.

    def _arrays_extra(self) -> Amount:
        book = self.book
        extras = book.input("more_arrays.*.power_kwp") * book.input("more_arrays.*.extra_cost_per_kwp")
        return book.result("costs.arrays_extra", book.total(book.step("array_extras", extras)))

    def _cost_of_adding(self) -> dict[str, Amount]:
        """One more unit of each size that grows, with contingency. An expansion's own price takes the rows' place."""
        book, unit_cost = self.book, self.initial_rows.unit_cost

        def of(size: str) -> Amount:
            rows = self._per_unit(
                "initial", size, unit_cost + book.maximum(unit_cost, 0) * book.input("costs.contingency")
            )
            return rows if size == "connections" else book.where(book.is_number(book.input("expansion.price")), 0, rows)

        return {size: of(size) for size in self.added}

    def _later(self) -> Amount:
        """What is added is paid for in the year before it serves."""
        book, time = self.book, self.time
        built = sum(self.cost_of_adding[size] * units for size, units in self.added.items())
        if self.expands:
            built = built + book.where(time.year >= book.study.expansion.year, self.expansion_price, 0)
        built = book.step("cost_of_added", built)
        next_year = book.joined(book.taken(built, slice(1, None)) - book.taken(built, slice(-1)), 0)
        return book.step("later_investment", next_year * book.where(time.year < time.last, 1, 0))

    # Annual costs.

    def _fuel_price(self) -> Amount:
        book = self.book
        followed = if_same_fuel(book, book.input("base_case.fuel_price"))
        return book.result("costs.fuel_price", book.optional("genset.fuel_price", followed))

    def _annual(self) -> Amount:
        yearly, hours = self.upkeep, self.output.genset_hours
        if self.book.study.has_genset:
            yearly = yearly + self.book.times(self.per_running_hour, lambda: hours - self.book.at(hours, 1))
        for size, units in self.added.items():
            yearly = yearly + self._per_unit("annual", size, self.annual_rows.unit_cost) * units
        return yearly * self.time.running

    # Periodic costs.

    def _own_or_quoted(self, own: Amount, quoted: Callable[[], Amount]) -> Amount:
        """For each periodic row: its own figure, or that of the initial row whose price it follows."""
        if self.quotes is None:
            return own
        return self.book.where(self.quotes > 0, self.book.pick(quoted(), self.quotes), own)

    def _periodic_rows(self) -> Rows:
        """One that follows a quote renews that whole row, whatever the quote is per."""
        book, stated = self.book, self.book.input(f"{PERIODIC}.unit_cost")
        price = self._own_or_quoted(book.or_zero(stated), lambda: self.initial_rows.unit_cost)
        price = price * book.where(book.is_number(stated), 1, book.input(f"{PERIODIC}.price_share"))
        size = self._own_or_quoted(
            book.choose(f"{PERIODIC}.per", self.sizes),
            lambda: book.step("quoted_units", self._units(INITIAL, self.sizes)),
        )
        units = book.result(f"{PERIODIC}.units", book.input(f"{PERIODIC}.quantity") * size)
        price = book.result(f"{PERIODIC}.unit_cost_used", price)
        return Rows(price, units, book.result(f"{PERIODIC}.amount", price * units))

    def _find_lives(self) -> None:
        """A row with no interval follows the battery's life, if not the genset's."""
        book = self.book
        self.has_interval = book.is_number(book.input(f"{PERIODIC}.every_years"))
        has_life = book.is_number(book.input("genset.life_hours"))
        self.follows_genset = book.both(book.chosen(f"{PERIODIC}.per", "genset_kw"), has_life)
        self.battery = self.wear.of_battery()
        self.genset = self._fleet(book.section("genset"), self.output.hours_by_genset)
        worn_out = book.where(self.follows_genset, self.genset.interval_years, self.battery.interval_years)
        self.intervals = book.result(f"{PERIODIC}.interval_years", book.optional(f"{PERIODIC}.every_years", worn_out))

    def _periodic(self) -> Renewals:
        first = self._renewals(self.book, self.periodic_rows.amount, self.genset)
        renewals = [first, *map(self._renewals_of_added, self.added)]
        return Renewals(sum(each.by_year for each in renewals), sum(each.salvage for each in renewals))

    def _fleet(self, book: Book, hours: Sequence[Amount]) -> Fleet:
        return Fleet.of(book, self.sizes["genset_kw"], book.study.more_gensets, hours, self.wear.of_genset)

    def _renewals(self, book: Book, amounts: Amount, genset: Fleet) -> Renewals:
        """For an amount in each periodic row."""
        stated = book.step("at_stated_interval", book.where(self.has_interval, amounts, 0))
        by_year, salvage = self.wear.at_stated_intervals(stated)
        when_worn = book.step("when_worn_out", amounts - stated)
        with_genset = book.total(book.step("with_genset", book.where(self.follows_genset, when_worn, 0)))
        with_battery = book.step("with_battery", book.total(when_worn) - with_genset)
        by_year = by_year + with_battery * self.battery.by_year + with_genset * genset.by_year

        @cache
        def paid_for_gensets() -> Amount | None:
            # Where both cases have it, what counts is the wear that it is spared.
            return None if book.study.has_genset_today else self._paid("genset", ("genset_kw",))

        def left_of_battery() -> Amount:
            return worth_of_last(book, self.battery, with_battery, self._paid("battery", BATTERY_BASES))

        salvage = (
            salvage
            + genset.salvage(book, with_genset, paid_for_gensets)
            + book.times(self.battery.salvage, left_of_battery)
        )
        return Renewals(by_year, salvage)

    def _paid(self, part: str, sizes: tuple[str, ...]) -> Amount:
        """In year 0, by the rows that follow these sizes."""
        is_its = sum(self.book.chosen(f"{INITIAL}.per", size) for size in sizes)
        return self.book.total(self.book.step(f"paid_for_{part}", is_its * self.spent))

    def _renewals_of_added(self, size: str) -> Renewals:
        """Connections are renewed along with the first ones. An expansion's parts have lives of their own."""
        book, units = self.book.section("added", size=size), self.added[size]
        bought_in = 0 if size == "connections" else book.study.expansion.year - 1
        is_its = book.where(book.chosen(f"{PERIODIC}.per", size), 1, 0)

        def quoted_per(basis: str) -> Amount:
            rows = book.where(book.chosen(f"{INITIAL}.per", basis), book.input(f"{INITIAL}.quantity"), 0)
            return book.step("quoted_units", rows)

        per_unit = self._own_or_quoted(is_its, lambda: quoted_per(size))
        if size != "connections":  # a lump sum was for the first size, and what is added is renewed in proportion
            items = self._own_or_quoted(0, lambda: quoted_per("item"))
            per_unit = per_unit + is_its * items * book.ratio(1, self.sizes[size], 0)
        amounts = book.step(
            "periodic_per_added", self.periodic_rows.unit_cost * book.input(f"{PERIODIC}.quantity") * per_unit
        )
        stated = book.step("at_stated_interval", book.where(self.has_interval, amounts, 0))
        by_year, salvage = self.wear.at_stated_intervals(stated, bought_in)
        battery = self.wear.of_battery(bought_in) if bought_in else self.battery
        with_battery = book.total(book.step("when_worn_out", amounts - stated))
        salvage = salvage + battery.salvage * worth_of_last(book, battery, with_battery)
        by_year = book.step("renewals", units * (by_year + with_battery * battery.by_year))
        return Renewals(by_year, book.in_year(units, self.time.last) * salvage)

    def _genset_costs(self, book: Book, hours: Amount, by_genset: Sequence[Amount]) -> GensetCosts:
        """If they run for these hours, together and each."""

        def per_kw(kind: str, rows: Rows) -> Amount:
            return book.step(
                f"{kind}_rows", book.where(book.chosen(f"costs.{kind}.*.per", "genset_kw"), rows.amount, 0)
            )

        upkeep = self.per_running_hour * hours + book.total(per_kw("annual", self.annual_rows)) * self.time.running
        if not book.study.costs.periodic:
            return GensetCosts(upkeep)
        by_year, salvage = self._renewals(book, per_kw("periodic", self.periodic_rows), self._fleet(book, by_genset))
        salvage = book.step("salvage", salvage)
        return GensetCosts(upkeep, book.step("renewals", by_year - self.time.at_the_end(salvage)), salvage)


# Which initial row each periodic row takes its price from.


class Priced(NamedTuple):
    unit_cost: float
    quantity: float
    per: CostBasis


def quotes_followed(book: Book) -> Amount | None:
    """For each periodic row, the number from 1 of the initial row whose price it follows, or 0. None if none can."""
    costs = book.study.costs
    if not costs.initial or not costs.periodic:
        return None

    def followed(at: int) -> Amount:
        has_own_price = book.is_number(book.input(f"costs.periodic.{at}.unit_cost"))
        return book.times(book.where(has_own_price, 0, 1), lambda: _quote_number(book, at))

    numbers = book.step("quote_followed", book.joined(*map(followed, range(len(costs.periodic)))))
    return numbers if book.matters(numbers) else None


def _quote_number(book: Book, at: int) -> Amount:
    """Of the initial row that this periodic row names or, failing that, of the first that prices the same part."""
    costs = book.study.costs

    def alike() -> Amount:
        parts_priced, parts_renewed = _parts(book)
        return book.place_of(parts_priced, book.at(parts_renewed, at))

    if (named := costs.named_by(costs.periodic[at])) is None:
        return alike()
    # In a workbook, that row may be renamed.
    return book.choose(f"costs.initial.{named}.name", {costs.initial[named].name: named + 1, None: alike})


@once
def _parts(book: Book) -> tuple[Amount, Amount]:
    """As numbers, what each initial row prices and each periodic row renews. A row that is for no part matches none."""
    part = book.choose("costs.initial.*.per", _PART_NUMBERS | dict.fromkeys(_NO_PARTS, 0))
    renewed = book.choose("costs.periodic.*.per", _PART_NUMBERS | dict.fromkeys(_NO_PARTS, -1))
    has_price = book.input("costs.initial.*.unit_cost") > 0
    return book.step("part_priced", book.where(has_price, part, 0)), book.step("part_renewed", renewed)


def quote_for(study: Study, row: PeriodicCost) -> int | None:
    """The place of the initial row that it would follow, if it had no price of its own."""
    number = _quote_number(NumberBook(study), study.costs.periodic.index(row))
    return number - 1 if number else None


def price_of(study: Study, row: PeriodicCost) -> Priced:
    """One that follows a quote renews that whole row, whatever the quote is per."""
    at = quote_for(study, row) if row.unit_cost is None else None
    if at is None:
        return Priced(row.unit_cost or 0.0, row.quantity, row.per)
    quote = study.costs.initial[at]
    return Priced(quote.unit_cost * row.price_share, row.quantity * quote.quantity, quote.per)
