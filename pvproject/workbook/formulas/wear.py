"""When a part that wears out is replaced: the formulas' form of engine/economics/wear.py."""

from dataclasses import replace

from engine.book import Book
from engine.economics import Replacements, Timeline
from engine.study import MAX_YEARS
from pvproject.workbook.formulas.expr import AND, IF, INT, MAX, MIN, MOD, ROUNDUP, SUMPRODUCT, Expr, N, each, stack


def _lives_begun(lives_used: Expr) -> Expr:
    return MAX(ROUNDUP(lives_used - 1e-9, 0), 1)


class WearInFormulas:
    def __init__(self, time: Timeline, battery_wear: Expr) -> None:
        self.time, self.book, self.battery_wear = time, time.book, battery_wear

    def of_battery(self, bought_in: int = 0) -> Replacements:
        return self.of_part(
            self.book.section("added_battery" if bought_in else "battery"), self.battery_wear, bought_in
        )

    def of_genset(self, book: Book, hours_by_year: Expr) -> Replacements:
        """At whole years, none is bought once the power cuts have ended."""
        schedule = self.of_part(book, book.ratio(hours_by_year, N(book.input("genset.life_hours"))))
        last_year = book.study.grid.outage_years
        if not book.study.has_cuts or last_year is None:
            return schedule
        at_whole_years = IF(book.year < last_year, schedule.by_year, 0)
        by_year = IF(book.chosen("costs.salvage", True), schedule.by_year, at_whole_years)
        return replace(schedule, by_year=book.step("replacements_in_cuts", by_year))

    def of_part(self, book: Book, wear: Expr, bought_in: int = 0) -> Replacements:
        time, with_salvage = self.time, book.chosen("costs.salvage", True)
        in_use = IF(time.year > bought_in, time.running, 0) if bought_in else time.running
        wear, age = book.step("wear", wear * in_use), time.year - bought_in
        whole_years = MAX(MIN(INT(book.ratio(1, wear[bought_in + 1], MAX_YEARS) + 1e-9), MAX_YEARS), 1)
        whole_years = book.step("whole_years", whole_years)
        falls_due = IF(AND(MOD(age, whole_years).equals(0), age > 0, time.year < time.last), 1, 0)
        used, next_wear = book.step("lives_used", book.to_date(wear)), stack(wear[1:], 0)
        in_all, due = book.step("lives_used_in_all", book.total(wear)), INT(used + 1e-12)
        reach = book.step("lives_used_a_year_on", used - due + next_wear)
        area = INT(reach) * (INT(reach) - 1) / 2 + INT(reach) * (reach - INT(reach))
        booked = IF(time.year >= time.last, _lives_begun(in_all) - 1, due + book.ratio(area, next_wear))
        to_date = book.step("replacements_to_date", stack([0] * (bought_in + 1), booked[bought_in + 1 :]))
        mean_interval = MIN(book.ratio(time.last, in_all, MAX_YEARS), MAX_YEARS)
        return Replacements(
            book.step("replacements", IF(with_salvage, book.increments(to_date), falls_due)),
            book.step("life_left", IF(with_salvage, _lives_begun(in_all) - in_all, 0)),
            book.step("interval", IF(with_salvage, mean_interval, whole_years)),
            is_replaced=_lives_begun(in_all) > 1,
        )

    def at_stated_intervals(self, amounts: Expr, bought_in: int = 0) -> tuple[Expr, Expr]:
        book, time = self.book, self.time
        # This has a figure in every row, and the rows that state none have no amount.
        every = book.input("costs.periodic.*.interval_years")
        ages = book.step("age_of_added", time.year - bought_in) if bought_in else time.year
        lives_used = (time.last - bought_in) / every

        def due(age: Expr) -> Expr:
            return SUMPRODUCT(amounts.whole * (INT(age / every.whole) * every.whole).equals(age))

        left = book.step("its_salvage", IF(every < time.last, amounts * (_lives_begun(lives_used) - lives_used), 0))
        salvage = IF(book.chosen("costs.salvage", True), book.total(left), 0)
        return IF(AND(ages > 0, time.year < time.last), each(due, ages), 0), salvage
