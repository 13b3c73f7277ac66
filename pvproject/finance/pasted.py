"""A pasted quote's place among the costs. Its lines are new rows, and the user confirms which old ones they replace."""

import re
from collections.abc import Iterable, Iterator
from math import isclose
from typing import Any

from django.utils.translation import gettext as _

from engine.economics import quote_for
from engine.readers import (
    PriceUnit,
    Quote,
    QuoteLine,
    ReadError,
    Target,
    fold,
    has,
    headings_row,
    part_named,
    price_parts,
    price_unit,
    read_number,
    read_quote,
)
from engine.study import PRICED_BY, clean_text
from pvproject.languages.retelling import retold
from pvproject.library.samples import has_sample_price
from pvproject.number_format import significant, with_percent_sign
from pvproject.phrases import with_semicolons
from pvproject.sheets.declaring.layout import Input, Rows
from pvproject.sheets.declaring.texts import spellings
from pvproject.sheets.edits.paste import GOES, HEADED, STAYS, Paste, Texts, turned

_NO_PRICE = r"(?:vat|gst|tax|tva|iva|disc|remise|desc[ou]|dto)"
_WHOLE = r"(?:(?:sub)?total|amount|montant|importe|extended|annual|yearly|anual|annuel|p ?t\b)"
_PRICE = r"(?:price|rate|cost|fee|prix|preci?o|valor|tarif|p ?u\b|(?:p|vl?r?) ?unit)"
_EACH = r"unit(?!s)|rate|each|p u\b|pu\b|p[eao]r\b"
_COLUMNS = {
    "name": HEADED["name"],
    "quantity": rf"{HEADED['quantity']}|^(?:visit|frequen|frecuen)",
    "unit_cost": rf"^(?!{_NO_PRICE}|.*\b{_WHOLE}(?! unit)).*\b{_PRICE}",
    "amount": rf"^(?!{_NO_PRICE}).*\b{_WHOLE}",
}
# What a price is per, as the size that its row follows and the factor to that.
_SIZES = {"kwp": ("array_kwp", 1), "kw": ("array_kwp", 1), "wp": ("array_kwp", 1000), "kwh": ("battery_kwh", 1)}
_MAX_NAME = 200


def paste_quote(paste: Paste) -> bool:
    """Items with prices are a quote, unless they say what each is per, as the sheet's own rows do."""
    block = paste.block
    assert isinstance(block, Rows)
    if not (found := _columns(paste)):
        return False
    cells, headings = found
    old = [
        row
        for row in getattr(paste.study.costs, block.key.removeprefix("costs."))
        if block.shows(paste.study, vars(row))
    ]
    lines = [_line(paste, number, row, headings) for number, row in enumerate(cells)]
    quote = read_quote(lines)
    if not quote.lines:
        raise ReadError(_("No line of the quote has a price, so nothing was changed."))
    is_borne_out = "amount" in headings or (quote.stated_total is not None and not quote.gap())
    if not is_borne_out and "quantity" not in headings and _only_reprices(paste, block, quote, old):
        return True
    has_counts = any((price_parts(row["quantity"]) or "1")[0] != "1" for row in cells)
    if not is_borne_out and has_counts and not has(_EACH, headings["unit_cost"]) and not _are_for_each(paste):
        lines = [_line(paste, number, row | {"quantity": ""}, headings) for number, row in enumerate(cells)]
        quote = read_quote(lines)
    _settle_lines(paste, quote, lines)
    _place(paste, block, quote, old)
    return True


def _columns(paste: Paste) -> tuple[list[dict[str, str]], dict[str, str]] | None:
    """Each row's cells by what they are, and the headings of those."""
    labels = {each.name: str(each.label) for each in paste.fields}
    targets = [Target(name, labels[name], words=words) for name, words in _COLUMNS.items()]
    table = turned(turned([[text.strip() for text in row] for row in paste.table if "".join(row).strip()]))
    if not table or len(table[0]) < 2:
        return None
    if (header_at := headings_row(table, lambda: targets)) is None:
        [per] = [each for each in paste.fields if isinstance(each, Input) and each.name == "per"]
        bases = {fold(str(text)) for pair in per.options(paste.study).items() for text in pair}
        if paste.field.name != "name" or any(len(row) > 2 and fold(row[2]) in bases for row in table):
            return None
        header, rows = [""] * len(table[0]), table
    elif fold(labels["per"]) in map(fold, table[header_at]):
        return None
    else:
        header, rows = table[header_at], [row for row in table[header_at + 1 :] if row != table[header_at]]
    paste.answers = _by_position(header, rows) | paste.answers
    if any(has(_COLUMNS["amount"], text) for text in header):  # it says what each line costs
        paste.answers |= {"others": "leave"}
    found = paste.match(header, rows, targets)
    if "name" not in found.texts or not found.texts.keys() & {"unit_cost", "amount"}:
        return None
    cells = [
        dict.fromkeys(_COLUMNS, "")
        | dict(zip(found.texts, own, strict=True))
        | {"words": " ".join(filter(_is_words, row))}
        for row, own in zip(rows, turned(list(found.texts.values())), strict=True)
    ]
    return cells, found.headings


