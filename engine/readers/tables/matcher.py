"""The one way in which a table's columns get their meaning.

A reader declares the roles that it needs. A role goes to a column only if that one is clearly best. Otherwise the
user is asked. The choices `<role>_column` (“2”, “2+3”, “sum” or “none”), `<role>_unit` and `unit_<column>` overrule
any of it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Grid, GridColumn, Label, NeedsChoice, NoColumnFits, Notes, Option, some
from engine.readers.numbers import Mark, ReadError
from engine.readers.tables.cells import added, figures, has, mark_for, number_or_none, short
from engine.readers.tables.columns import Column, columns_of, spaced, with_period
from engine.readers.tables.table import Rows, column
from engine.readers.tables.units import (
    OF_FUEL_OR_WATER,
    Dimension,
    figure_and_unit,
    is_period,
    symbol_in,
    symbols_in_title,
    unit_key,
)

BY_ROW = "rows"  # in place of a unit's key, where the rows state different ones
_SHOWN_ROWS = 5
_MAX_LISTED = 8


@dataclass(frozen=True)
class Role:
    """Patterns are sought at the start of any word of a heading, in lower case and without accents."""

    name: str
    label: Label
    words: str  # that name it
    # A column in any other unit is passed over. With {} that is any unit at all; with None, units are ignored.
    dimension: Dimension | None = None
    against: str = ""  # words that rule a column out
    prefer: tuple[str, ...] = ()  # each in turn keeps the columns that have it, if any has
    avoid: str = ""  # words that lose to any rival without them
    holds: Literal["figures", "text", "anything"] = "figures"
    # The least that makes a column a candidate. With "choice", only the user gives a column this role.
    known_by: Literal["choice", "words", "unit", "elimination"] = "words"
    fits: Callable[[Column], bool] | None = None  # a further test, such as of its cells
    settle: Callable[[list[Column]], list[Column]] | None = None  # narrows a tie
    is_required: bool = False
    adds: bool = False  # several columns may share it
    takes_highest: bool = False  # of the columns that share it, in place of their sum
    is_dispensable: bool = False  # a tie leaves it out, where otherwise the user is asked
    are_parts: Callable[[list[Column]], bool] | None = None  # whether these are added without asking
    assume: Callable[[Column], str | None] | None = None  # the unit where none is stated. With None the user is asked
    unit_choice: str = ""  # the name of its choice, if that is not `<role>_unit`


@dataclass(frozen=True)
class Pick:
    column: Column
    unit: str  # a key of the role's dimension, BY_ROW, or nothing if it has none
    overrules_cells: bool = False  # the user chose the unit, in place of the one that they all state


@dataclass(frozen=True)
class Match:
    roles: Mapping[str, Role]
    columns: list[Column]
    rows: Rows
    picks: dict[str, list[Pick]]  # by role. One that no column plays is absent
    fixed: Mapping[int, Label] = field(default_factory=dict)

    def __contains__(self, role: str) -> bool:
        return role in self.picks

    def places(self, role: str) -> list[int]:
        return [pick.column.at for pick in self.picks.get(role, [])]

    def column(self, role: str) -> Column:
        return self.picks[role][0].column

    def texts(self, role: str) -> list[str]:
        """Blank if no column plays the role."""
        return column(self.rows, self.column(role).at) if role in self else [""] * len(self.rows)

    def mark(self, notes: Notes, *roles: str) -> Mark:
        """The decimal mark of these roles' figures, or else of all that are used."""
        picks = [pick for role in roles or self.picks for pick in self.picks.get(role, [])]
        used = [pick.column for pick in picks if pick.column.holds_figures]
        texts = [figure_and_unit(text)[0] for each in used for text in column(self.rows, each.at)]
        return mark_for(texts, texts, (text for each in self.columns for text in each.cells), notes)

    def figures(self, role: str, mark: Mark) -> Array:
        """In the reader's unit, with the role's columns added. NaN where all are blank, or if there is none."""
        parts = np.reshape(
            [self.converted(role, pick, mark) for pick in self.picks.get(role, [])], (-1, len(self.rows))
        )
        return np.fmax.reduce(parts) if len(parts) and self.roles[role].takes_highest else added(parts)

    def converted(self, role: str, pick: Pick, mark: Mark) -> Array:
        values = figures(
            (figure_and_unit(text)[0] for text in column(self.rows, pick.column.at)), pick.column.name, mark
        )
        return values * [self.factor(role, pick, row) for row in self.rows]

    def factor(self, role: str, pick: Pick, row: Sequence[str]) -> float:
        """From this row's own unit if it states one, or else from the column's."""
        dimension, source = self.roles[role].dimension, pick.column
        if not dimension:
            return 1.0
        text, heading_symbol = row[source.at], symbol_in(source.words)
        symbol = figure_and_unit(text)[1] or ("" if source.unit_at is None else symbol_in(row[source.unit_at]))
        key: str | None = pick.unit
        if symbol and not pick.overrules_cells:
            key = unit_key(dimension, with_period(symbol, heading_symbol))
        elif key == BY_ROW:
            key = unit_key(dimension, heading_symbol)
        if key is None and text:
            raise ReadError(Message("cell_needs_unit", text=short(text), name=source.name, wanted=_example(dimension)))
        return dimension[key].factor if key else 1.0

    def unused(self) -> list[Column]:
        picked = [pick.column for picks in self.picks.values() for pick in picks]
        used = {*self.fixed, *(each.at for each in picked), *(each.unit_at for each in picked)}
        return [each for each in self.columns if each.at not in used and (each.heading or each.filled)]

    def name_unused(self, notes: Notes, also_used: Sequence[int] = ()) -> None:
        notes.name_unused(each.name for each in self.unused() if each.at not in also_used)


