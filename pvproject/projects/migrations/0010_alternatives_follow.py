from contextlib import suppress
from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def link_to_originals(apps: Any, editor: Any) -> None:
    """Each takes its original's present study as already followed. So whatever differs is its own, and no value moves.

    Earlier releases recorded the original only by name, in English, as the first entry of the history.
    """
    alias = editor.connection.alias
    projects, revisions = (apps.get_model("projects", name).objects.using(alias) for name in ("Project", "Revision"))
    families = projects.values("family").annotate(size=models.Count("id")).filter(size__gt=1)
    for family in list(families.values_list("family", flat=True)):
        with suppress(ValueError, TypeError, KeyError):  # one damaged project must not stop the others being upgraded
            seen = set()
            named: dict[str, set[Any]] = {}
            for revision in revisions.filter(project__family=family).order_by("id").iterator():
                # Where several have had that name, the original cannot be told.
                if revision.project_id not in seen and len(found := named.get(revision.event, ())) == 1:
                    original = projects.get(id__in=found)
                    projects.filter(id=revision.project_id).update(original=original, followed=original.document)
                seen.add(revision.project_id)
                named.setdefault(f"Branched from “{revision.document['name']}”", set()).add(revision.project_id)


class Migration(migrations.Migration):
    dependencies = [("projects", "0009_energy_as_delivered")]

    operations = [
        migrations.AddField(
            model_name="project",
            name="original",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="alternatives",
                to="projects.project",
            ),
        ),
        migrations.AddField(model_name="project", name="followed", field=models.JSONField(default=dict)),
        migrations.AddField(model_name="project", name="pinned", field=models.JSONField(default=list)),
        migrations.RunPython(link_to_originals, migrations.RunPython.noop),
        # PostgreSQL makes no index while a check of the new links is pending.
        migrations.RunPython(lambda apps, editor: editor.connection.check_constraints(), migrations.RunPython.noop),
    ]
