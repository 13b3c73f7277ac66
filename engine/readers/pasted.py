"""Cells that were pasted under headings, matched to the columns of the table that they were pasted into."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from engine.messages import Message
from engine.readers.choices import Notes, Reading, Unusable
from engine.readers.other_units import unit_named
from engine.readers.tables.cells import fold, has, is_number
from engine.readers.tables.columns import Column, columns_of
from engine.readers.tables.matcher import Match, Role, match, named_roles
from engine.readers.tables.prices import price_parts

_TITLE_ROWS = 15
_CODE = r"[A-Z]{3}(?:/.+)?"


@dataclass(frozen=True)
class Target:
    """A column of the table on the sheet."""

    name: str
    label: str
    unit: str = ""
    words: str = ""  # other headings that name it, as a role's
    takes: Callable[[str], bool] | None = None  # whether such a text can be typed there, if it has a unit or choices
    has_choices: bool = False
    is_result: bool = False

    @property
    def heading(self) -> str:
        return fold(f"{self.label} {self.unit}")


@dataclass(frozen=True, kw_only=True)
class PastedColumns(Reading):
    texts: dict[str, list[str]]  # by target, as they would be typed there
    headings: dict[str, str]
    left_out: int  # values in columns that no target took


def _roles(targets: Sequence[Target]) -> list[Role]:
    """The longer label has the first pick, so that “Energy off-peak” is not taken for “Energy”."""
    return [
        Role(
            target.name,
            target.label,
            "|".join(filter(None, [rf"^{fold(target.label)}\b", target.words])),
            prefer=("descri|designa", rf"^{fold(target.label)}\b", f"^{target.heading}$"),
            holds="anything",
        )
        for target in sorted(targets, key=lambda target: (target.name == "name", -len(target.label)))
        if not target.is_result
    ]


def headings_row(table: Sequence[Sequence[str]], targets: Callable[[], Sequence[Target]]) -> int | None:
    """The words that name two targets or, at the top, are a target's own heading or stand over figures."""
    top = next((at for at, row in enumerate(table[:3]) if sum(map(bool, row)) > 1), 0)
    found = None
    for at, row in enumerate(table[:-1][:_TITLE_ROWS]):
        filled = [text for text in row if text.strip()]
        if not filled or any(re.match(r"[-−.,]?\d", text.strip()) or price_parts(text) for text in filled):
            continue
        if len(named_roles(_roles(targets()), filled)) > 1:
            return at
        columns = zip(row, *table[at + 1 : at + 4], strict=False)
        if at == top and (
            set(map(fold, filled)) <= {target.heading for target in targets()}
            or any(heading and all(re.match(r"\D{0,4}\d", text) for text in cells) for heading, *cells in columns)
        ):
            found = at
    return found


def match_pasted(
    targets: Sequence[Target], header: list[str], rows: list[list[str]], choices: Mapping[str, str]
) -> PastedColumns:
    """Raises NeedsChoice where it is unclear. A figure is typed with its heading's unit, which converts it."""
    roles, inputs = _roles(targets), {target.name: target for target in targets if not target.is_result}
    results = {at: Message("label_worked_out_here") for at, text in enumerate(header) if _is_a_result(text, targets)}
    free = [inputs[role.name] for role in roles if not any(has(role.words, text) for text in header)]
    lacking = {each.name for each in free}
    # With no unit cost beside it, an amount is the only price. It is that of one unit if nothing counts the units.
    amounts = [each for each in targets if each.name == "amount" and "unit_cost" in lacking]
    priced = [at for at in results if _is_a_result(header[at], amounts)]
    results = {at: label for at, label in results.items() if at not in priced}
    unnamed = [
        each
        for each in columns_of(header, rows)
        if each.filled and each.at not in (*results, *priced) and not any(has(role.words, each.words) for role in roles)
    ]
    guesses = {targets[0].name: "1"} if len(header) == len(unnamed) == 1 else {}
    guesses = guesses or _by_cells(unnamed, free)
    if len(priced) == 1 and {"quantity", "per"} <= lacking:
        guesses = {"unit_cost": str(priced[0] + 1)} | guesses
    # A column under a target's own label is that target's, even if its cells look like units.
    guesses |= {
        each.name: str(at)
        for each in inputs.values()
        for at, text in enumerate(header, 1)
        if each.has_choices and fold(text) == each.heading
    }
    guesses = {f"{name}_column": key for name, key in guesses.items()}
    taken = [key for name, key in choices.items() if name.endswith("_column")]
    notes = Notes({name: key for name, key in guesses.items() if key not in taken} | dict(choices))
    try:
        found = match(roles, header, rows, notes, fixed=results)
        others = [column for column in found.unused() if column.filled]
        _ask_about_the_rest(found, [each for each in inputs.values() if each.name not in found], others, notes)
        texts = {name: _texts(found, inputs[name], notes) for name in found.picks}
    except Unusable as error:
        raise notes.explain(error) from None
    left_out = sum(bool(row[column.at].strip()) for column in others for row in rows)
    headings = {name: found.column(name).heading for name in found.picks}
    return PastedColumns(texts=texts, headings=headings, left_out=left_out, options=notes.options, grid=notes.grid)