def _example(dimension: Dimension) -> Label:
    return next(iter(dimension.values())).label


def _names(columns: Sequence[Column]) -> list[Label]:
    return some((each.name for each in columns), _MAX_LISTED)


def without(pattern: str) -> str:
    """For a role's `prefer`: the headings that lack these words."""
    return rf"^(?!.*\b(?:{pattern}))"


def _has(pattern: str, each: Column) -> bool:
    return bool(pattern) and has(pattern, each.words)


def _units(role: Role, symbols: frozenset[str] | set[str]) -> set[str]:
    return {key for symbol in symbols if (key := unit_key(role.dimension or {}, symbol)) is not None}


def _states_its_unit(role: Role, each: Column) -> bool:
    return bool(_units(role, {symbol for symbol in each.symbols if not is_period(symbol)}))


def _is_of_another_dimension(role: Role, each: Column) -> bool:
    return role.dimension is not None and not all(map(is_period, each.symbols)) and not _units(role, each.symbols)


def _can_hold(role: Role, each: Column) -> bool:
    return bool(each.filled) and (role.holds == "anything" or each.holds_figures == (role.holds == "figures"))


def named_roles(roles: Sequence[Role], header: Sequence[str]) -> set[str]:
    """The roles that these cells would name as headings, by which a reader finds its row of headings."""
    named = set()
    for heading in filter(None, header):
        each = Column(0, heading, heading, [], frozenset({symbol_in(spaced(heading))} - {""}), False)
        named |= set([role.name for role in roles if _is_candidate(role, each)][:1])
    return named


def _is_candidate(role: Role, each: Column) -> bool:
    is_known = _has(role.words, each) or (role.known_by != "words" and _states_its_unit(role, each))
    return is_known and not _has(role.against, each) and not _is_of_another_dimension(role, each)


def _candidates(role: Role, free: list[Column]) -> list[Column]:
    """The columns that fit the role best. One known only by its name ties with one known only by its unit."""
    if role.known_by == "choice":
        return []
    able = [each for each in free if _can_hold(role, each) and (role.fits is None or role.fits(each))]
    found = [each for each in able if _is_candidate(role, each)]
    if not found and role.known_by == "elimination":
        able = [each for each in able if not _has(role.against, each) and not _is_of_another_dimension(role, each)]
        found = [each for each in able if len(able) == 1 or not (each.counts_rows or each.is_identity)]
    found = [each for each in found if not _has(role.avoid, each)] or found
    found = [each for each in found if _has(role.words, each) and _states_its_unit(role, each)] or found
    if not any(_states_its_unit(role, each) for each in found):
        found = [each for each in found if _has(role.words, each)] or found
    for pattern in role.prefer:
        found = [each for each in found if _has(pattern, each)] or found
    return found


