"""The application for gunicorn, with all that it needs loaded. With `--preload` that is done once for all workers."""

import gc
import os

from django.core.wsgi import get_wsgi_application
from django.template.loader import get_template
from django.urls import reverse

from engine import warm_up
from engine.data_folder import LANGUAGES
from pvproject.environment import ASSETS
from pvproject.languages.catalogues import loaded

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pvproject.settings")
application = get_wsgi_application()


def _load_ahead() -> None:
    """What each worker would otherwise load while its first requests wait, and in each of their threads at once."""
    from pvproject.sheets.declaring.registry import declarations
    from pvproject.starting.views import example_cards

    warm_up()
    reverse("home")
    declarations()
    example_cards()
    for code in LANGUAGES:
        loaded(code)
    for path in (folder := ASSETS / "templates").rglob("*.html"):
        get_template(path.relative_to(folder).as_posix())


_load_ahead()
gc.freeze()  # so that no search for garbage passes over what stays for good
