"""Up to four studies side by side: their results, the inputs that differ, and their cash flows on one chart."""

from contextlib import suppress
from dataclasses import dataclass
from uuid import UUID

from django.http import QueryDict
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from engine import Study, StudyError
from engine.study import Currency, Exchange, converted
from pvproject.charts.model import Chart, Series
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat
from pvproject.phrases import listed, with_semicolons
from pvproject.projects.models import Role
from pvproject.projects.refusals import Refusal
from pvproject.sheets.declaring import key_figures
from pvproject.sheets.declaring.cells import output_text
from pvproject.sheets.declaring.lines import Cell
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import cell_of
from pvproject.sheets.declaring.wording import describe
from pvproject.sheets.edits.amounts import rate_in_words
from pvproject.sheets.edits.handover import named_study
from pvproject.sheets.edits.workspace import Workspace

MOST = 4
_COLOURS = ("navy", "sun", "blue", "green")
RESULTS = [
    key_figures.ARRAY,
    key_figures.BATTERY,
    key_figures.GENSET,
    key_figures.PUMP,
    key_figures.TANK,
    key_figures.DELIVERED,
    key_figures.WATER,
    key_figures.DEMAND_MET,
    key_figures.DAYS_SHORT,
    key_figures.FUEL,
    key_figures.INITIAL_COST,
    key_figures.PRICE_PER_KWP,
    key_figures.LIFE_CYCLE_COST,
    key_figures.BASE_LIFE_CYCLE_COST,
    key_figures.ENERGY_COST,
    key_figures.WATER_COST,
    *key_figures.RETURNS,
    *key_figures.NPV_BY_WAY,
    *key_figures.DEVELOPERS_NPV,
]


def ticked(query: QueryDict) -> list[UUID]:
    """The projects that an address asks to compare with."""
    try:
        found = list(dict.fromkeys(UUID(text) for text in query.getlist("with")))
    except ValueError:
        raise Refusal(_("There is no such project, or it is not shared with you."), 404) from None
    if len(found) >= MOST:
        raise Refusal(_("Up to {most} projects can be compared. Go back and untick some.").format(most=MOST))
    return found


