from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.utils import timezone

from pvproject.background import turns
from pvproject.projects.models import Project
from pvproject.projects.sessions import visitor_keys_held
from pvproject.projects.storage.database import bring_up_to_date
from pvproject.upgrades.effects import work_out_all


class Command(BaseCommand):
    help = (
        "Removes expired sessions, old background work and, on a public server, visitors' projects that no browser "
        "can reach any more. After an upgrade, it works out what has moved in each project."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        bring_up_to_date()
        call_command("clearsessions")
        turns.tidy()
        if settings.VISITORS_EXPIRE:
            # The age spares them for a while should a lost secret key make every session unreadable.
            long_ago = timezone.now() - timedelta(seconds=2 * settings.SESSION_COOKIE_AGE)
            old = Project.objects.filter(owner=None, updated__lt=long_ago)
            for key in set(old.values_list("visitor_key", flat=True)) - visitor_keys_held():
                old.filter(visitor_key=key).delete()
        work_out_all()