def _is_one_quantity(role: Role, found: list[Column]) -> bool:
    """A table often gives the same figures twice, in two units. Then either will do."""
    units = [_units(role, each.symbols) for each in found]
    if not role.dimension or any(len(own) != 1 for own in units) or len(set(map(min, units))) < len(units):
        return False
    values = np.array([[number_or_none(figure_and_unit(text)[0]) for text in each.cells] for each in found])
    totals = np.nansum(values.astype(float), 1) * [role.dimension[min(own)].factor for own in units]
    return bool(np.allclose(totals, totals[0], rtol=0.03))


def _guess(role: Role, found: list[Column]) -> list[Column] | None:
    """The columns to take for the role, or None if the user must be asked."""
    if len(found) > 1 and role.are_parts and role.are_parts(found):
        return found
    if len(found) > 1 and role.settle:
        found = role.settle(found) or found
    if len(found) > 1:
        if _is_one_quantity(role, found):
            return found[:1]
        return [] if role.is_dispensable else None
    return None if role.is_required and not found else found


def _chosen(role: Role, offered: list[Column], notes: Notes) -> list[Column] | None:
    """The columns that the user named, if any."""
    text, by_key = notes.choices.get(f"{role.name}_column", ""), {each.key: each for each in offered}
    keys = list(dict.fromkeys(text.replace(" ", "").split("+")))
    if text == "none":
        return []
    return [by_key[key] for key in keys] if all(key in by_key for key in keys) else None


def _in_other_unit(role: Role, each: Column, units: list[str]) -> NoColumnFits:
    wanted = _example(role.dimension or {})
    return NoColumnFits(Message("column_in_other_unit", name=each.name, units=units, label=role.label, wanted=wanted))


def _question(role: Role, found: list[Column], free: list[Column], is_declined: bool) -> NeedsChoice:
    """What to ask about a role that has several candidates, or none."""
    if is_declined:
        return NeedsChoice(Message("choose_column", label=role.label))
    if found:
        return NeedsChoice(Message("columns_tie" if role.adds else "column_tie", label=role.label, names=_names(found)))
    able = [each for each in free if _can_hold(role, each)]
    named = [each for each in able if _has(role.words, each) and not _has(role.against, each)]
    if role.dimension and named and _is_of_another_dimension(role, named[0]):
        return _in_other_unit(role, named[0], sorted(named[0].symbols))
    return NoColumnFits(
        Message("column_not_among" if able else "column_not_named", label=role.label, names=_names(able))
    )


def _unit(role: Role, each: Column, title_symbols: set[str], notes: Notes) -> str:
    """That which the column or the title states, or which the role assumes. Nothing if the user must be asked."""
    assert role.dimension
    if (stated := _units(role, each.symbols)) and not each.lacks_some_units:
        return stated.pop() if len(stated) == 1 else BY_ROW
    if _is_of_another_dimension(role, each):
        return ""
    if plain := unit_key(role.dimension, ""):
        return plain
    if len(titled := _units(role, title_symbols)) == 1:
        return titled.pop()
    if role.assume and not title_symbols & OF_FUEL_OR_WATER and (assumed := role.assume(each)):
        notes.warn(Message("unit_assumed", name=each.name, unit=role.dimension[assumed].label))
        return assumed
    return ""


def chosen_unit_of(role: Role, each: Column, offered: Mapping[str, object], notes: Notes) -> str:
    chosen = (notes.choices.get(name, "") for name in (f"unit_{each.key}", role.unit_choice or f"{role.name}_unit"))
    return next((unit for unit in chosen if unit in offered), "")


def offer_units(role: Role, each: Column, unit: str, labels: Mapping[str, Label], notes: Notes) -> None:
    """Above the column in the preview, and as an option. With no unit, the column is marked as the one in question."""
    shown = notes.shown(each.key)
    shown.unit, shown.units, shown.is_asked = unit, labels, not unit
    label = Message("label_unit_of", label=role.label)
    notes.offer(Option(role.unit_choice or f"{role.name}_unit", label, unit, labels, is_in_grid=True))


