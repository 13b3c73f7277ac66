import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import pvproject.projects.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [migrations.swappable_dependency(settings.AUTH_USER_MODEL)]

    operations = [
        migrations.CreateModel(
            name="Usage",
            fields=[
                ("key", models.CharField(max_length=120, primary_key=True, serialize=False)),
                ("hour", models.PositiveIntegerField(db_index=True)),
                ("count", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Project",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("visitor_key", models.CharField(blank=True, db_index=True, max_length=64)),
                ("family", models.UUIDField(db_index=True, default=uuid.uuid4)),
                ("document", models.JSONField()),
                ("drafts", models.JSONField(default=dict)),
                ("touched", models.JSONField(default=dict)),
                ("version", models.PositiveIntegerField(default=0)),
                ("updated", models.DateTimeField(default=django.utils.timezone.now)),
                ("deleted", models.DateTimeField(null=True)),
                ("name", models.CharField(max_length=200)),
                ("place", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("on_grid", "On-grid"),
                            ("stand_alone", "Stand-alone"),
                            ("hybrid", "PV-genset hybrid"),
                            ("pumping", "Water pumping"),
                        ],
                        max_length=16,
                    ),
                ),
                ("currency", models.CharField(max_length=8)),
                ("array_kwp", models.FloatField()),
                ("array_kwh", models.FloatField()),
                ("npv", models.FloatField()),
                ("irr", models.FloatField(null=True)),
                (
                    "owner",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="projects",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token", models.CharField(default=pvproject.projects.models.new_token, max_length=32, unique=True)),
                (
                    "role",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "Holder of a link"), (2, "Viewer"), (3, "Editor"), (4, "Owner")]
                    ),
                ),
                ("expires", models.DateTimeField(null=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="links", to="projects.project"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("author", models.CharField(blank=True, max_length=150)),
                ("started", models.DateTimeField(default=django.utils.timezone.now)),
                ("document", models.JSONField()),
                ("event", models.CharField(blank=True, max_length=300)),
                ("name", models.CharField(blank=True, max_length=200)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="revisions", to="projects.project"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "role",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "Holder of a link"), (2, "Viewer"), (3, "Editor"), (4, "Owner")]
                    ),
                ),
                ("user", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="members", to="projects.project"
                    ),
                ),
            ],
            options={"constraints": [models.UniqueConstraint(fields=("project", "user"), name="one_role_each")]},
        ),
        migrations.CreateModel(
            name="StoredSeries",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=32)),
                ("data", models.BinaryField()),
                ("added", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_used", models.BooleanField(default=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="series", to="projects.project"
                    ),
                ),
            ],
            options={"constraints": [models.UniqueConstraint(fields=("project", "digest"), name="series_stored_once")]},
        ),
    ]
