"""The columns of a table that was copied from a PDF or an e-mail, and so has no tabs."""

import csv
import re
from itertools import combinations
from math import isclose
from statistics import multimode

from engine.readers.tables.cells import number_or_none
from engine.readers.tables.prices import CURRENCY, price_parts

_UNIT = rf"(?:%|{CURRENCY}|[A-Z]{{3,4}}|[^\W\d]{{1,3}}\.?|hours?|days?|units?|each)"
# A figure or a range that ends a line, with the currency before it and any unit after it.
_FIGURE = re.compile(
    rf"(?<![^ ])[-−(]?(?:{CURRENCY} ?)?\d[^ ]*(?: ?[-–] ?\d[\d:h]*(?![\d.,]))?(?: {_UNIT}(?= |$|/))?"
    r"(?: ?(?:/|(?i:per|par|por|a|al|ao) )[^\W\d]+)* *$"
)
_BULLET = re.compile(r"^\s*(?:[-–•*>]|\d{1,2}[.)]) +")
_AFTER_THE_NAME = re.compile(r"\.{3,}|: | [-–=] (?=\D{0,4}\d[\d., ]*\D*$)(?<![\dh] [-–=] )| [x×@=] (?=\D{0,4}\d)")
_MOST_FIGURES = 9
# What a letter has round its table. A signature is full of figures that are no prices.
_GREETING = re.compile(r"(?i)(?:hi|hello|dear|bonjour|hola|estimad[oa]|ol[aá]|prezad[oa])\b[^\d]{0,40}")
_CLOSING = re.compile(
    r"(?i)(?:\w+ ){0,2}(?:best(?=,)|regards|wishes|thanks|thank you|cheers|sincerely|faithfully|cordialement"
    r"|salutations|saludos?|atentamente|atenciosamente|cumprimentos)(?: \w+)?[,.!]?"
)
_PHONE = re.compile(
    r"(?i)\b(?:t[eé]l|t[eé]l[eé](?:ph|f)on[eo]|phone|fax)\b[.:]* *[+(]?(?:\d[ ()-]{0,2}){9}|\(\d{3}\) \d{3}-\d{4}"
    r"|\b(?:\d\d\.){4}\d\d\b"
)
_MONEY = re.compile(rf"(?<![^ ]){CURRENCY} ?\d|\d ?{CURRENCY}(?!\w)")


def text_columns(lines: list[str]) -> list[list[str]] | None:
    """By the sign that parts them all, or else as a name and the figures after it. None if they are only names."""
    lines = _without_letter([line.strip(" |") for line in lines if re.search(r"\w", line)])
    signs = "|;" if not lines or re.search(r"\d", lines[0]) else "|;,"
    tables = [[[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=sign)] for sign in signs]
    for parted in (*tables, [re.split(" {2,}", line) for line in lines]):
        if len(widths := set(map(len, parted))) == 1 and widths != {1}:
            return parted
    # Only a space can group the thousands of 85 000, and then it groups the others' too.
    is_grouped = any(re.search(r"\d 0\d\d\b|\b\d{1,3} \d{3},\d\d\b", line) for line in lines)
    rows = [_name_and_figures(_BULLET.sub("", line), is_grouped) for line in lines]
    figures = [row[1:] for row in rows if row[1:]]
    if 3 * len(figures) < len(rows) or all(re.fullmatch(r"\d\d?", " ".join(each)) for each in figures):
        return None
    width = max(multimode(map(len, figures)))
    table: list[list[str]] = []
    for name, *cells in rows:
        if name[:1].islower() and table and not any(table[-1][1:]):  # the line before goes on here
            name = f"{table.pop()[0]} {name}"
        table.append([" ".join([name, *cells[:-width]]).strip(), *[""] * (width - len(cells)), *cells[-width:]])
    for at in reversed(range(next(at for at, row in enumerate(table) if row[-1]))):
        if len(headings := _headings(table[at][0], width + 1)) == width + 1 and not re.search(r"\d", table[at][0]):
            return [headings, *table[at + 1 :]]
    return table


def _without_letter(lines: list[str]) -> list[str]:
    """A closing counts once a line has ended in a figure: an e-mail may also open with its thanks.

    A line with an amount of money always stays, as in a postscript.
    """
    first = next((at for at, line in enumerate(lines) if _FIGURE.search(line[-400:])), len(lines))
    end = next((at for at, line in enumerate(lines) if at > first and _CLOSING.fullmatch(line)), len(lines))
    return [
        line
        for at, line in enumerate(lines)
        if _MONEY.search(line) or (at < end and not _GREETING.fullmatch(line) and not _PHONE.search(line))
    ]


def _headings(line: str, count: int) -> list[str]:
    by_capitals = re.split(r" (?=[A-ZÉ][a-zé.])", line)
    return by_capitals if len(by_capitals) == count else re.split(r" (?![(\[])", line)


def _name_and_figures(line: str, is_grouped: bool) -> list[str]:
    name, cells = " ".join(filter(None, _AFTER_THE_NAME.sub(" ", line[:400]).split(" "))), list[str]()
    while len(cells) < _MOST_FIGURES and (found := _FIGURE.search(name)):
        name, cells = name[: found.start()].strip(" "), [found[0].strip(), *cells]
    for first, second, third in combinations(range(len(cells)), 3):
        product = [" ".join(cells[first:second]), " ".join(cells[second:third]), " ".join(cells[third:])]
        count, each, whole = (number_or_none((price_parts(text) or [""])[0]) for text in product)
        if count and each and whole and isclose(count * each, whole, abs_tol=0.01):
            return [" ".join([name, *cells[:first]]), *product]
    while is_grouped and len(cells) > 1 and re.match(r"\d{3}\b", cells[-1]) and re.fullmatch(r"\D*\d{1,3}", cells[-2]):
        cells[-2:] = [" ".join(cells[-2:])]
    return [name, *cells]