@dataclass
class Comparison:
    spaces: list[Workspace]
    numbers: NumberFormat
    shows_inputs: bool = True

    @classmethod
    def of(cls, space: Workspace, others: list[UUID]) -> "Comparison":
        """The caller must be a member of each."""
        spaces = [Workspace.open(space.request, other, Role.VIEWER) for other in others]
        return cls([space, *spaces], space.numbers)

    @cached_property
    def states(self) -> list[State]:
        """In the first one's currency, where the studies have recorded a rate to it."""
        return [
            state_of(self._converted(study), space.document()["series"], numbers=self.numbers)
            for space, study in zip(self.spaces, self._studies, strict=True)
        ]

    @cached_property
    def _studies(self) -> list[Study]:
        return [space.study() for space in self.spaces]

    def _exchange(self, study: Study) -> Exchange | None:
        return Currency.of(study.finance).exchange_to(Currency.of(self._studies[0].finance))

    def _converted(self, study: Study) -> Study:
        wanted, exchange = self._studies[0].finance.currency, self._exchange(study)
        if exchange and study.finance.currency != wanted:
            with suppress(StudyError):  # an amount too large to convert stays in its own currency
                return converted(study, wanted, exchange.rate, exchange.drift)
        return study

    @property
    def currencies(self) -> list[str]:
        return [state.study.finance.currency for state in self.states]

    @property
    def headings(self) -> list[str]:
        """Each says its currency, unless they share one."""
        if len(set(self.currencies)) == 1:
            return self.names
        return [f"{name} ({currency})" for name, currency in zip(self.names, self.currencies, strict=True)]

    @cached_property
    def names(self) -> list[str]:
        return [retold(named_study(space).name) or _("Untitled project") for space in self.spaces]

    @property
    def warnings(self) -> list[str]:
        found = []
        for name, space in zip(self.names, self.spaces, strict=True):
            if space.what_if:
                found.append(
                    _("“{name}” has a reader's what-if changes, and is not the saved study.").format(name=name)
                )
            if space.labels_of(space.project.drafts | space.drafts):
                found.append(_("“{name}” has a cell to correct, so its results are out of date.").format(name=name))
            if space.standing.is_paused:
                words = _("“{name}” does not follow its original now, so it may rest on older figures.")
                found.append(words.format(name=name))
            elif space.standing.is_behind:
                words = _("“{name}” could not follow a change to its original, so its results are out of date.")
                found.append(words.format(name=name))
            if space.has_unsaved:
                found.append(
                    _("“{name}” has a change that is not saved, so its results are out of date.").format(name=name)
                )
        for name, study, shown in zip(self.names, self._studies, self.currencies, strict=True):
            if study.finance.currency != shown and (exchange := self._exchange(study)):
                rate = rate_in_words(study.finance.currency, shown, exchange, self.numbers)
                words = _("“{name}” is shown in {currency}, at the studies' own rate of {rate}.")
                found.append(words.format(name=name, currency=shown, rate=rate))
            if study.has_contract:
                words = _(
                    "“{name}” has a PPA or lease, which only the rows that name it count. The rest is for buying."
                )
                found.append(words.format(name=name))
        return found + self._unlike_terms

    @property
    def _unlike_terms(self) -> list[str]:
        finances, found = [state.study.finance for state in self.states], []
        if len(set(self.currencies)) > 1:
            found.append(_("These use different currencies, so compare them with care."))
        lives = [str(each.life_years) for each in finances]
        if len(set(lives)) > 1:
            words = _("These have different lives ({years} years), so their present values are not like for like.")
            found.append(words.format(years=with_semicolons(lives)))
        rates = [self.numbers.exact(round(100 * each.discount_rate, 2)) for each in finances]
        if len(set(rates)) > 1:
            words = _("These have different discount rates ({rates} %), so their present values are not like for like.")
            found.append(words.format(rates=with_semicolons(rates)))
        if len({state.study.method for state in self.states}) > 1:
            found.append(_("These use different methods, so compare them with care."))
        return found

    def result_cells(self) -> list[tuple[str, list[Cell | None]]]:
        rows = []
        for field in RESULTS:
            cells = [cell_of(state, field, field.key) if field.when(state.study) else None for state in self.states]
            units = dict.fromkeys(state.unit(field) for state in self.states if field.when(state.study))
            is_net = field is key_figures.DELIVERED and any(state.study.battery_may_import for state in self.states)
            label = key_figures.NET_OF_BATTERY if is_net else field.label
            if any(cells):
                rows.append((f"{label}, {listed(list(units), is_choice=True)}", cells))
        return rows

    @property
    def results(self) -> list[list[str]]:
        return [
            [label, *(output_text(cell, self.numbers) if cell else "–" for cell in cells)]
            for label, cells in self.result_cells()
        ]

    @property
    def inputs(self) -> list[list[str]]:
        rows = describe(*(state.document | {"name": ""} for state in self.states), numbers=self.numbers)
        return [row for row in rows if len(set(row[1:])) > 1]  # a conversion moves figures too small to show

    @property
    def is_in_todays_money(self) -> bool:
        return any(state.study.finance.has_high_inflation for state in self.states)

    @property
    def charts(self) -> list[Chart]:
        """One for each currency."""
        key = "finance.table.cumulative_real" if self.is_in_todays_money else "finance.table.cumulative"
        flows: list[list[float]] = [[] if state.is_unpriced(key) else state.value(key) for state in self.states]
        years = max(map(len, flows))
        series = [
            Series(name, flow + flow[-1:] * (years - len(flow)), colour, is_line=True)
            for name, flow, colour in zip(self.names, flows, _COLOURS, strict=False)
        ]
        by_currency: dict[str, list[Series]] = {}
        for currency, each in zip(self.currencies, series, strict=True):
            if each.values:
                by_currency.setdefault(currency, []).append(each)
        labels = [str(year) for year in range(years)]
        title = _("Year, in today's money") if self.is_in_todays_money else _("Year")
        return [Chart(currency, labels, lines, axis_title=title) for currency, lines in by_currency.items()]
