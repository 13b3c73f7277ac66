"""The cells of an appliance list as people type them: “6 h”, “1,5 kW”, “18:30”, “2–4”."""

import re
from dataclasses import dataclass

from engine.messages import Message
from engine.readers.choices import Notes
from engine.readers.numbers import Mark, ReadError, tidy
from engine.readers.tables.cells import fold, has, is_blank, number_or_none, short
from engine.readers.tables.matcher import Match, Pick
from engine.readers.tables.units import parted

_HIGHEST = {"hours_per_day": 24, "days_per_week": 7, "start_hour": 24, "end_hour": 24, "quantity": 1e6}
_COUNTS = r"x?|pcs?|nos?|units?|stk|d|j|uhr"  # what may follow a figure, beside its unit
_WORDS = {
    "current": {
        "dc": r"dc$|cc$|direct|continu|gleich|\d+ ?v ?dc$|dc \d",
        "ac": r"ac$|ca$|altern|wechsel|\d+ ?v ?ac$|ac \d",
    },
    "correlation": {
        "negative": r"negativ|night|on and off|evening|nuit|noche|noite|nacht",
        "zero": r"zero|constant|konstant|null|none|cero|continuous",
        "positive": r"positi[vf]|with the sun|avec le soleil|con el sol|com o sol|day(?:time)?$|jour$|dia$|tag$",
    },
}
_RANGE = re.compile(r"(\d[\d.,]*) ?(?:-|to|à|a|bis|~) ?(\d[\d.,]*)(\D*)")
_FIGURE = re.compile(r"[x×]? ?(.*?\d) ?([^\W\d].*|×)?")
_CLOCK = re.compile(r"(\d\d?)(?: ?[:h] ?([0-5]\d)(?::00| ?min)?)? ?(?:([ap])\.?m\.?)?", re.IGNORECASE)
_ENDS = {"low": Message("label_low_end"), "middle": Message("label_middle"), "high": Message("label_high_end")}


@dataclass(frozen=True)
class Cells:
    found: Match
    mark: Mark
    notes: Notes

    def value(self, role: str, row: list[str], name: str) -> float | str | None:
        """None where the list leaves it blank."""
        picks = [pick for pick in self.found.picks.get(role, []) if not is_blank(row[pick.column.at])]
        if not picks:
            return None
        text = row[picks[0].column.at]
        cell = {"text": short(text), "label": self.found.roles[role].label, "name": short(name)}
        if role in _WORDS:
            if meaning := _meaning(role, text):
                return meaning
            raise ReadError(Message("current_unknown" if role == "current" else "correlation_unknown", **cell))
        amounts = [self._amount(role, pick, row, row[pick.column.at]) for pick in picks]
        total, highest = sum(filter(None, amounts)), _HIGHEST.get(role, 1e9)
        if len(picks) > 1 and total > 1.0001 * highest:
            raise ReadError(Message("hours_beyond_day", name=short(name), hours=total))
        if None in amounts or not 0 <= total <= 1.0001 * highest:
            raise ReadError(Message("appliance_out_of_range", **cell, high=highest))
        return round(min(total, highest), 6)

    def _amount(self, role: str, pick: Pick, row: list[str], text: str) -> float | None:
        text, is_time_of_day = re.sub(r"^(?:[<≤]|up to) ?", "0-", tidy(text)), role.endswith("_hour")
        figure, symbol = parted(text)
        if (is_time_of_day or role == "hours_per_day") and (clock := _CLOCK.fullmatch(text)):
            hour = int(clock[1]) % 12 + 12 * (clock[3].lower() == "p") if clock[3] else int(clock[1])
            amount: float | None = hour + int(clock[2] or 0) / 60
            text = text if re.fullmatch(r"\d+ ?h?", text) else "1"  # the “h30” of 2h30 is no unit
        elif not is_time_of_day and (span := _RANGE.fullmatch(text)):
            question = Message("range_unclear", text=short(text))
            end = self.notes.choose("ranges", Message("label_of_a_range_use"), _ENDS, None, question)
            self.notes.warn(Message("range_end_used", choice=_ENDS[end]))
            low, high = (self._amount(role, pick, row, span[at] + span[3]) for at in (1, 2))
            return None if low is None or high is None else {"low": low, "middle": (low + high) / 2, "high": high}[end]
        else:
            if not symbol and (counted := _FIGURE.fullmatch(text)) and re.fullmatch(_COUNTS, fold(counted[2] or "")):
                figure = counted[1]
            amount = None if "%" in text else number_or_none(figure, self.mark)
        if "hp" in (symbol, pick.unit):
            self.notes.warn(Message("horsepower_at_shaft"))
        elif (symbol or pick.unit).endswith("va"):
            self.notes.warn(Message("apparent_power"))
        own_row = [text if at == pick.column.at else cell for at, cell in enumerate(row)]
        return None if amount is None else amount * self.found.factor(role, pick, own_row)


def _meaning(role: str, text: str) -> str | None:
    meanings = [value for value, pattern in _WORDS[role].items() if has(pattern, text)]
    return meanings[0] if len(meanings) == 1 and not has("ac (?:or )?dc|dc (?:or )?ac", text) else None
