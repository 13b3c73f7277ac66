"""A project as the caller works with it: its state, and the saving of edits."""

import json
import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import Any
from uuid import UUID

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import cached_property
from django.utils.translation import activate
from django.utils.translation import gettext as _

from engine import Study
from engine.data_folder import ENGLISH, LANGUAGES
from pvproject.languages.catalogues import in_country, loaded
from pvproject.number_format import NumberFormat
from pvproject.phrases import with_semicolons
from pvproject.projects.access import project_for
from pvproject.projects.document import Document, editable, has
from pvproject.projects.models import Project, Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.storage import series, store
from pvproject.projects.storage.turns import turn_at
from pvproject.projects.throttling import lanes
from pvproject.projects.throttling.time_limits import EDIT_S, briefly
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.declaring.registry import is_shown, state_of
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.wording import Wording
from pvproject.sheets.edits import what_if
from pvproject.sheets.edits.applying import Edit
from pvproject.sheets.edits.following import Standing, caught_up
from pvproject.sheets.edits.last_changes import LastChanges
from pvproject.sheets.edits.versions import drafts_that_stay, save_version

FEW_CELLS = 10
MAX_DRAFTS_LENGTH = 500_000  # characters, with their messages


@dataclass
class Workspace:
    request: HttpRequest
    project: Project
    role: Role
    standing: Standing

    @classmethod
    def open(cls, request: HttpRequest, project_id: UUID, needs: Role = Role.LINK) -> "Workspace":
        project, role = project_for(request, project_id, needs)
        standing = caught_up(project)
        space = cls(request, standing.project, role, standing)
        if not space.is_member and settings.LANGUAGE_COOKIE_NAME not in request.COOKIES:  # a client's link
            activate(loaded(space.report_language))
        return space

    @property
    def report_language(self) -> str:
        document = self.project.document
        code = document.get("report", {}).get("language", ENGLISH)
        return in_country(code, document["emissions"]["country"]) if code in LANGUAGES else ENGLISH

    @property
    def author(self) -> str:
        return self.request.user.get_username()

    @property
    def numbers(self) -> NumberFormat:
        return NumberFormat.of(self.request)

    @property
    def can_edit(self) -> bool:
        return self.role >= Role.EDITOR

    @property
    def is_member(self) -> bool:
        return self.role >= Role.VIEWER

    @property
    def sees_sheets(self) -> bool:
        return self.role >= Role.LINK

    @property
    def what_if_key(self) -> str:
        return f"what-if {self.project.id}"

    @property
    def what_if(self) -> dict[str, Any]:
        """A viewer's own changes and drafts, which live in their session and never reach the project."""
        return {} if self.can_edit or not self.sees_sheets else self.request.session.get(self.what_if_key, {})

    @property
    def stamp(self) -> str:
        """Changes whenever what the caller sees does, so that their other tabs can follow."""
        tried = f"-{zlib.crc32(json.dumps(self.what_if).encode())}" if self.what_if else ""
        return f"{self.project.version}{tried}"

    @property
    def drafts(self) -> dict[str, Any]:
        if self.can_edit:
            return self.project.drafts
        return self._what_if_edit.drafts if self.what_if.get("drafts") else {}

    def document(self) -> Document:
        if not self.can_edit:  # all work on a study starts here
            lanes.enter_unless_in_one(lanes.READERS)
        return self._what_if_edit.document if self.what_if else self.project.document

    @cached_property
    def _what_if_edit(self) -> Edit:
        edit = self._edit({}, self.project.document)
        what_if.lay_over(edit, self.what_if)
        return edit

    def _edit(self, drafts: dict[str, Any], document: Document) -> Edit:
        read = partial(store.study_of, self.project)
        last_changes = LastChanges(self.project.touched if self.can_edit else {})
        study = read(document)
        return Edit(study, editable(study, document["series"]), drafts, self.numbers, read, last_changes)

    def study(self) -> Study:
        return store.study_of(self.project, self.document())

    def state(self) -> State:
        return state_of(self.study(), self.document()["series"], numbers=self.numbers, drafts=self.drafts)

    def labels_of(self, drafts: dict[str, Any]) -> str:
        """The first few cells that hold these drafts, of those that the study shows."""
        if not drafts:
            return ""
        study = self.study()
        wording = Wording(study, self.document(), self.numbers)
        shown = [key for key in drafts if is_shown(key, study)]
        return with_semicolons(map(wording.label, shown[:5]))

    @property
    def has_unsaved(self) -> bool:
        """Whether the caller's browser holds an edit that it has not sent, or a question about one. See unsaved.js."""
        return f"unsaved-{self.project.id}{'' if self.can_edit else '-what-if'}" in self.request.COOKIES

    def out_of_date(self) -> str:
        """For results that are shown away from the sheets."""
        unsaved = _(
            "These results are out of date: they leave out a change that is not saved. Open any sheet to save it."
        )
        return unsaved if self.has_unsaved and self.sees_sheets else self.authors_draft() or self.not_followed

    @property
    def not_followed(self) -> str:
        """For an alternative that should have followed a change to its original, and could not."""
        if not self.standing.refused:
            return ""
        if not self.can_edit:
            return _("These results are out of date: they leave out a change to the original study.")
        wording = Wording(self.study(), self.document(), self.numbers)
        words = _(
            "These results are out of date: they leave out the original's change to {inputs}, which does not fit this "
            "alternative's own cells or currency. Change those, put them back, or type a value of its own."
        )
        return words.format(inputs=with_semicolons(map(wording.label, self.standing.refused[:5])))

    def authors_draft(self) -> str:
        """For a reader, who is not shown what an editor has typed and the project could not use."""
        if self.can_edit or not (labels := self.labels_of(self.project.drafts)):
            return ""
        if not self.sees_sheets:
            return _("These results are out of date: they leave out an entry that the study's author must correct.")
        words = _(
            "These results are out of date: they leave out an entry that the study's author must correct ({inputs})."
        )
        return words.format(inputs=labels)

    def apply(self, operations: list[Operation]) -> tuple[State, Edit]:
        if not self.can_edit:
            return self._try(operations)
        with turn_at(self.project) as attempts:
            while True:
                self.project = next(attempts)
                edit = self._edit(self.project.drafts, self.project.document)
                _apply_within_limits(edit, operations)
                state = self._state_after(edit)
                if state.document == edit.before and edit.drafts == self.project.drafts:
                    if (touched := edit.last_changes.with_typed(edit.causes)) != self.project.touched:
                        Project.objects.filter(id=self.project.id, version=self.project.version).update(touched=touched)
                    return state, edit
                if save_version(self.project, edit.start, state, edit.causes, self.author, edit.event):
                    break
        if self.standing.refused:  # they may fit now
            self.standing = caught_up(self.project)
            self.project = self.standing.project
            state = replace(self.state(), readings=state.readings)
        return state, edit

    def _try(self, operations: list[Operation]) -> tuple[State, Edit]:
        edit = self._edit(self.drafts, self.document())
        _apply_within_limits(edit, operations)
        state = self._state_after(edit)
        self._what_if_edit = edit
        self.request.session[self.what_if_key] = what_if.recorded(self._edit({}, self.project.document), edit)
        return state, edit

    def _state_after(self, edit: Edit) -> State:
        return state_of(
            edit.study, edit.document["series"], numbers=self.numbers, drafts=edit.drafts, readings=edit.readings
        )

    def replace(
        self,
        study: Callable[[], Study],
        event: str,
        drafts: dict[str, Any] | None = None,
        also: Callable[[], Any] | None = None,
    ) -> dict[str, Any]:
        """Make a whole study the project's new revision, and do `also` in the same transaction.

        The study is asked for again if someone else saves first. It may bring `drafts` of its own. The project's stay
        in the cells whose values stay, and all stay with the revision before. Gives those that left their cells.
        """
        with turn_at(self.project) as attempts:
            while True:
                self.project = next(attempts)
                before, new = store.current_document(self.project.document), study()
                state = state_of(new, series.add_all(self.project, new))
                present = self.project.drafts
                kept = drafts_that_stay(present, before, state.document)
                brought = {key: draft for key, draft in (drafts or {}).items() if has(state.document, key)}
                if save_version(
                    self.project, before, replace(state, drafts=brought | kept), {}, self.author, event, also
                ):
                    return {key: draft for key, draft in present.items() if key not in kept}


def _apply_within_limits(edit: Edit, operations: list[Operation]) -> None:
    """A few typed cells are never timed, nor is working the study out, so that every project takes an edit."""
    kinds = [operation.op for operation in operations]
    with briefly(EDIT_S if "paste" in kinds or kinds.count("type") > FEW_CELLS else inf):
        edit.apply(operations)
    if _length(edit.drafts) > max(MAX_DRAFTS_LENGTH, _length(edit.old_drafts)):
        raise Refusal(_("Too many cells hold something unusable. Correct some of them first."), 413)


def _length(drafts: dict[str, Any]) -> int:
    return sum(len(draft["text"]) + len(draft["message"]) for draft in drafts.values())
