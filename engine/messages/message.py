"""A message as data, and the language that words it."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import Formatter
from typing import Any

from engine.messages.marks import Advice, Plural, _, ngettext
from engine.messages.sentences import SENTENCES
from engine.months import MONTH_NAMES

_SPANS = {
    "years": ngettext("{count} year", "{count} years"),
    "days": ngettext("{count} day", "{count} days"),
    "hours": ngettext("{count} hour", "{count} hours"),
    "minutes": ngettext("{count} minute", "{count} minutes"),
}


@dataclass(init=False)
class Message:
    """`str` gives it in English. The application words it for its user, with a `Language` of its own."""

    code: str
    key: str  # of the input that it concerns, if any
    values: dict[str, Any]  # numbers, the user's own texts, other messages, and lists of those

    def __init__(self, code: str, key: str = "", /, **values: Any) -> None:
        self.code, self.key, self.values = code, key, values

    def __str__(self) -> str:
        return Language().say(self)

    def __hash__(self) -> int:
        return hash((self.code, self.key))

    @property
    def concerns_client(self) -> bool:
        return isinstance(SENTENCES[self.code], Advice)

    def at(self, key: str) -> "Message":
        """The same, said of another input."""
        return Message(self.code, key, **self.values)

    def to_dict(self) -> dict[str, Any]:
        values = {name: _as_json(value) for name, value in self.values.items()}
        return {"key": self.key, "message": str(self), "code": self.code, "values": values}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Message":
        return cls(data["code"], data["key"], **{name: _from_json(value) for name, value in data["values"].items()})


def _as_json(value: Any) -> Any:
    if isinstance(value, Message):
        return value.to_dict()
    if isinstance(value, (list, tuple)):
        return [_as_json(item) for item in value]
    return value.item() if hasattr(value, "item") else value  # numpy's numbers are not JSON


def _from_json(value: Any) -> Any:
    if isinstance(value, list):
        return [_from_json(item) for item in value]
    return Message.from_dict(value) if isinstance(value, dict) else value


class Language(Formatter):
    """English, with a decimal point. Another language overrides the methods from `gettext` on."""

    def say(self, message: Message, to_client: bool = False) -> str:
        sentence = self.sentence(message, to_client)
        return self.vformat(sentence, (), {"key": message.key} | message.values) if "{" in sentence else sentence

    def sentence(self, message: Message, to_client: bool = False) -> str:
        """With its places still to be filled."""
        words = SENTENCES[message.code]
        if isinstance(words, Advice):
            words = words.client if to_client else words.modeller
        return self.ngettext(*words, message.values["count"]) if isinstance(words, Plural) else self.gettext(words)

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return self.say(value)
        if format_spec == "percent":
            return self.number(100 * value, "g")
        if format_spec == "label":
            return self.label(value)
        if format_spec == "month":
            return self.month(value)
        if format_spec == "months":
            names = [self.month(month) for month in value]
            return self.gettext(_("every month")) if len(names) == 12 else self.listed(names)
        if isinstance(value, (list, tuple)):
            is_choice, item_spec = format_spec.startswith("or"), format_spec.removeprefix("or").strip()
            return self.listed([self.format_field(item, item_spec) for item in value], is_choice)
        if format_spec == "quoted":
            return self.gettext(_("“{text}”")).format(text=value)
        digits, _space, noun = format_spec.rpartition(" ")
        if noun in _SPANS:
            as_shown = float(format(value, digits.replace(",", "")))
            return self.ngettext(*_SPANS[noun], as_shown).format(count=self.number(value, digits))
        return value if isinstance(value, str) else self.number(value, format_spec)

    def gettext(self, sentence: str) -> str:
        return sentence

    def ngettext(self, one: str, many: str, count: float) -> str:
        return one if count == 1 else many

    def number(self, value: float, format_spec: str) -> str:
        return format(value, format_spec)

    def label(self, key: str) -> str:
        """What an input is called."""
        return key

    def month(self, month: int) -> str:
        return MONTH_NAMES[month - 1]

    def listed(self, items: list[str], is_choice: bool = False) -> str:
        if len(items) < 2:
            return "".join(items)
        return f"{', '.join(items[:-1])} {'or' if is_choice else 'and'} {items[-1]}"
