from typing import Any

from django.db import migrations, models


def note_the_other_projects(apps: Any, editor: Any) -> None:
    """An owner who has yet to answer the last notice gets one for both. The others are told only what is new."""
    alias = editor.connection.alias
    projects, upgrades = (apps.get_model("projects", name).objects.using(alias) for name in ("Project", "Upgrade"))
    upgrades.update(effects=None)
    for project_id in list(projects.filter(upgrade__isnull=True).values_list("id", flat=True)):
        try:
            document, npv = projects.values_list("document", "npv").get(id=project_id)
        except ValueError:  # one damaged project must not stop the others being upgraded
            continue
        upgrades.create(project_id=project_id, document=document, old_npv=npv, had_first_corrections=True)


class Migration(migrations.Migration):
    dependencies = [("projects", "0011_firms_with_members")]

    operations = [
        # PostgreSQL alters no table while a check of its rows is pending, so the column comes first.
        migrations.AddField(
            model_name="upgrade", name="had_first_corrections", field=models.BooleanField(default=False)
        ),
        migrations.RunPython(note_the_other_projects, migrations.RunPython.noop),
    ]
