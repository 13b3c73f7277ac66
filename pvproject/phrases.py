"""Messages, lists and dates in the user's language and number format."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from babel.dates import format_date, format_skeleton, get_month_names
from babel.lists import format_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine import StudyError
from engine.messages import Language, Message
from engine.readers import ReadError
from pvproject.languages.catalogues import language, locale
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat


@dataclass(frozen=True)
class UsersLanguage(Language):
    numbers: NumberFormat

    def gettext(self, sentence: str) -> str:
        return _(sentence)

    def ngettext(self, one: str, many: str, count: float) -> str:
        return ngettext(one, many, as_count(count))

    def number(self, value: float, format_spec: str) -> str:
        return self.numbers.written(value, format_spec)

    def month(self, month: int) -> str:
        return month_name(month)

    def listed(self, items: list[str], is_choice: bool = False) -> str:
        return listed(items, is_choice)


class StudysLanguage(UsersLanguage):
    """For messages about a study, which may name its rows. A reader's messages quote a file as it is."""

    def format_field(self, value: object, format_spec: str) -> str:
        return super().format_field(retold(value) if isinstance(value, str) else value, format_spec)


class Phrase:
    """One of the application's sentences, whose figures wait to be written in the user's format."""

    def __init__(self, sentence: object, **values: object) -> None:
        self.sentence, self.values = sentence, values

    def __str__(self) -> str:
        return say(self, NumberFormat())


def say(message: object, numbers: NumberFormat) -> str:
    """A message, a phrase, or words that are ready."""
    if isinstance(message, Phrase):
        return UsersLanguage(numbers).format(str(message.sentence), **message.values)
    return UsersLanguage(numbers).say(message) if isinstance(message, Message) else str(message)


def say_problems(error: StudyError, numbers: NumberFormat, label: Callable[[str], str] = str) -> str:
    """Each after its input's key, or after the label that is given for that."""
    return with_semicolons(labelled(label(each.key), say(each, numbers)) for each in error.problems)


def say_error(error: ValueError, numbers: NumberFormat) -> str:
    """Why what the user gave was refused."""
    if isinstance(error, StudyError):
        return say_problems(error, numbers)
    return say(error.message if isinstance(error, ReadError) else str(error), numbers)


def listed(phrases: list[str], is_choice: bool = False) -> str:
    return format_list([str(phrase) for phrase in phrases], "or" if is_choice else "standard", locale())


def labelled(label: object, text: object) -> str:
    return _("{label}: {text}").format(label=label, text=text)


def quoted(text: str) -> str:
    return _("“{text}”").format(text=text)


def with_semicolons(phrases: Iterable[str]) -> str:
    # Translators: what stands between the items of a list.
    return _("; ").join(phrases)


def as_count(value: float) -> int:
    """What `ngettext` takes for a figure that may have decimals. In French, 1.5 is singular."""
    return 1 if locale().plural_form(Decimal(f"{value:g}")) == "one" else 2


def month_name(month: int) -> str:
    """As it is written within a sentence, from 1 for January."""
    return get_month_names("wide", locale=locale())[month]


def month_names() -> list[str]:
    """Short, and the same in every country of a language, since workbooks are headed with them."""
    names = get_month_names("abbreviated", "stand-alone", language())
    return [names[month] for month in range(1, 13)]


def long_date(day: date) -> str:
    return format_date(day, "long", locale())


def short_date(day: date) -> str:
    return format_date(day, "medium", locale())


def day_and_month(day: date) -> str:
    return format_skeleton("MMMMd", day, locale=locale())


def moment(time: datetime) -> str:
    return f"{short_date(time)}, {time:%H:%M}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def with_stop(text: str) -> str:
    """For text that a user or a file supplied, which may end in a full stop already."""
    return text if text.endswith(".") else f"{text}."
