"""A project as the caller works with it: its state, and the saving of edits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest

from engine import Study
from pvproject.number_format import NumberFormat
from pvproject.projects import series, store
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
        document = store.current_document(project.document)
        edit = Edit(document, project.drafts, self.numbers, partial(store.study_of, project), self._is_contested)
        edit.apply(operations)
        state = State.of(
            edit.study, edit.document["series"], numbers=self.numbers, drafts=edit.drafts, readings=edit.readings
        )
        if state.document != document or edit.drafts != project.drafts:
            self._save(document, state, edit.tabs)
        return state, edit

    @transaction.atomic
    def replace(self, study: Callable[[], Study], event: str) -> None:
        """Make a whole study the project's new revision. It is asked for once no one else can write."""
        project = self.project = store.locked(self.project)
        new = study()
        self._save(store.current_document(project.document), State.of(new, series.add_all(project, new)), {}, event)

    def _save(self, before: Document, state: State, tabs: dict[str, str], event: str = "") -> None:
        project, author, last_tab = (
            self.project,
            self.request.user.get_username(),
            next(filter(None, tabs.values()), ""),
        )
        for change in changes(before, state.document):
            project.touched[change.key] = [project.version + 1, tabs.get(change.key) or last_tab, author]
        project.drafts = state.drafts
        store.save(project, state.document, store.headline(state.study, state.results), author, event)

    def _is_contested(self, operation: Operation) -> bool:
        """Has someone else changed this cell since the caller last saw it?"""
        version, tab, _author = self.project.touched.get(operation.key, (0, "", ""))
        return operation.seen is not None and version > operation.seen and tab != operation.tab