def _is_words(text: str) -> bool:
    return bool(re.search(r"[^\W\d]", text)) and not price_parts(text)


def _by_position(header: list[str], rows: Texts) -> dict[str, str]:
    """Where no heading says so, the longest words are the names, and the last figures are the prices."""
    columns = turned(rows)
    priced = [
        at
        for at, cells in enumerate(columns)
        if 2 * sum(bool(price_parts(text)) for text in cells) > sum(map(bool, cells))
    ]
    names = max(
        range(len(columns)), key=lambda at: sum(len(text) for text in columns[at] if _is_words(text)), default=0
    )
    figures = [at for at in priced if at > names]
    found = {} if any(has("descri|designa", text) for text in header) else {"name": names}
    is_priced = any(has(_COLUMNS[name], text) for name in ("unit_cost", "amount") for text in header)
    if not is_priced and (not any(header) or len(figures) == 1):
        roles = ("amount", "unit_cost", "quantity") if len(figures) > 2 else ("unit_cost", "quantity")
        found |= dict(zip(roles, reversed(figures), strict=False))
    return {f"{name}_column": str(at + 1) for name, at in found.items()}


def _line(paste: Paste, number: int, cells: dict[str, str], headings: dict[str, str]) -> QuoteLine:
    """It costs its amount, if it states one. A total's label may stand in any column."""
    name = clean_text(cells["name"] or cells["words"])[:_MAX_NAME].strip()
    counted = price_parts(cells["quantity"])
    count = read_number(counted[0], paste.mark).value if counted and counted[1] != "%" else None
    whole = paste.price(cells["amount"], headings.get("amount", ""))
    has_price = price_parts(cells["unit_cost"]) or (not whole and not cells["amount"])
    each = paste.price(cells["unit_cost"], headings.get("unit_cost", "")) if has_price else None
    if not (price := whole or (None if cells["amount"] else each)):
        return QuoteLine(name, None)
    if price.currency == "%":
        return QuoteLine(name, price.value / 100, is_rate=True)
    line = QuoteLine(name, price.value, 1.0 if whole or count is None else count)
    if whole and count and count > 0 and each and isclose(count * each.value, whole.value, abs_tol=0.005):
        line.quantity, line.unit_cost = count, each.value
    is_annual = paste.given.key.startswith("costs.annual")
    if count not in (None, 1) and not (whole and whole.unit):
        # Twelve at a monthly price are a year's, but two may be months or guards.
        times = each.unit.times_a_year if each and each.value == line.unit_cost else 0
        unit, is_unclear = PriceUnit(), is_annual and times not in (0, 1, count)
    else:
        unit = price.unit or (PriceUnit() if whole and each else price_unit(cells["words"], by_adjectives=False))
        is_unclear = (
            not unit
            and not (whole and each)
            and ((price.is_per_something and not count) or (is_annual and _is_not_yearly(cells["words"])))
        )
    if unit.per in _SIZES and not (is_annual and unit.per == "kwh"):
        line.per, factor = _SIZES[unit.per]
        line.unit_cost = significant((line.unit_cost or 0) * factor, 12)
    elif unit.per or is_unclear:
        line.quantity = paste.ask_figure(f"times_{number}", _("How many times “{name}” counts").format(name=name))
    if is_annual:
        line.quantity *= unit.times_a_year or 1
    else:  # upkeep is often offered with the plant
        line.is_doubtful = bool(unit.times_a_year or price_unit(cells["words"]).times_a_year)
    return line


def _is_not_yearly(words: str) -> bool:
    return price_unit(words).times_a_year > 1 or has(
        r"(?:[2-9]|\d\d) ?(?:years?|yrs?|ans|anos)\b|twice|semestr|every", words
    )


def _namesake(line: QuoteLine, rows: list[Any]) -> Any:
    return next((row for row in rows if fold(line.name) in spellings(row.name)), None)


