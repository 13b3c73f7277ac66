"""The inputs: types, units, ranges and defaults."""

from engine.study.document import Study
from engine.study.errors import StudyError

__all__ = ["Study", "StudyError"]
