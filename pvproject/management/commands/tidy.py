from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.utils import timezone

from pvproject.projects.models import Project


class Command(BaseCommand):
    help = "Removes expired sessions, and visitors' projects that no browser can reach any more."

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("clearsessions")
        # Twice a session's life, since opening a shared link renews the session without touching a project.
        abandoned = timezone.now() - timedelta(seconds=2 * settings.SESSION_COOKIE_AGE)
        Project.objects.filter(owner=None, updated__lt=abandoned).delete()
