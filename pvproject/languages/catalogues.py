"""Reading the catalogues, and choosing the language that is spoken."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from gettext import GNUTranslations
from importlib.resources import files

from babel import Locale, localedata
from babel.core import get_global
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from django.utils import translation
from django.utils.translation import gettext_noop, trans_real

from engine import Study
from engine.data_folder import CATALOGUES, ENGLISH, LANGUAGES

# Sentences of allauth's that its catalogues leave half in English, or that say tú. Ours take their place.
gettext_noop("Already have an account? Then please %(link)ssign in%(end_link)s.")
gettext_noop("To confirm this is correct, go to %(activate_url)s")
gettext_noop(
    "You're receiving this email because user %(user_display)s has given your email address to register an account "
    "on %(site_domain)s."
)
gettext_noop(
    "You currently do not have any email address set up. You should really add an email address so you can receive "
    "notifications, reset your password, etc."
)


def language() -> str:
    """The one being spoken, without its country."""
    return (translation.get_language() or ENGLISH).partition("-")[0]


def locale() -> Locale:
    return _locale_of(translation.get_language() or ENGLISH)


@cache
def _locale_of(code: str) -> Locale:
    return Locale.parse("en-GB" if code == ENGLISH else code, sep="-")


@cache
def language_names() -> dict[str, str]:
    """Each in its own language."""
    return {code: str(Locale(code).language_name).capitalize() for code in LANGUAGES}


@cache
def catalogue(code: str) -> Catalog:
    with (CATALOGUES / f"{code}.po").open("rb") as file:
        return read_po(file, locale=code)


def _of_libraries(code: str) -> Iterator[GNUTranslations]:
    """Our Portuguese is Brazil's, so the account pages and e-mails, which Django and allauth word, must be too."""
    if code == "pt":
        for package in ("django.conf", "django.contrib.auth", "allauth"):
            with (files(package) / "locale/pt_BR/LC_MESSAGES/django.mo").open("rb") as file:
                yield GNUTranslations(file)


@cache
def loaded(code: str) -> str:
    """The same code, once Django has our words for it. They are compiled in memory, so no stale file can be left."""
    if code != ENGLISH:
        for words in _of_libraries(code.partition("-")[0]):
            trans_real.translation(code).merge(words)
        ours = catalogue(code.partition("-")[0])
        for each in (ours, _singulars(ours)):
            write_mo(compiled := io.BytesIO(), each)
            trans_real.translation(code).merge(GNUTranslations(io.BytesIO(compiled.getvalue())))
    return code


def _singulars(whole: Catalog) -> Catalog:
    """A text with a plural may also be asked for with no count, which the gettext of Python 3.11.2 does not find."""
    singulars = Catalog(whole.locale)
    singulars.mime_headers = whole.mime_headers
    for message in whole:
        if message.pluralizable and message.string:
            singulars.add(message.id[0], message.string[0], context=message.context)
    return singulars


@contextmanager
def speaking(code: str) -> Iterator[None]:
    with translation.override(loaded(code)):
        yield


def in_country(code: str, country: str) -> str:
    """Such as es-pe for Spanish in PER, where numbers have a decimal point. English is the same everywhere."""
    if code == ENGLISH:
        return code
    [territory, *_others] = get_global("territory_aliases").get(country, [""])
    return f"{code}-{territory.lower()}" if localedata.exists(f"{code}_{territory}") else code


def report_language(study: Study) -> str:
    return in_country(study.report.language, study.emissions.country)
