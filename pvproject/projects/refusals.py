"""Turning a request down with a reason that the user can read."""

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin


class Refusal(Exception):
    def __init__(self, message: object, status: int = 400) -> None:
        super().__init__(str(message))
        self.status = status


class RefusalMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refusal):
            return None
        if request.headers.get("HX-Request"):
            return HttpResponse(str(error), status=error.status, content_type="text/plain; charset=utf-8")
        if error.status == 401:
            return redirect_to_login(request.get_full_path() if request.method == "GET" else "/")
        return render(request, "refused.html", {"reason": error}, status=error.status)
