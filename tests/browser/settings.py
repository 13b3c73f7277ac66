import os
import time

from tests.settings import *  # noqa: F403
from tests.settings import DATABASES, MIDDLEWARE


def slowed(get_response):
    def middleware(request):
        response = get_response(request)
        time.sleep(float(os.environ.get("TEST_DELAY_S", 0)) if request.method == "POST" else 0)
        return response

    return middleware


MIDDLEWARE = ["tests.browser.settings.slowed", *MIDDLEWARE]
if wait_s := os.environ.get("TEST_LOCK_WAIT_S"):
    DATABASES["default"]["OPTIONS"]["timeout"] = float(wait_s)
if os.environ.get("TEST_NOTHING_AT_ONCE"):
    AT_ONCE_S = 0
if services := os.environ.get("TEST_SERVICES"):
    LOOKUPS, (POWER_URL, PVGIS_URL) = True, services.split()