def _pick(role: Role, each: Column, title_symbols: set[str], notes: Notes) -> Pick | NeedsChoice:
    shown = notes.shown(each.key)
    shown.role, shown.is_asked = role.name, False
    if not role.dimension:
        return Pick(each, "")
    chosen = chosen_unit_of(role, each, role.dimension, notes)
    unit = chosen or _unit(role, each, title_symbols, notes)
    labels = {key: own.label for key, own in role.dimension.items()}
    if unit == BY_ROW:
        labels[BY_ROW] = Message("label_as_each_row_says")
    offer_units(role, each, unit, labels, notes)
    if unit:
        return Pick(each, unit, bool(chosen) and len(each.symbols) == 1 and not each.lacks_some_units)
    if not each.symbols and (foreign := title_symbols & OF_FUEL_OR_WATER):
        return _in_other_unit(role, each, [min(foreign)])
    return NeedsChoice(Message("unit_unclear", name=each.name))


def ask_about(each: Column, notes: Notes) -> None:
    """Returns only once the user has chosen to leave this column out. The other answer is to give it a role."""
    shown, offered = notes.shown(each.key), {"leave": Message("label_leave_them_out")}
    shown.role, shown.is_asked = "", notes.choices.get("others") not in offered
    notes.choose("others", Message("label_other_columns"), offered, None, Message("column_unclear", name=each.name))


def _offer_columns(
    role: Role, offered: list[Column], found: list[Column], own: list[Column] | None, notes: Notes
) -> None:
    choices = {each.key: each.name for each in offered if _can_hold(role, each) or each in (own or [])}
    if role.adds and len(found) > 1:
        choices["sum"] = Message("label_sum_of", names=some((each.name for each in found), 4))
    if not role.is_required:
        choices["none"] = Message("label_none")
    value = "" if own is None else "+".join(each.key for each in own) or "none"
    is_sum = "sum" in choices and own == found
    notes.offer(Option(f"{role.name}_column", role.label, "sum" if is_sum else value, choices, is_in_grid=True))


def _grid(roles: Sequence[Role], columns: list[Column], fixed: Mapping[int, Label]) -> Grid:
    shown = [
        GridColumn(each.key, each.name, [short(text, 30) for text in each.cells[:_SHOWN_ROWS]], fixed.get(each.at, ""))
        for each in columns
        if each.heading or each.filled
    ]
    return Grid(shown, {role.name: role.label for role in roles}, frozenset(role.name for role in roles if role.adds))


def match(
    roles: Sequence[Role],
    header: Sequence[str],
    rows: Rows,
    notes: Notes,
    title: str = "",
    fixed: Mapping[int, Label] | None = None,
) -> Match:
    """An earlier role has the first pick. `fixed` labels the columns that are already known, such as time stamps."""
    fixed = fixed or {}
    columns = columns_of(header, rows, fixed)
    notes.grid = _grid(roles, columns, fixed)
    offered = [each for each in columns if each.at not in fixed and (each.heading or each.filled)]
    chosen = {role.name: _chosen(role, offered, notes) for role in roles}
    taken = {each.at for own in chosen.values() for each in own or []} | {each.unit_at for each in columns}
    # The unit in a column of units stands for its other neighbours too, as a title's does.
    title_symbols = symbols_in_title(title).union(*(each.symbols for each in columns if each.unit_at is not None))
    picks: dict[str, list[Pick]] = {}
    questions: list[NeedsChoice] = []
    for role in roles:
        free = [each for each in offered if each.at not in taken]
        found, own = _candidates(role, free), chosen[role.name]
        is_declined = own == [] and role.is_required
        if own is None:
            is_summed = role.adds and found and notes.choices.get(f"{role.name}_column") == "sum"
            own = found if is_summed else _guess(role, found)
        _offer_columns(role, offered, found, own, notes)
        if own is None or is_declined:
            questions.append(_question(role, found, free, is_declined))
            for each in found:
                notes.shown(each.key).is_asked = True
            continue
        if len(own) > 1 and not role.adds:
            questions.append(NeedsChoice(Message("one_column_only", label=role.label)))
        elif len(own) > 1 and not role.takes_highest:
            notes.warn(Message("columns_added", label=role.label, names=_names(own)))
        for each in own:
            taken.add(each.at)
            if isinstance(pick := _pick(role, each, title_symbols, notes), Pick):
                picks.setdefault(role.name, []).append(pick)
            else:
                questions.append(pick)
    if questions:
        raise max(questions, key=lambda each: isinstance(each, NoColumnFits))
    return Match({role.name: role for role in roles}, columns, rows, picks, fixed)
