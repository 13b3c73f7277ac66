"""The language and the size limit of every request, and the security headers on every reply."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import get_language_from_request
from django.utils.translation import gettext as _

from pvproject.languages.catalogues import speaking

# A chart passes through a blob on its way to being saved as a picture.
POLICY = (
    "default-src 'self'; img-src 'self' blob:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
View = Callable[[HttpRequest], HttpResponse]


def in_users_language(get_response: View) -> View:
    """The one that they chose, else their browser's."""

    def middleware(request: HttpRequest) -> HttpResponse:
        request.LANGUAGE_CODE = get_language_from_request(request)
        with speaking(request.LANGUAGE_CODE):
            return get_response(request)

    return middleware


def guard(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and int(length) > settings.MAX_REQUEST_BYTES:
            message = _("That is too large: the limit is {size} MB.").format(
                size=settings.MAX_REQUEST_BYTES // 10**6 - 1
            )
            return HttpResponse(message, status=413, content_type="text/plain; charset=utf-8")
        response = get_response(request)
        response["Content-Security-Policy"] = POLICY
        response["X-Robots-Tag"] = "noindex, nofollow"
        # The back button must never show figures that have since been changed.
        response.setdefault("Cache-Control", "no-store")
        return response

    return middleware
