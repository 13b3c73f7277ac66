"""A study from the bytes of its JSON file."""

from engine.messages import Message
from engine.readers.files.json_values import parse_json
from engine.readers.files.text import Text
from engine.readers.limits import MAX_STUDY_VALUES
from engine.readers.numbers import ReadError
from engine.study import Study


def read_study(data: bytes) -> Study:
    text = Text(data).whole()
    if not text.lstrip().startswith(("{", "[")) and '"site"' not in text:
        raise ReadError(Message("not_a_study"))
    return Study.from_dict(parse_json(text, MAX_STUDY_VALUES))


def study_file_warnings(data: bytes) -> list[Message]:
    """A code page does not say which it is, so any but Unicode is a guess."""
    text = Text(data)
    if text.is_unicode:
        return []
    return [Message("study_not_utf8", encoding=text.encoding)]
