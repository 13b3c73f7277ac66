"""Turning a request down with a reason that the user can read."""

import errno
import logging
import sqlite3

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from engine.deadline import OutOfTime

# Of SQLite's result codes, PostgreSQL's states and the system's error numbers.
_BUSY = ("SQLITE_BUSY", "SQLITE_LOCKED", "40001", "40P01", "55P03")
_FULL = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_READONLY", "SQLITE_CANTOPEN", "53100", "ENOSPC", "EDQUOT", "EFBIG")
_DAMAGED = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "XX001", "XX002")


class Refusal(Exception):
    def __init__(self, message: object, status: int = 400, project_url: str = "") -> None:
        super().__init__(str(message))
        self.status = status
        self.project_url = project_url  # where the cause can be mended


class Busy(Refusal):
    def __init__(self) -> None:
        super().__init__(_("The server is busy, so nothing was changed. Try again in a moment."), 503)


class TookTooLong(Refusal):
    def __init__(self) -> None:
        words = _(
            "That takes longer than this server allows, so it was stopped and nothing was changed. Try fewer rows or "
            "a shorter life. On your own server, PVPROJECT_TIME_FACTOR allows more time."
        )
        super().__init__(words, 413)


class DiskFull(Refusal):
    def __init__(self) -> None:
        words = _(
            "The server's disk is full or cannot be written to, so nothing was changed. "
            "Projects can still be read and downloaded. Free some space, then try again."
        )
        super().__init__(words, 507)


class Damaged(Refusal):
    def __init__(self) -> None:
        super().__init__(_("The database is damaged. Bring back a backup with “pvproject restore”."), 503)


class RefusalMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        refusal = error if isinstance(error, Refusal) else refusal_for(error)
        return answer(request, refusal) if refusal else None


def refusal_for(error: BaseException | None) -> Refusal | None:
    """For a failure of the storage or a lack of time, or an error that came of one."""
    if error is None:
        return None
    if isinstance(error, OutOfTime):
        return TookTooLong()
    code = _code(error)
    for codes, refusal in ((_BUSY, Busy), (_FULL, DiskFull), (_DAMAGED, Damaged)):
        if code.startswith(codes):
            return refusal()
    return refusal_for(error.__cause__ or error.__context__)


def _code(error: BaseException) -> str:
    if isinstance(error, OSError):
        return errno.errorcode.get(error.errno or 0, "")
    if isinstance(error, sqlite3.Error):
        return getattr(error, "sqlite_errorname", "")
    return getattr(error, "sqlstate", None) or ""


def answer(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    is_storage_at_fault = isinstance(refusal, DiskFull | Damaged)
    if is_storage_at_fault:
        logging.getLogger(__name__).error("%s: %s", request.path, refusal)
    if request.headers.get("HX-Request"):
        response = HttpResponse(str(refusal), status=refusal.status, content_type="text/plain; charset=utf-8")
    elif refusal.status == 401:
        return redirect_to_login(request.get_full_path() if request.method == "GET" else "/")
    elif is_storage_at_fault:  # the usual frame would ask the database who is signed in
        response = HttpResponse(render_to_string("500.html", {"reason": refusal}), status=refusal.status)
    else:
        response = render(request, "refused.html", {"reason": refusal}, status=refusal.status)
    if isinstance(refusal, Busy):
        response["Retry-After"] = "2"
    return response
