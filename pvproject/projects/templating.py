"""Django's templates, less its habit of writing bare numbers in the language's way."""

from typing import Any

from django.http import HttpRequest
from django.template.backends import django as backend
from django.template.context import make_context
from django.utils.safestring import SafeString


class Template(backend.Template):
    def render(self, context: Any = None, request: HttpRequest | None = None) -> SafeString:
        """A bare number is a coordinate, a width or a value for a script. Figures go through `NumberFormat`."""
        frame = make_context(None, request, use_l10n=False)
        # A context refers to itself, so what stayed in it would be freed only by the garbage collector.
        with frame.push(context or {}):
            return self.template.render(frame)


class Templates(backend.DjangoTemplates):
    def get_template(self, template_name: str) -> Template:
        return Template(super().get_template(template_name).template, self)
