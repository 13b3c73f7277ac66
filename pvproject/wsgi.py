"""The application for gunicorn, with all that it needs loaded. With `--preload` that is done once for all workers."""

import gc
import os

from django.core.wsgi import get_wsgi_application
from django.template import engines
from django.urls import reverse

from engine import warm_up

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pvproject.settings")
application = get_wsgi_application()
warm_up()
# Django would leave the views and the templates' tags to each worker's first request.
reverse("home")
engines.all()
gc.freeze()  # so that no search for garbage passes over what stays for good
