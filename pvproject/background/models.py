import json
import zlib
from typing import Any

from django.db import models
from django.db.models.functions import Now

from pvproject.projects.models import Project


class State(models.TextChoices):
    WORKING = "working"  # or waiting for its turn
    DONE = "done"
    CANCELLED = "cancelled"
    FAILED = "failed"


class Job(models.Model):
    """A piece of long work, with all that any worker needs to go on with it. It takes one task for each turn."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=20)
    holder = models.CharField(max_length=64, blank=True)  # who alone may see it; empty for the project's own
    asker = models.CharField(max_length=64)  # whose share of the workers' time it takes
    key = models.CharField(max_length=64)  # identifies the work order, since a job's row is used again
    document = models.JSONField()
    arguments = models.JSONField(default=dict)
    packed_memory = models.BinaryField()  # PostgreSQL's JSON would lose the order of its keys
    state = models.CharField(max_length=10, choices=State, db_index=True)
    share_done = models.FloatField(default=0)
    task = models.UUIDField(null=True, db_index=True)  # only this task may write to it
    heard = models.DateTimeField(db_default=Now())  # by the database's clock, on which all machines agree
    lost_turns = models.PositiveSmallIntegerField(default=0)  # in a row, by the death of a worker

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "kind", "holder"], name="one_job_of_a_kind")]

    def memory(self) -> dict[str, Any]:
        return json.loads(zlib.decompress(self.packed_memory))


def packed(memory: dict[str, Any]) -> bytes:
    return zlib.compress(json.dumps(memory).encode(), 1)


class Pace(models.Model):
    """When an outside service may next be asked, by any worker."""

    service = models.CharField(max_length=20, primary_key=True)
    free_at = models.DateTimeField(db_default=Now())
