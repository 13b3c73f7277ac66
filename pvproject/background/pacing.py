"""Keeping all the workers together within an outside service's rate limit."""

from datetime import timedelta

from django.db.models.functions import Now

from pvproject.background.models import Pace


def may_ask(service: str, gap_s: float) -> bool:
    """True for one caller, and then for none until the gap has passed."""
    Pace.objects.get_or_create(service=service)
    free = Pace.objects.filter(service=service, free_at__lte=Now())
    return bool(free.update(free_at=Now() + timedelta(seconds=gap_s)))


def hold_off(service: str, seconds: float) -> None:
    Pace.objects.filter(service=service).update(free_at=Now() + timedelta(seconds=seconds))
