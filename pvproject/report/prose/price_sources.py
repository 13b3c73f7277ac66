"""Whose each price is, and of what date."""

from collections.abc import Mapping
from datetime import date
from math import isclose

from django.utils import timezone
from django.utils.translation import gettext as _

from pvproject.finance.samples import Price, prices_that_count
from pvproject.phrases import long_date, with_semicolons
from pvproject.projects.document import Document, get
from pvproject.projects.models import Project
from pvproject.sheets.declaring.state import State

MOST_REVISIONS = 500


def days_entered(project: Project, state: State) -> dict[str, date]:
    """By key, the day since which each price with no stated origin has stood in the project. A conversion keeps it."""
    rate = state.study.finance.exchange_rate
    standing = {price.key: price.amount / rate for price in prices_that_count(state) if price.origin is None}
    days: dict[str, date] = {}
    history = project.revisions.order_by("-id").values_list("document", "started")[:MOST_REVISIONS]
    for document, started in history.iterator(20):
        standing = {key: amount for key, amount in standing.items() if _holds(document, key, amount)}
        if not standing:
            break
        days |= dict.fromkeys(standing, timezone.localdate(started))
    return days


def _holds(document: Document, key: str, unconverted: float) -> bool:
    try:
        return isclose(get(document, key) / document["finance"].get("exchange_rate", 1), unconverted)
    except (KeyError, TypeError):
        return False


def price_sources(state: State, entered: Mapping[str, date]) -> list[str]:
    """A sentence for each source and date."""
    names: dict[tuple[str, str, str], list[str]] = {}
    for price in prices_that_count(state):
        names.setdefault(_source(price, entered.get(price.key)), []).append(price.name)
    found = [
        words.format(source=source, date=day, names=with_semicolons(dict.fromkeys(listed)))
        for (words, source, day), listed in names.items()
    ]
    return [*found, _("Loads, equipment and any other prices: as entered by the consultant.")]


def _source(price: Price, entered: date | None) -> tuple[str, str, str]:
    """The sentence, whose the price is, and its date."""
    origin = price.origin
    if origin and origin["kind"] == "sample":
        words = _("These prices are still PV Project's samples, from rough {date} US dollars: {names}.")
        return words, "", str(origin["year"])
    if origin:
        return _("Prices from {source}, of {date}: {names}."), origin["source"], _day_of(origin)
    if entered:
        return _("Prices entered by the consultant on {date}: {names}."), "", long_date(entered)
    return _("Prices entered by the consultant: {names}."), "", ""


def _day_of(origin: Document) -> str:
    try:
        return long_date(date.fromisoformat(origin["date"]))
    except ValueError:
        return str(origin["year"])