def _are_for_each(paste: Paste) -> bool:
    offered = {"whole": _("For the whole line"), "each": _("For each unit, such as a piece or a kWp")}
    return paste.ask("prices_are", _("The prices are"), offered) == "each"


def _only_reprices(paste: Paste, block: Rows, quote: Quote, old: list[Any]) -> bool:
    """Names and prices alone may be per what the rows of those names are per. Or they fill one new row."""
    pairs = [(line, _namesake(line, old)) for line in quote.lines]
    sized = [(line, row) for line, row in pairs if row and (row.per, row.quantity) != ("item", 1)]
    if any((line.per, line.quantity) != ("item", 1) for line in quote.lines) or (sized and not _are_for_each(paste)):
        return False
    for line, row in sized:
        line.per, line.quantity = row.per, row.quantity
    if len(pairs) == 1 and not pairs[0][1]:
        pairs = [(quote.lines[0], next((row for row in old if row.id == paste.row_id and not row.unit_cost), None))]
    if quote.stated_total is not None or not all(row and not line.is_rate for line, row in pairs):
        return False
    for line, row in pairs:
        paste.put(f"{block.key}.{row.id}.name", row.name if row.unit_cost else line.name)
        paste.put(f"{block.key}.{row.id}.unit_cost", line.unit_cost)
    return True


def _settle_lines(paste: Paste, quote: Quote, all_lines: list[QuoteLine]) -> None:
    """Leaves the quote with the lines that count, which then come to its total."""
    offered = {"counted": _("Count it"), "left_out": _("Do not count")}
    for line in quote.lines:
        if line.is_doubtful:
            guess = {True: "counted", False: "left_out", None: ""}[line.is_counted]
            line.is_counted = paste.ask(f"line_{all_lines.index(line) + 1}", line.name, offered, guess) == "counted"
    gap, amount = quote.gap(), paste.numbers.amount
    quote.lines = quote.counted()
    if gap and quote.stated_total is not None:
        label = _("Its total is {total}, but its lines come to {sum}")
        label = label.format(total=amount(quote.stated_total), sum=amount(round(quote.stated_total - gap, 2)))
        if (
            paste.ask("gap", label, {"total": _("Add a line for the difference"), "lines": _("Count only the lines")})
            == "total"
        ):
            quote.lines.append(QuoteLine(_("Rest of the quote's total"), gap))
    words = _listed(_("Left out, as totals or for having no price: {names}."), quote.left_out)
    if all(line.per == "item" for line in quote.lines):
        total = amount(round(sum(line.amount for line in quote.lines), 2))
        words.insert(
            0,
            _("The quote's lines come to {total} {currency}.").format(
                total=total, currency=paste.study.finance.currency
            ),
        )
    paste.notices += [" ".join(words)] if words else []


def _place(paste: Paste, block: Rows, quote: Quote, old: list[Any]) -> None:
    blank = [row for row in old if not row.name and not row.unit_cost and row.id == paste.row_id]
    is_unbought = block.key == "costs.initial" and paste.study.owns_genset  # its row only prices the replacement
    priced = [row for row in old if row.unit_cost and not (is_unbought and row.per == "genset_kw")]
    is_addition = bool(blank) and not any(quote.may_cover(row.name) for row in priced)
    gone = [row for row in priced if _is_replaced(paste, row, quote, is_addition)]
    for row in gone + blank:
        paste.put(f"{block.key}.{row.id}", None)
    # The new rows come last, so that a replacement still finds a row that stays before a line of the same name.
    is_resizable = block.key == "costs.initial" and any(
        row.per in PRICED_BY["array"] for row in priced if row not in gone
    )
    for number, line in enumerate(_modules_by_the_kwp(quote) if is_resizable and not is_addition else quote.lines):
        cells = {"name": line.name, "quantity": line.quantity, "unit_cost": line.unit_cost, "per": line.per}
        paste.put(f"{block.key}.{paste.new_id(number)}", cells)
    words = _listed(_("Replaced: {names}."), (retold(row.name) for row in gone))
    words += _listed(_("Still counted beside it: {names}."), (retold(row.name) for row in priced if row not in gone))
    if block.key == "costs.initial":
        words += _follow_renewals(paste, gone, quote)
        if not is_addition:
            _take_sizes(paste, quote)
        for array in (each for each in paste.study.more_arrays if each.extra_cost_per_kwp):
            label = retold(f"{array.name or array.id}, extra cost")
            if paste.ask(f"array_{array.id}", label, _fates(), STAYS * is_addition) == GOES:
                paste.put(f"more_arrays.{array.id}.extra_cost_per_kwp", 0.0)
        if share := paste.study.costs.contingency:
            label = _("Contingency of {share}").format(
                share=with_percent_sign(paste.numbers.exact(significant(100 * share, 6)))
            )
            offered = {GOES: _("Dropped: the price is fixed"), STAYS: _("Added on top")}
            if paste.ask("contingency", label, offered, STAYS if is_addition else GOES) == GOES:
                paste.put("costs.contingency", 0.0)
                words.append(_("The contingency is now 0."))
    paste.notices.append(" ".join([*words, _("Ctrl+Z takes it all back.")]))


