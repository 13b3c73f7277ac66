import uuid
from typing import Any

import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

OWNER = 2


def make_firms(apps: Any, editor: Any) -> None:
    """Each account's letterhead becomes a firm, which it owns."""
    old, firms, members = (
        apps.get_model("projects", name).objects.using(editor.connection.alias)
        for name in ("Letterhead", "Firm", "FirmMember")
    )
    for letterhead in old.iterator(20):
        firm = firms.create(name=letterhead.name, contact=letterhead.contact, logo=bytes(letterhead.logo))
        members.create(firm=firm, user_id=letterhead.user_id, role=OWNER)


class Migration(migrations.Migration):
    dependencies = [("projects", "0010_alternatives_follow"), migrations.swappable_dependency(settings.AUTH_USER_MODEL)]

    operations = [
        migrations.RenameModel("Firm", "Letterhead"),
        migrations.CreateModel(
            name="Firm",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("contact", models.TextField(blank=True)),
                ("logo", models.BinaryField(default=b"")),
            ],
        ),
        migrations.CreateModel(
            name="FirmMember",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("role", models.PositiveSmallIntegerField(choices=[(0, "Invited"), (1, "Member"), (2, "Owner")])),
                ("firm", models.ForeignKey(on_delete=models.CASCADE, related_name="members", to="projects.firm")),
                ("user", models.ForeignKey(on_delete=models.CASCADE, to=settings.AUTH_USER_MODEL)),
            ],
            options={"constraints": [models.UniqueConstraint(fields=("firm", "user"), name="one_role_in_a_firm")]},
        ),
        migrations.CreateModel(
            name="LibraryItem",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[("template", "Template"), ("tariff", "Tariff"), ("price_list", "Price list")],
                        max_length=16,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("job", models.CharField(max_length=32)),
                ("currency", models.CharField(max_length=8)),
                ("saved", models.DateTimeField(default=django.utils.timezone.now)),
                ("document", models.JSONField()),
                ("author", models.ForeignKey(null=True, on_delete=models.SET_NULL, to=settings.AUTH_USER_MODEL)),
                (
                    "firm",
                    models.ForeignKey(null=True, on_delete=models.CASCADE, related_name="library", to="projects.firm"),
                ),
            ],
        ),
        migrations.RunPython(make_firms),
        migrations.DeleteModel("Letterhead"),
    ]
