"""Hourly limits on costly work, counted in the database so that every worker agrees."""

import time

from allauth.account.adapter import get_adapter
from django.db import DatabaseError
from django.db.models import F
from django.http import HttpRequest
from django.utils.translation import gettext as _

from pvproject.projects.models import Usage
from pvproject.projects.refusals import DiskFull, Refusal, refusal_for
from pvproject.projects.throttling import lanes
from pvproject.projects.throttling.time_limits import allow_long_work

# For a visitor's address, and for a user.
PER_HOUR = {
    "edit": (10_000, None),
    "create": (60, 600),
    "export": (60, 600),
    "upload": (120, 600),
    "lookup": (60, 600),
    "search": (30, 300),
    "programme": (600, 3600),  # times that there is more to work out
    "share": (10, 300),
}
LANES = {
    "export": lanes.LONG,
    "upload": lanes.LONG,
    "search": lanes.LONG,
    "create": lanes.STARTS,
    "lookup": lanes.STARTS,
}


def current_hour() -> int:
    return int(time.time() // 3600)


def caller_of(request: HttpRequest) -> str:
    """An account, or else an address."""
    return f"user {request.user.pk}" if request.user.is_authenticated else get_adapter().get_client_ip(request)


def spend(request: HttpRequest, action: str) -> None:
    """Counts the action against the caller's limit, and waits for a turn in its lane."""
    if lane := LANES.get(action):
        lane.enter()
        allow_long_work()
    is_user = request.user.is_authenticated
    for_visitor, for_user = PER_HOUR[action]
    limit = for_user if is_user else for_visitor
    if limit is None:
        return
    try:
        is_allowed = count_one(f"{action} {caller_of(request)}", limit)
    except DatabaseError as error:
        # A full disk is just when people need to take their work away.
        if request.method == "GET" and isinstance(refusal_for(error), DiskFull):
            return
        raise
    if not is_allowed:
        words = _("That can be done {limit} times an hour. Try again later.")
        if not is_user:
            words = _("That can be done {limit} times an hour. Try again later. Signing up raises the limit.")
        raise Refusal(words.format(limit=limit), 429)


def count_one(name: str, limit: int = 10**9) -> bool:
    """False once this hour's count has reached the limit."""
    hour = current_hour()
    usage, is_new = Usage.objects.get_or_create(key=f"{hour} {name}", defaults={"hour": hour})
    if is_new:
        Usage.objects.filter(hour__lt=hour).delete()
    return bool(Usage.objects.filter(key=usage.key, count__lt=limit).update(count=F("count") + 1))
