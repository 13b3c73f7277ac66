"""A project as the caller works with it: its state, and the saving of edits."""

from dataclasses import dataclass
from functools import partial
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest

from engine import Study
from pvproject.number_format import NumberFormat
from pvproject.projects import store
from pvproject.projects.access import project_for
from pvproject.projects.document import Document, changes
from pvproject.projects.models import Project, Role
from pvproject.sheets.editing import Edit
from pvproject.sheets.operations import Operation
from pvproject.sheets.state import State


@dataclass
class Workspace:
    request: HttpRequest
    project: Project
    role: Role

    @classmethod
    def open(cls, request: HttpRequest, project_id: UUID, needs: Role = Role.VIEWER) -> "Workspace":
        return cls(request, *project_for(request, project_id, needs))

    @property
    def numbers(self) -> NumberFormat:
        return NumberFormat.of(self.request)

    @property
    def can_edit(self) -> bool:
        return self.role >= Role.EDITOR

    def document(self) -> Document:
        return self.project.document

    def study(self) -> Study:
        return store.study_of(self.project, self.document())

    def state(self) -> State:
        return State.of(self.study(), self.document()["series"], numbers=self.numbers, drafts=self.project.drafts)

    @transaction.atomic
    def apply(self, operations: list[Operation]) -> tuple[State, Edit]:
        project = self.project = store.locked(self.project)
        document, author = store.current_document(project.document), self.request.user.get_username()
        edit = Edit(document, project.drafts, self.numbers, partial(store.study_of, project), self._is_contested)
        edit.apply(operations)
        state = State.of(
            edit.study, edit.document["series"], numbers=self.numbers, drafts=edit.drafts, readings=edit.readings
        )
        changed = [change.key for change in changes(document, state.document)]
        if changed or edit.drafts != project.drafts:
            tab = operations[-1].tab if operations else ""
            project.touched |= {key: [project.version + 1, edit.tabs.get(key, tab), author] for key in changed}
            project.drafts = edit.drafts
            store.save(project, state.document, store.headline(state.study, state.results), author)
        return state, edit

    def _is_contested(self, operation: Operation) -> bool:
        """Has someone else changed this cell since the caller last saw it?"""
        version, tab, _author = self.project.touched.get(operation.key, (0, "", ""))
        return operation.seen is not None and version > operation.seen and tab != operation.tab
