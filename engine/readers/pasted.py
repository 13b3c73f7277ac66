"""Cells that were pasted under headings, matched to the columns of the table that they were pasted into."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.messages import Message
from engine.readers.choices import Notes, Reading, Unusable
from engine.readers.numbers import Mark, number_text, read_number
from engine.readers.tables.cells import fold, has, is_number
from engine.readers.tables.columns import Column
from engine.readers.tables.lists import KWH, M3, by_the_day, is_figure
from engine.readers.tables.matcher import Match, Role, match, named_roles
from engine.readers.tables.units import Dimension, Unit, figure_and_unit, symbol_in

# The units that convert into each other by a factor.
_FAMILIES: list[Dimension] = [
    KWH,
    by_the_day(KWH),
    by_the_day(M3),
    {"kw": Unit("kW", 1), "w": Unit("W", 1e-3), "mw": Unit("MW", 1e3)},
    {"kwp": Unit("kWp", 1, ("kwp", "kw")), "wp": Unit("Wp", 1e-3, ("wp", "w"))},
    {"m": Unit("m", 1), "ft": Unit("ft", 0.3048)},
]
_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]")


@dataclass(frozen=True)
class Target:
    """A column of the table on the sheet."""

    name: str
    label: str
    unit: str
    words: str = ""  # other headings that name it, as a role's
    holds_figures: bool = True
    is_result: bool = False

    @property
    def heading(self) -> str:
        return fold(f"{self.label} {self.unit}")


@dataclass(frozen=True, kw_only=True)
class PastedColumns(Reading):
    texts: dict[str, list[str]]  # by target, as they would be typed there
    left_out: int  # values in columns that no target took


def _dimension(target: Target) -> Dimension | None:
    """The target's own unit is first. A heading that states none is in that."""
    if not target.holds_figures or not (symbol := symbol_in(target.unit)):
        return None
    own = (symbol, symbol.partition("/")[0], "", symbol_in(target.label), symbol_in(f"{target.label}, {target.unit}"))
    family = next((family for family in _FAMILIES if symbol in family), {symbol: Unit(target.unit, 1)})
    others = {key: Unit(unit.label, unit.factor / family[symbol].factor, unit.symbols) for key, unit in family.items()}
    del others[symbol]
    return {symbol: Unit(target.unit, 1, (*own, *family[symbol].symbols))} | others


def _roles(targets: Sequence[Target]) -> list[Role]:
    """The longer label has the first pick, so that “Energy off-peak” is not taken for “Energy”."""
    return [
        Role(
            target.name,
            target.label,
            "|".join(filter(None, [rf"^{fold(target.label)}\b", target.words])),
            _dimension(target),
            prefer=(rf"^{fold(target.label)}\b", f"^{target.heading}$"),
            holds="anything",
        )
        for target in sorted(targets, key=lambda target: -len(target.label))
        if not target.is_result
    ]


def are_headings(row: Sequence[str], below: Sequence[Sequence[str]], targets: Sequence[Target]) -> bool:
    """Words that are a target's own heading, that name two targets, or that stand over figures."""
    filled = [text for text in row if text.strip()]
    if not below or not filled or any(re.match(r"[-−.,]?\d", text.strip()) or is_figure(text) for text in filled):
        return False
    columns = zip(row, *below[:3], strict=False)
    return (
        {fold(text) for text in filled} <= {target.heading for target in targets}
        or len(named_roles(_roles(targets), filled)) > 1
        or any(bool(re.search(r"[^\W\d]", heading)) and all(map(is_figure, cells)) for heading, *cells in columns)
    )


def match_pasted(
    targets: Sequence[Target], header: list[str], rows: list[list[str]], choices: Mapping[str, str], mark: Mark
) -> PastedColumns:
    """A lone column whose heading names no target goes to the first. Raises NeedsChoice where it is unclear."""
    roles, notes = _roles(targets), Notes(choices)
    if len(header) == 1 and not any(has(role.words, header[0]) for role in roles):
        notes.choices = {f"{targets[0].name}_column": "1", **choices}
    results = {at: Message("label_worked_out_here") for at, text in enumerate(header) if _is_a_result(text, targets)}
    try:
        found = match(roles, header, rows, notes, fixed=results)
        others = [column for column in found.unused() if column.filled]
        _ask_about_the_rest(found, targets, others, notes)
    except Unusable as error:
        raise notes.explain(error) from None
    texts = {role: _texts(found, role, mark) for role in found.picks}
    left_out = sum(bool(row[column.at].strip()) for column in others for row in rows)
    return PastedColumns(texts=texts, left_out=left_out, options=notes.options, grid=notes.grid)


def _is_a_result(heading: str, targets: Sequence[Target]) -> bool:
    named = [target for target in targets if has(rf"^{fold(target.label)}\b", heading)]
    return bool(named) and max(named, key=lambda target: len(target.label)).is_result


def _ask_about_the_rest(found: Match, targets: Sequence[Target], others: list[Column], notes: Notes) -> None:
    """Figures are neither dropped nor taken in a unit that is not known, unless the user says so."""
    inputs = [target for target in targets if target.holds_figures and not target.is_result]
    unplaced = [column for column in others if column.holds_figures and not (column.counts_rows and column.at == 0)]
    if not found.picks or (unplaced and any(target.name not in found for target in inputs)):
        question = Message("column_unclear", name=(unplaced or others or found.columns)[0].name)
        notes.choose(
            "others", Message("label_other_columns"), {"leave": Message("label_leave_them_out")}, None, question
        )
    for target in (target for target in inputs if target.name in found and target.unit):
        column, own = found.column(target.name), {*fold(f"{target.label} {target.unit}").split(), "per"}
        stated = " ".join(_BRACKETS.findall(column.heading))
        is_money = symbol_in(target.unit).startswith("money")
        if is_money:
            stated += " " + " ".join(re.findall(r"\b[A-Z]{3}\b", column.heading))
        if set(fold(stated).split()) - own and (is_money or not column.symbols or not _dimension(target)):
            question = Message("pasted_unit_doubtful", label=target.label, unit=target.unit, name=column.name)
            notes.choose(
                f"{target.name}_is", Message("label_unit_of", label=column.name), {"own": target.unit}, None, question
            )


def _texts(found: Match, role: str, mark: Mark) -> list[str]:
    """Only what is in another unit is rewritten, so that all else is read as typing is."""
    texts = found.texts(role)
    for at, (text, row) in enumerate(zip(texts, found.rows, strict=True)):
        figure = figure_and_unit(text.strip())[0]
        if is_number(figure) and (factor := found.factor(role, found.picks[role][0], row)) != 1:
            texts[at] = number_text(float(f"{read_number(figure, mark).value * factor:.10g}"))
    return texts
