from typing import Any

from django.db import migrations, models


def forget_npv_of_costs_only(apps: Any, schema_editor: Any) -> None:
    projects = apps.get_model("projects", "Project").objects.using(schema_editor.connection.alias)
    projects.filter(document__application="off_grid", document__finance__income="none").update(npv=None)


class Migration(migrations.Migration):
    dependencies = [("projects", "0004_firms_and_shown_alternatives")]

    operations = [
        migrations.AlterField(model_name="project", name="npv", field=models.FloatField(null=True)),
        migrations.RunPython(forget_npv_of_costs_only),
    ]
