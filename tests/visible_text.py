"""A guard on every page that a test fetches, by the test client or the browser: no Python shows in its text."""

import html
import re

# The manual quotes code, and a text area holds the user's own words.
_NOT_OURS = re.compile(r"<(script|style|code|pre|textarea)\b.*?</\1>", re.DOTALL)
_TAG = re.compile(r"<[^>]*>")
_SHOWN_ATTRIBUTE = re.compile(r' (?:placeholder|title|aria-label|alt)="([^"]*)"')
_NONE_IN_ENGLISH = re.compile(r"None (?:of|yet|until|is|was|has)\b|(?<=>)None(?=</option>)")
_PYTHON = re.compile(
    r"\bNone\b|\bnan\b"
    r"|\{[a-z_]\w*(?::[^{}\s]*)?\}|%\(\w+\)[sd]"  # a place that was not filled
    r"|\{'\w+': |\['[^']*'[,\]]|\b[A-Z]\w+\(\w+=|\b(?:np\.\w+|array|Decimal)\([\[\d'-]| at 0x[0-9a-f]+>"  # a repr
)


def python_in(page):
    """The first such piece with the text around it, or None."""
    page = _NONE_IN_ENGLISH.sub("", _NOT_OURS.sub("", page))
    text = html.unescape(" ".join([_TAG.sub(" ", page), *_SHOWN_ATTRIBUTE.findall(page)]))
    found = _PYTHON.search(text)
    return found and " ".join(text[max(found.start() - 60, 0) : found.end() + 60].split())


def guard(get_response):
    def middleware(request):
        response = get_response(request)
        if response.get("Content-Type", "").startswith("text/html") and not response.streaming:
            shown = python_in(response.text)
            assert not shown, f"{request.path} shows Python: {shown}"
        return response

    return middleware
