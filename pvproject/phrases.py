"""Joining words into sentences."""

from django.utils.translation import gettext as _


def listed(phrases: list[str]) -> str:
    if len(phrases) < 2:
        return "".join(phrases)
    return _("{} and {}").format(", ".join(phrases[:-1]), phrases[-1])


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
