"""Amounts that were typed or offered in one currency, and reach a study that is in another."""

import re
from contextlib import suppress
from math import isclose
from typing import Any

from django.utils.translation import gettext as _

from engine import Study, StudyError
from engine.readers import currency_named
from engine.study import ORIGIN, Conversion, Currency, Exchange, Finance, converted, schema
from pvproject.number_format import NumberFormat, significant
from pvproject.projects.document import Document, editable

# What a conversion writes down about itself.
RECORDS = ("finance.currency", "finance.converted_from", "finance.exchange_rate", "finance.conversions")


def currency_in(document: Document) -> Currency:
    names = (key.removeprefix("finance.") for key in RECORDS)
    return Currency.of(Finance(**{name: document["finance"][name] for name in names}))


def foreign_currency(finance: Finance) -> Currency:
    """With its rate, if that is stated. The study's own currency if it names no other."""
    steps = [Conversion(currency=finance.currency, rate=1 / finance.foreign_rate)] if finance.foreign_rate else []
    return Currency(name=finance.foreign_currency or finance.currency, conversions=steps)


def named_in(text: str, marked: Currency, finance: Finance) -> Currency | None:
    """The currency that the text names, if that is another than the one that its cell was marked with."""
    own, foreign = Currency.of(finance), foreign_currency(finance)
    named = currency_named(text, marked.name, [own.name, *own.earlier(), *marked.earlier(), foreign.name])
    if named is None or named == marked.name:
        return None
    return {foreign.name: foreign, own.name: own}.get(named, Currency(name=named))


def converted_document(document: Document, currency: str, exchange: Exchange) -> Document:
    study = Study.without_series(document)
    return editable(converted(study, currency, exchange.rate, exchange.drift), document["series"])


def in_currency_of(other: Document, document: Document) -> Document | None:
    """By the rates that the two have recorded. None if they have none, or an amount is too large to convert."""
    own, wanted = currency_in(document), currency_in(other)
    if own.name == wanted.name:
        return document
    if exchange := own.exchange_to(wanted):
        with suppress(StudyError):
            return converted_document(document, wanted.name, exchange)
    return None


def labelled(study: Study, currency: str) -> Study:
    """For reading text that was typed while the study's cells were marked with this currency."""
    return study.model_copy(update={"finance": study.finance.model_copy(update={"currency": currency})})


def is_amount(key: str, document: Document) -> bool:
    if key == "risk.threshold" and document["risk"]["indicator"] == "equity_payback_years":
        return False
    try:
        return schema().spec(key).is_money
    except KeyError:
        return False


def exchanged(key: str, value: Any, exchange: Exchange, document: Document) -> Any:
    is_in_years = key == "risk.threshold" and not is_amount(key, document)
    return value if is_in_years else exchange.value(key, value, is_back=True)


def holds_amount(key: str, value: Any, document: Document) -> bool:
    """Whether any of it would be another figure in another currency. An origin in the wrong one just lapses."""
    if key.endswith(ORIGIN):
        return False
    return bool(exchanged(key, value, Exchange(rate=2), document) != exchanged(key, value, Exchange(), document))


def is_alike(first: Any, second: Any) -> bool:
    """Equal, but for the last figures, which depend on the conversions that an amount has been through."""
    if isinstance(first, dict) and isinstance(second, dict):
        return all(is_alike(value, second.get(name)) for name, value in first.items())
    if isinstance(first, float) and isinstance(second, float):
        return isclose(first, second, rel_tol=1e-11)
    return bool(first == second)


def units_in(pasted: str) -> str:
    """The cells of a pasted table that may name its currency: its headings, and any that holds only a unit."""
    rows = [line.split("\t") for line in pasted.splitlines()]
    headings = rows[0] if len(rows) > 1 and not any(char.isdigit() for char in "".join(rows[0])) else []
    return " ".join([*headings, *(cell for row in rows for cell in row if re.fullmatch(r"[A-Z]{3}(/\S+)?", cell))])


def with_currency(text: str, currency: str) -> str:
    """So that an unusable amount is still read in its own currency once it is corrected."""
    return text if not text.strip() or currency_named(text, currency, ()) else f"{text} {currency}"


def drafts_with_currency(drafts: dict[str, Any], currency: str, document: Document) -> dict[str, Any]:
    return {
        key: {name: each for name, each in draft.items() if name != "value"}
        | {"text": with_currency(draft["text"], currency)}
        if is_amount(key, document)
        else draft
        for key, draft in drafts.items()
    }


def rate_text(rate: float, numbers: NumberFormat) -> str:
    return numbers.exact(significant(rate, 6))


def rate_in_words(old: str, new: str, exchange: Exchange, numbers: NumberFormat) -> str:
    """The way round that people quote it."""
    if exchange.rate < 0.5:
        old, new, exchange = new, old, exchange.back
    return _("1 {old} = {rate} {new}").format(old=old, rate=rate_text(exchange.rate, numbers), new=new)
