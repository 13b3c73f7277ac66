"""Taking a client's name out of what is kept for other clients."""

import re
from collections.abc import Iterable
from typing import Any

from engine import Study

_LABELS = ("name", "price_of", "source", "sell_source")  # the keys at which users name rows and sources
_PARAGRAPHS = ("scope", "notes", "text")


def without_client(kept: Study, project: Study) -> Study:
    """A paragraph that names the project's client or place was written for them alone, and goes.

    A row must stay, or its cost would go with it. So only the client's name goes from its label.
    """
    client, town = project.report.client, project.site.name.partition(",")[0]
    # “Acme Bakery Ltd” is soon just “Acme”. Short words, such as “The”, tell nothing unless they are initials.
    words = [each for each in re.findall(r"\w{2,}", client) if len(each) > 3 or each.isupper()]
    in_paragraph = _any_of([client, town, project.name, project.report.reference], words)
    in_label = _any_of([client], words[:1])

    def cleared(value: Any, name: str = "") -> Any:
        if isinstance(value, dict):
            return {key: cleared(each, key) for key, each in value.items()}
        if isinstance(value, list):
            return [cleared(each) for each in value]
        if name in _PARAGRAPHS:
            return "\n".join(line for line in value.split("\n") if not in_paragraph.search(line)).strip()
        return in_label.sub("…", value) if name in _LABELS and isinstance(value, str) else value

    return Study.from_dict(cleared(kept.to_dict()))


def _any_of(names: Iterable[str], words: Iterable[str]) -> re.Pattern[str]:
    """Whole words only. A word of a name must keep its capitals, since it may be an ordinary word too."""
    patterns = [f"(?i:{re.escape(name.strip())})" for name in names if name.strip()]
    patterns += [re.escape(each) for word in words for each in (word, word.upper())]
    return re.compile(rf"(?<!\w)(?:{'|'.join(patterns) or '(?!)'})(?!\w)")
