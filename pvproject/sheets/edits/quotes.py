"""A pasted quote's place among the costs. Its lines are new rows, and the user confirms which old ones they replace."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from engine import Study
from engine.readers import NeedsChoice, Option, Quote, ReadError, Reading, fold
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat
from pvproject.phrases import with_semicolons
from pvproject.sheets.declaring.layout import Rows
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.declaring.texts import spellings

PREVIEWED = "is_previewed"  # among a paste's answers
STAYS, GOES = "stays", "goes"


@dataclass(frozen=True)
class Placed:
    new_rows: list[str]  # a key for each line
    values: dict[str, Any]  # to put, by key
    options: list[Option]
    notices: list[str]


def place_quote(
    quote: Quote,
    paste: Operation,
    block: Rows,
    study: Study,
    answers: dict[str, str],
    columns: Reading,
    numbers: NumberFormat,
) -> Placed:
    """Raises NeedsChoice until the user has seen what becomes of each row that has a price."""
    if not quote.lines:
        raise ReadError(_("No line of the quote has a price, so nothing was changed."))
    rows = getattr(study.costs, block.key.removeprefix("costs."))
    priced = [row for row in rows if row.unit_cost and block.shows(study, row.model_dump())]
    fates = {row.id: _fate(row, quote, answers) for row in priced}
    gone = [row for row in priced if fates[row.id].value == GOES]
    renewals = dict(_renewals(study, gone, quote, answers))
    options = [*fates.values(), *renewals.values()]
    if options and (PREVIEWED not in answers or not all(option.value for option in options)):
        question = NeedsChoice(_("Choose which of the costs the quote replaces"))
        question.options, question.grid = [*columns.options, *options], columns.grid
        raise question

    blank = [row for row in rows if not row.name and not row.unit_cost and row.id == paste.key.split(".")[-2]]
    new_rows = [f"{block.key}.p{paste.id}{number}" for number in range(len(quote.lines))]
    # The new rows come last, so that a replacement still finds a row that stays before a line of the same name.
    values: dict[str, Any] = {f"{block.key}.{row.id}": None for row in gone + blank} | {key: {} for key in new_rows}
    words = _listed(_("Replaced: {names}."), (retold(row.name) for row in gone))
    words += _listed(_("Still counted beside it: {names}."), (retold(row.name) for row in priced if row not in gone))
    for row in study.costs.periodic:
        if row.id in renewals and (choice := renewals[row.id].value) != STAYS:
            values[f"costs.periodic.{row.id}.price_of"] = line = quote.lines[int(choice)].name
            words.append(_("“{name}” follows the price of “{line}”.").format(name=retold(row.name), line=line))
        elif row.id in renewals:  # the sheet's consequences see to that
            words.append(_("“{name}” keeps its old price.").format(name=retold(row.name)))
    paragraphs = _about_lines(quote, numbers, study.finance.currency), [*words, _("Ctrl+Z takes it all back.")]
    return Placed(new_rows, values, options, [" ".join(sentences) for sentences in paragraphs])


def _option(name: str, label: str, offered: dict[str, str], guess: str, answers: dict[str, str]) -> Option:
    return Option(name, label, answers[name] if answers.get(name) in offered else guess, offered)


def _fate(row: Any, quote: Quote, answers: dict[str, str]) -> Option:
    """Only a sample goes by a guess. The user's own price is asked about, unless it is quoted again by name."""
    is_sample = row.unit_cost_origin and row.unit_cost_origin.kind == "sample"
    if any(fold(line.name) in spellings(row.name) for line in quote.lines):
        guess = GOES
    elif quote.may_cover(row.name):
        guess = GOES if is_sample else ""
    else:
        guess = STAYS
    offered = {GOES: _("Replaced by the quote"), STAYS: _("Still counted")}
    return _option(f"row_{row.id}", retold(row.name) or _("Item"), offered, guess, answers)


def _renewals(study: Study, gone: list[Any], quote: Quote, answers: dict[str, str]) -> Iterator[tuple[str, Option]]:
    """By its id, what prices each periodic cost that followed a row which goes."""
    costs = study.costs
    for row in costs.periodic:
        at = costs.quote_for(row) if row.unit_cost is None else None
        if at is None or costs.initial[at] not in gone:
            continue
        line = quote.line_like(costs.initial[at].name)
        offered = {} if line and line.name == row.price_of else {STAYS: _("Keeps its old price")}
        offered |= {str(number): each.name for number, each in enumerate(quote.lines) if each.name}
        guess = str(quote.lines.index(line)) if line else STAYS
        label = _("Price of “{name}”").format(name=retold(row.name))
        yield row.id, _option(f"price_{row.id}", label, offered, guess, answers)


def _about_lines(quote: Quote, numbers: NumberFormat, currency: str) -> Iterator[str]:
    total = numbers.amount(quote.total)
    yield _("The quote's lines come to {total} {currency}.").format(total=total, currency=currency)
    if quote.stated_total is not None and abs(quote.stated_total - quote.total) >= 1:
        words = _("Its own total is {total}, so check for a missing line or tax.")
        yield words.format(total=numbers.amount(quote.stated_total))
    yield from _listed(_("Left out, as totals or for having no price: {names}."), quote.left_out)


def _listed(words: str, names: Iterable[str]) -> list[str]:
    listed = with_semicolons(filter(None, names))
    return [words.format(names=listed)] if listed else []
