"""Going back to an old version loses nothing."""

import pytest

from pvproject.projects.models import Role


@pytest.mark.parametrize("earlier_notes", ["", "Short."])
def test_a_restore_keeps_text_that_was_too_long(ana, person, project, earlier_notes):
    bo = person("bo")
    project.members.create(user=bo.user, role=Role.EDITOR)
    first, text = project.revisions.get().id, "Words. " * 400 + "End"
    ana.type(project, "array.power_kwp", "3")
    for typed in filter(None, (earlier_notes, text)):
        bo.type(project, "report.notes", typed)
    before = project.revisions.latest("id").id
    ana.post(project, f"history/{first}/restore/")
    assert text in ana.get(project, "history/").text
    assert (text in bo.get(project, "sheet/summary/").text) == (not earlier_notes)
    ana.post(project, f"history/{before}/restore/")
    assert text in bo.get(project, "sheet/summary/").text
