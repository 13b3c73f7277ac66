"""Everything that a sheet is drawn from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from engine import Results, Study
from engine.data_folder import ENGLISH
from engine.messages import Message
from engine.study import FUELS_SOLD
from pvproject.languages.catalogues import language
from pvproject.languages.retelling import retold
from pvproject.languages.units import shown_unit, singular
from pvproject.library.samples import samples_in
from pvproject.number_format import NumberFormat
from pvproject.phrases import StudysLanguage, as_count
from pvproject.projects.document import Document, get, has
from pvproject.projects.last_search import changed_since
from pvproject.projects.refusals import Refusal
from pvproject.sheets.declaring.fields import Field

# Warns of what only the application knows to be amiss.
Check = Callable[["State"], Iterable[Message]]
_TIER_UNITS = {"kwh": "kWh/month", "kwh_per_day": "kWh/day", "kwh_per_kw": "kWh/kW"}


class Unpriced(Refusal):
    """A block that meets this is left off its sheet, and a tool says why it cannot run."""

    def __init__(self) -> None:
        super().__init__(_("First enter what the sheets ask for: this rests on it."), 409)


@dataclass(frozen=True)
class State:
    """Made by `registry.state_of`."""

    study: Study
    document: Document
    evaluation: Results
    results: dict[str, Any]  # the same as JSON, by the keys that the sheets name
    checks: Sequence[Check]
    numbers: NumberFormat = NumberFormat()
    drafts: dict[str, dict[str, str]] = field(default_factory=dict)
    readings: dict[str, str] = field(default_factory=dict)  # how an ambiguous number was just understood
    included: frozenset[str] = frozenset()  # the sheets whose extra results are here

    def including(self, slug: str, extra_results: dict[str, Any]) -> "State":
        sections = {name: self.results.get(name, {}) | extra for name, extra in extra_results.items()}
        return replace(self, results=self.results | sections, included=self.included | {slug})

    def value(self, key: str) -> Any:
        """A result or an input: no key names both. Raises Unpriced for a result that waits for a price."""
        if self.is_unpriced(key):
            raise Unpriced
        try:
            found = get(self.results, key)
        except KeyError:
            return get(self.document, key)
        return (
            (self._reason(key) or retold(found)) if isinstance(found, str) else found
        )  # `results` holds it in English

    def is_unpriced(self, key: str) -> bool:
        return self.evaluation.missing_prices.leave_undefined(key)

    def note(self, key: str) -> str:
        """The words beside a result, which stand in for it when it is undefined."""
        if self.is_unpriced(key):
            return _("needs a demand") if self.evaluation.missing_prices.on("load") else _("needs a price")
        reason = self._reason(key)
        return reason if reason and has(self.results, f"{key}_note") else ""

    def _reason(self, key: str) -> str:
        """The message that goes with a result, or that is the result, in the user's words."""
        if key.rpartition(".")[2].isdecimal():  # a month's or a year's figure has none
            return ""
        try:
            return StudysLanguage(self.numbers).say(Message.from_dict(get(self.results, f"{key}_reason")))
        except KeyError:
            return ""

    def unit(self, of: Field, figure: object = None) -> str:
        return filled(of.unit, self.study, figure)

    @cached_property
    def changed_since_search(self) -> list[str]:
        return changed_since(self.study, self.document["series"])

    @cached_property
    def samples(self) -> list[str]:
        """The addresses of the cells that still hold a figure or a choice of ours."""
        return [key for _pattern, key, _part, figure, _origin in samples_in(self.study) if figure or figure is False]

    @cached_property
    def messages(self) -> list[Message]:
        """The engine's warnings and the sheets' own."""
        # Off grid the sheet has no switch for the battery, so only the author of a study file needs telling.
        found = [each for each in self.evaluation.warnings if each.code != "battery_switch_ignored"]
        return found + [each for check in self.checks for each in check(self)]

    @cached_property
    def warnings(self) -> dict[str, list[str]]:
        """Those messages in words, by the key of their cell."""
        found: dict[str, list[str]] = {}
        for message in self.messages:
            found.setdefault(message.key, []).append(StudysLanguage(self.numbers).say(message))
        return found


def draft_message(draft: dict[str, str]) -> str:
    """Why it could not be used. That was said in the language of whoever typed it."""
    if draft.get("language", ENGLISH) == language():
        return draft["message"]
    return _("This cannot be used. Type it again to see why")


def filled(unit: str, study: Study, figure: object = None) -> str:
    """As it is shown, after that figure if there is one."""
    if singular(unit) != unit and isinstance(figure, int | float) and as_count(round(figure, 1)) == 1:
        unit = singular(unit)
    return filled_in_english(shown_unit(unit.replace("{tier}", _TIER_UNITS[study.tariff.tier_unit])), study)


def filled_in_english(unit: str, study: Study) -> str:
    if "{" not in unit:
        return unit
    for name, fuel in {"{fuel}": study.genset.fuel, "{base_fuel}": study.base_engine.fuel}.items():
        unit = unit.replace(name, FUELS_SOLD[fuel].unit)
    unit = unit.replace("{tier}", _TIER_UNITS[study.tariff.tier_unit])
    unit = unit.replace("{demand}", "kVA" if study.tariff.demand_unit == "kva" else "kW")
    return unit.replace("{currency}", study.finance.currency)
