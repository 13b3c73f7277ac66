"""From a file's bytes to its text."""

import io
from collections.abc import Iterator

import chardet

from engine.messages import Message
from engine.readers.files.archives import check_size
from engine.readers.limits import MAX_LINE_CHARS

ENCODINGS = {
    "utf-8": Message("label_unicode_utf_8"),
    "cp1252": Message("label_western_european_windows"),
    "cp850": Message("label_western_european_dos"),
    "mac-roman": Message("label_western_european_mac"),
    "cp1250": Message("label_central_european"),
    "cp1254": Message("label_turkish"),
    "cp1251": Message("label_cyrillic"),
    "cp1253": Message("label_greek"),
    "cp1256": Message("label_arabic"),
    "gb18030": Message("label_chinese_simplified"),
    "cp950": Message("label_chinese_traditional"),
    "cp932": Message("label_japanese"),
    "cp949": Message("label_korean"),
}
_UNICODE = ["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
# Three can only be chosen: a Western “m³” or “Réfrigérateur”, or a short Chinese name, is mistaken for them.
_DETECTED = _UNICODE + [name for name in ENCODINGS if name not in ("cp1250", "cp950", "cp949")]


class Text:
    """A file's text, decoded as it is needed."""

    def __init__(self, data: bytes, encoding: str | None = None) -> None:
        check_size(data)
        self.data = data
        self.encoding = encoding or _detected(data)
        self.is_unicode = self.encoding in _UNICODE
        self.start = self.stream().read(100_000).lstrip("\ufeff").lstrip()[:5000]

    def stream(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.data), self.encoding, errors="replace")

    def whole(self) -> str:
        return self.stream().read().lstrip("\ufeff")

    def lines(self) -> Iterator[str]:
        """Any line end becomes a newline. A line over the limit is cut just beyond it."""
        stream = self.stream()
        return iter(lambda: stream.readline(MAX_LINE_CHARS + 1), "")


def _detected(data: bytes) -> str:
    found = chardet.detect(data, include_encodings=_DETECTED, max_bytes=len(data) + 1, compat_names=False)
    return found["encoding"] or "utf-8"