def _take_sizes(paste: Paste, quote: Quote) -> None:
    """A fixed price buys the plant that was quoted, and no other."""
    study = paste.study

    def is_taken(name: str, label: str, quoted: float, own: float | None, unit: str) -> bool:
        if own and isclose(own, quoted, rel_tol=0.005):
            return False
        offered = {GOES: _("{size}, as quoted").format(size=f"{paste.numbers.exact(quoted)} {unit}")}
        offered[STAYS] = _("As it is now")
        return paste.ask(name, label, offered, GOES) == GOES

    if not study.owns_array and (kwp := quote.array_kwp()):
        own_kwp = None if study.array.power_kwp is None else study.array.power_kwp + study.more_kwp
        if is_taken("array_size", _("PV array"), kwp := significant(kwp, 9), own_kwp, "kWp"):
            for key, value in study.arrays_scaled(own_kwp or kwp, kwp).items():
                paste.put(key, value)
    kwh = significant(quote.battery_kwh() or 0, 9)
    if study.has_battery and kwh and is_taken("battery_size", _("Battery"), kwh, study.battery.capacity_kwh, "kWh"):
        paste.put("battery.capacity_kwh", kwh)
    m3 = significant(quote.tank_m3() or 0, 9)
    if study.may_have_tank and m3 and is_taken("tank_size", _("Tank"), m3, study.pump.tank_m3, "m³"):
        paste.put("pump.tank_m3", m3)


def _modules_by_the_kwp(quote: Quote) -> list[QuoteLine]:
    """For where another row still follows the array's size: it can then be resized, and its modules must follow too."""
    if not (kwp := quote.array_kwp()):
        return quote.lines
    return [
        QuoteLine(line.name, significant(line.amount / kwp, 12), per="array_kwp")
        if line.per == "item" and part_named(line.name) == "array"
        else line
        for line in quote.lines
    ]


def _is_replaced(paste: Paste, row: Any, quote: Quote, is_addition: bool) -> bool:
    """Words can show that a quote covers a sample, but never that it does not: a part may go by its brand."""
    is_named = any(_namesake(line, [row]) for line in quote.lines)
    is_covered = is_named or (has_sample_price(row) and quote.may_cover(row.name))
    guess = GOES if is_covered else STAYS * is_addition
    return paste.ask(f"row_{row.id}", retold(row.name) or _("Item"), _fates(), guess) == GOES


def _fates() -> dict[str, str]:
    return {GOES: _("Replaced by the quote"), STAYS: _("Still counted")}


def _follow_renewals(paste: Paste, gone: list[Any], quote: Quote) -> Iterator[str]:
    """Gives a line to each periodic cost that followed a row which goes, and says so."""
    costs = paste.study.costs
    for row in costs.periodic:
        at, name = quote_for(paste.study, row) if row.unit_cost is None else None, retold(row.name)
        if at is None or costs.initial[at] not in gone:
            continue
        line = quote.line_like(costs.initial[at].name)
        offered = {} if line and line.name == row.price_of else {STAYS: _("Keeps its old price")}
        offered |= {str(number): each.name for number, each in enumerate(quote.lines) if each.name}
        guess = str(quote.lines.index(line)) if line else STAYS
        choice = paste.ask(f"price_{row.id}", _("Price of “{name}”").format(name=name), offered, guess)
        if choice == STAYS:  # the sheet's consequences see to that
            yield _("“{name}” keeps its old price.").format(name=name)
        else:
            paste.put(f"costs.periodic.{row.id}.price_of", followed := quote.lines[int(choice)].name)
            yield _("“{name}” follows the price of “{line}”.").format(name=name, line=followed)


def _listed(words: str, names: Iterable[str]) -> list[str]:
    listed = with_semicolons(name.rstrip(".:") for name in names if name)
    return [words.format(names=listed)] if listed else []
