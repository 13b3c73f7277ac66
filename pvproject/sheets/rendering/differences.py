"""What an alternative's editors and viewers are shown of how it differs from its original."""

from dataclasses import dataclass

from engine.study import schema
from pvproject.projects.access import projects_of
from pvproject.projects.models import Project
from pvproject.sheets.declaring.wording import described, in_columns
from pvproject.sheets.edits.following import comparable
from pvproject.sheets.edits.own_cells import own_cells
from pvproject.sheets.edits.workspace import Workspace

MOST_ROWS = 200


@dataclass(frozen=True)
class Differences:
    original: Project
    is_paused: bool
    count: int
    rows: list[tuple[str, list[str]]]  # each key, with its label, the original's value and the alternative's


def differences_of(space: Workspace) -> Differences | None:
    """None for anyone who may not open the original, since this names it and quotes it."""
    project, original = space.project, space.standing.original
    if original is None or not space.is_member or not projects_of(space.request).filter(id=original.id).exists():
        return None
    own, followed = comparable(project.document), comparable(project.followed)
    keys = [
        key for key in own_cells(followed, own, project.pinned) if key != "name" and not schema().spec(key).is_record
    ]
    keys = in_columns(keys)
    rows = described(keys[:MOST_ROWS], followed, own, numbers=space.numbers)
    return Differences(original, space.standing.is_paused, len(keys), list(zip(keys, rows, strict=False)))