def _is_a_result(heading: str, targets: Sequence[Target]) -> bool:
    named = [target for target in targets if has(rf"^{fold(target.label)}\b", heading)]
    return bool(named) and max(named, key=lambda target: len(target.label)).is_result


def _unit_in(heading: str, target: Target) -> str:
    """What it has in brackets, or the unit that it ends in: any code, if the target's is a currency's."""
    if bracketed := re.search(r"[(\[]([^()\[\]]+)[)\]]", heading):
        return bracketed[1]
    endings = [heading[word.start() :] for word in re.finditer(r"\S+", heading[:80])]
    codes = [text for text in endings if re.fullmatch(_CODE, text) and re.match(_CODE, target.unit)]
    return next((text for text in endings if unit_named(f"1 {text}") == text or text in codes), "")


def _with_unit(cells: Sequence[str], unit: str) -> list[str]:
    return [f"{text} {unit}" if unit and is_number(text) else text for text in cells]


def _by_cells(columns: list[Column], targets: list[Target]) -> dict[str, str]:
    """A column of an unknown heading goes to the one target that takes its words or its unit. Other words are names."""

    def suits(target: Target, column: Column) -> bool:
        cells = _with_unit(column.filled[:_TITLE_ROWS], _unit_in(column.heading, target))
        return bool(target.takes and not any(map(is_number, cells)) and all(map(target.takes, cells)))

    def may_be_choices(column: Column) -> bool:
        takers = [target.takes for target in targets if target.has_choices and target.takes]
        return column.at > 0 and any(takes(text) for takes in takers for text in column.filled[:_TITLE_ROWS])

    pairs = [(target.name, column.key) for column in columns for target in targets if suits(target, column)]
    found = {name: key for name, key in pairs if sum(name == each[0] or key == each[1] for each in pairs) == 1}
    words = [
        each.key
        for each in columns
        if not (each.holds_figures or each.key in dict(pairs).values() or may_be_choices(each))
    ]
    return found | ({"name": words[0]} if words and any(target.name == "name" for target in targets) else {})


def _ask_about_the_rest(found: Match, unfilled: list[Target], others: list[Column], notes: Notes) -> None:
    """A column is not dropped while there is a place for its kind, unless the user says so."""
    wanted = {not target.has_choices for target in unfilled if target.name != "name"}
    unplaced = [each for each in others if each.holds_figures in wanted and not (each.counts_rows and each.at == 0)]
    if not found.picks or unplaced:
        question = Message("column_unclear", name=(unplaced or others or found.columns)[0].name)
        notes.choose(
            "others", Message("label_other_columns"), {"leave": Message("label_leave_them_out")}, None, question
        )


def _texts(found: Match, target: Target, notes: Notes) -> list[str]:
    column, texts = found.column(target.name), [text.strip() for text in found.texts(target.name)]
    unit = _unit_in(column.heading, target)
    if (
        target.takes
        and column.unit_at is not None
        and not any(column.unit_at in found.places(role) for role in found.picks)
    ):
        return [_with_unit([text], row[column.unit_at])[0] for text, row in zip(texts, found.rows, strict=True)]
    if not target.takes or not target.unit or not unit or fold(column.heading) == target.heading or unit == target.unit:
        return texts
    if not any(map(is_number, texts)) or any(map(target.takes, _with_unit(list(filter(is_number, texts)), unit))):
        return _with_unit(texts, unit)
    question = Message("pasted_unit_doubtful", label=target.label, unit=target.unit, name=column.name)
    notes.choose(f"{target.name}_is", Message("label_unit_of", label=column.name), {"own": target.unit}, None, question)
    return texts
